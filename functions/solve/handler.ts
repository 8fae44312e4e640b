import { lambdaPipeline } from '../runtime/lambda.ts';
import { solveHandler } from './batch.ts';

export const handler = solveHandler(lambdaPipeline(), 'light');
