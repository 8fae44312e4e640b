import { lambdaPipeline } from '../runtime/lambda.ts';
import { digestHandler } from './digest.ts';

export const handler = digestHandler(lambdaPipeline());
