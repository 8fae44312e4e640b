import { App } from 'aws-cdk-lib';
import { createStack } from './stack.ts';

const app = new App();
try {
  createStack(app);
} catch (error) {
  // These are mistakes in the context, where a stack trace would only bury the advice.
  console.error(error instanceof Error ? error.message : error);
  process.exit(2);
}
