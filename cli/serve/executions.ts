import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { LOCAL_STACK } from '../../client/local-stack.ts';
import { parseObject } from '../../functions/runtime/json.ts';
import type { Pipeline } from '../../functions/runtime/pipeline.ts';
import { runNight, stepInvoker } from '../embedded/night.ts';
import type { ExtraReply, ExtraRequest } from '../embedded/server/protocol.ts';

const PAUSE_MS = 250;

interface Execution {
  readonly executionArn: string;
  /** In seconds. */
  readonly startDate: number;
  status: 'RUNNING' | 'SUCCEEDED' | 'FAILED';
  output?: string;
  error?: string;
  cause?: string;
}

/** As much of Step Functions' API as it takes to start the nightly run and to follow it. */
export class Executions {
  private readonly pipeline: Pipeline;
  private readonly known = new Map<string, Execution>();

  constructor(pipeline: Pipeline) {
    this.pipeline = pipeline;
  }

  answer({ operation, body }: ExtraRequest): ExtraReply {
    const { stateMachineArn, executionArn, name = randomUUID(), input = '{}' } = parseObject(body);
    if (operation === 'DescribeExecution') {
      const execution = this.known.get(String(executionArn));
      return execution ? reply(200, execution) : refusal('ExecutionDoesNotExist', 'There is no such execution.');
    }
    if (operation !== 'StartExecution') {
      return refusal('UnknownOperationException', 'moore serve has only StartExecution and DescribeExecution.');
    }
    if (stateMachineArn !== LOCAL_STACK.stateMachineArn) {
      return refusal('StateMachineDoesNotExist', `The only state machine is ${LOCAL_STACK.stateMachineArn}.`);
    }
    return reply(200, this.start(String(name), parseObject(String(input)).force === true));
  }

  /** A name that is repeated starts nothing. */
  private start(executionName: string, force: boolean): Execution {
    const executionArn = `${LOCAL_STACK.stateMachineArn.replace('stateMachine', 'execution')}:${executionName}`;
    const earlier = this.known.get(executionArn);
    if (earlier) return earlier;
    const execution: Execution = { executionArn, startDate: Date.now() / 1000, status: 'RUNNING' };
    this.known.set(executionArn, execution);
    const state = { executionName, startedAt: new Date().toISOString(), request: { force } };
    runNight(stepInvoker(this.pipeline), state, () => sleep(PAUSE_MS)).then(
      (output) => Object.assign(execution, { status: 'SUCCEEDED', output: JSON.stringify(output) }),
      ({ name, message }: Error) => Object.assign(execution, { status: 'FAILED', error: name, cause: message }),
    );
    return execution;
  }
}

function reply(status: number, body: object): ExtraReply {
  return { status, contentType: 'application/x-amz-json-1.0', body: JSON.stringify(body) };
}

function refusal(type: string, message: string): ExtraReply {
  return reply(400, { __type: type, message });
}
