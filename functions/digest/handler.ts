import { lambdaPipeline } from '../common/lambda.ts';
import { digestHandler } from './digest.ts';

export const handler = digestHandler(lambdaPipeline());
