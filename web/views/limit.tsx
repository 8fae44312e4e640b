import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../shared/results/words/numbers.ts';
import { type Change, numberOrText } from '../state/settings.ts';
import { useResult } from '../state/use-result.ts';
import type { Inputs, LimitChoice } from '../worker/protocol.ts';
import { TextField } from './fields.tsx';

interface LimitProps {
  readonly inputs: Inputs;
  /** Whether a dozen more searches are quick enough to start unasked. */
  readonly isSmall: boolean;
  readonly change: Change;
}

/** A slider along the trade-off, and a field for any other limit. */
export function Limit({ inputs, isSmall, change }: LimitProps): JSX.Element {
  const { file, settings, required } = inputs;
  const [isAsked, setAsked] = useState(false);
  const [sliding, setSliding] = useState<number>();
  // The choices do not depend on the limit in force.
  const others = JSON.stringify([{ ...settings, maxLateness: undefined }, required]);
  const wanted = useMemo(() => (isSmall || isAsked ? inputs : undefined), [file, others, isSmall || isAsked]);
  const { result: choices = [], stop } = useResult('tradeoff', wanted);
  const index = sliding ?? nearest(choices, settings.maxLateness);
  const choice = choices[index];
  const isInForce = choice?.maxLateness === settings.maxLateness;
  return (
    <div>
      <h3>How late may a late job be?</h3>
      {choices.length > 1 && (
        <>
          <input
            type="range"
            aria-label="Limit on lateness"
            aria-valuetext={describe(choice)}
            min={0}
            max={choices.length - 1}
            value={index}
            onInput={({ currentTarget }) => setSliding(currentTarget.valueAsNumber)}
            onChange={({ currentTarget }) => {
              change({ maxLateness: choices[currentTarget.valueAsNumber].maxLateness });
              setSliding(undefined);
            }}
          />
          <p class="ends note">
            <span>Short delays</span>
            <b>{isInForce || sliding !== undefined ? describe(choice) : ''}</b>
            <span>Few late jobs</span>
          </p>
        </>
      )}
      {wanted === undefined && (
        <p>
          <button type="button" onClick={() => setAsked(true)}>
            Show what each limit costs
          </button>
        </p>
      )}
      {stop && choices.length === 0 && (
        <p class="note">
          Trying a dozen limits…{' '}
          <button type="button" onClick={stop}>
            Stop trying
          </button>
        </p>
      )}
      <TextField
        label="Longest delay"
        value={settings.maxLateness}
        hint="no limit"
        onChange={(text) => change({ maxLateness: numberOrText(text) })}
      />
    </div>
  );
}

function describe({ maxLateness, lateJobs }: LimitChoice): string {
  return `${maxLateness ?? 'No limit'}: ${maxLateness === undefined ? '' : 'at most '}${counted(lateJobs, 'late job')}`;
}

const HOURS_IN: Record<string, number> = { min: 1 / 60, h: 1, d: 24, w: 168 };

/** Only places the slider, so a spelling that it does not know does no harm. */
function nearest(choices: LimitChoice[], limit: LimitChoice['maxLateness']): number {
  const size = (value: LimitChoice['maxLateness']): number =>
    value === undefined
      ? Number.POSITIVE_INFINITY
      : Number.parseFloat(`${value}`) * (HOURS_IN[/min|[hdw]/.exec(`${value}`)?.[0] ?? 'h'] ?? 1);
  return Math.max(
    0,
    choices.findLastIndex(({ maxLateness }) => size(maxLateness) <= size(limit)),
  );
}
