import { lambdaPipeline } from '../runtime/lambda.ts';
import { deadLetterHandler } from './record.ts';

export const handler = deadLetterHandler(lambdaPipeline());
