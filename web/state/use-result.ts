import { useEffect, useState } from 'preact/hooks';
import type { SearchProgress } from '../../shared/planning/search-control.ts';
import type { Inputs, Results } from '../worker/protocol.ts';
import { ask } from './solver.ts';

export interface Pending<Result> {
  /** The last result stays until the next is there, so that the page does not jump. */
  readonly result?: Result;
  /** Present while the worker is busy. */
  readonly stop?: () => void;
  readonly progress?: SearchProgress;
  readonly fault?: string;
}

/** The worker's answer for the latest inputs. New inputs stop the search for the old. */
export function useResult<Kind extends 'solve' | 'tradeoff'>(
  kind: Kind,
  inputs: Inputs | undefined,
): Pending<Results[Kind]> {
  const [state, setState] = useState<Pending<Results[Kind]> & { inputs?: Inputs }>({});
  useEffect(() => {
    if (inputs === undefined) return setState({});
    let isLatest = true;
    const update = (change: typeof state): void => {
      if (isLatest) setState((before) => ({ ...before, ...change }));
    };
    const { result, stop } = ask(kind, inputs, (progress) => update({ progress }));
    update({ inputs, stop, progress: undefined, fault: undefined });
    result.then(
      (value) => update({ result: value, stop: undefined, progress: undefined }),
      (error: Error) => update({ result: undefined, stop: undefined, progress: undefined, fault: error.message }),
    );
    return () => {
      isLatest = false;
      stop();
    };
  }, [kind, inputs]);
  // Effects run after drawing, and the old result must not pass for current even that long.
  return state.inputs === inputs ? state : { ...state, stop: () => {} };
}
