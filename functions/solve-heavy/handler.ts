import { lambdaPipeline } from '../runtime/lambda.ts';
import { solveHandler } from '../solve/batch.ts';

export const handler = solveHandler(lambdaPipeline(), 'heavy');
