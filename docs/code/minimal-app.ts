import { App, Stack } from 'aws-cdk-lib';
import { MooreScheduler } from 'moore-scheduler/cdk';

const stack = new Stack(new App(), 'Planning');
new MooreScheduler(stack, 'Scheduler');
