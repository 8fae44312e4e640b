import { lambdaPipeline } from '../runtime/lambda.ts';
import { sweepHandler } from './sweep.ts';

export const handler = sweepHandler(lambdaPipeline());
