import { lambdaPipeline } from '../runtime/lambda.ts';
import { waitHandler } from './wait.ts';

export const handler = waitHandler(lambdaPipeline());
