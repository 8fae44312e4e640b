import { withDirectCalls } from '../runtime/direct/sender.ts';
import { lambdaPipeline } from '../runtime/lambda.ts';
import { solveHandler } from './batch.ts';

export const handler = solveHandler(lambdaPipeline(withDirectCalls), 'light');
