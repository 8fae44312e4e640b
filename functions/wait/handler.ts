import { lambdaPipeline } from '../common/lambda.ts';
import { waitHandler } from './wait.ts';

export const handler = waitHandler(lambdaPipeline());
