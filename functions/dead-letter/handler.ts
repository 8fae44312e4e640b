import { lambdaPipeline } from '../common/lambda.ts';
import { deadLetterHandler } from './record.ts';

export const handler = deadLetterHandler(lambdaPipeline());
