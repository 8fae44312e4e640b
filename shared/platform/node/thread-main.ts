import { parentPort } from 'node:worker_threads';
import { carryOut } from '../../planning/threads/protocol.ts';

parentPort?.on('message', (order) => carryOut(order, (reply) => parentPort?.postMessage(reply)));
