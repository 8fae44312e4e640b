import { serve } from '#platform/thread-port';
import { carryOut } from './protocol.ts';

serve(carryOut);
