import { digestHandler } from '../../functions/digest/digest.ts';
import { type NightlyState, STEP_FUNCTIONS, type StepName } from '../../functions/nightly/steps.ts';
import type { Pipeline } from '../../functions/runtime/pipeline.ts';
import { sweepHandler } from '../../functions/sweep/sweep.ts';
import { waitHandler } from '../../functions/wait/wait.ts';
import { lambdaContext } from './context.ts';

const HANDLERS = { sweep: sweepHandler, wait: waitHandler, digest: digestHandler };

export type StepInvoker = (step: StepName, state: NightlyState) => Promise<NightlyState>;

export function stepInvoker(pipeline: Pipeline): StepInvoker {
  return (step, state) => {
    const name = STEP_FUNCTIONS[step];
    return HANDLERS[name](pipeline)({ step, state }, lambdaContext(name));
  };
}

/**
 * Does what the state machine does, a part at a time and with no retries. `letSolve` stands for its pause: it is called
 * once all is enqueued, and whenever a part still awaits results.
 */
export async function runNight(
  invoke: StepInvoker,
  start: NightlyState,
  letSolve: () => Promise<unknown>,
): Promise<NightlyState> {
  const untilDone = async (step: StepName, from: NightlyState, pause?: typeof letSolve): Promise<NightlyState> => {
    let state = await invoke(step, from);
    while (!state.done) {
      await pause?.();
      state = await invoke(step, state);
    }
    return state;
  };
  const listed = await untilDone('list', await untilDone('redrive', start));
  const forEachPart = async (step: (state: NightlyState) => Promise<unknown>): Promise<void> => {
    // A step reports its own fault, and the digest names the files that it left.
    for (const part of listed.partNumbers ?? []) await step({ ...start, part }).catch(() => undefined);
  };
  await forEachPart((state) => invoke('sweep', state));
  await letSolve();
  await forEachPart((state) => untilDone('wait', state, letSolve));
  return untilDone('tidy', await invoke('digest', await untilDone('merge', listed)));
}
