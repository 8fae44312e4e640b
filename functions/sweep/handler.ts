import { lambdaPipeline } from '../common/lambda.ts';
import { sweepHandler } from './sweep.ts';

export const handler = sweepHandler(lambdaPipeline());
