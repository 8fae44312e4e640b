import type { JSX } from 'preact';
import { printable } from '../../shared/model/text.ts';
import { number } from '../../shared/results/words/numbers.ts';
import type { Change } from '../state/settings.ts';
import type { Answer, Inputs, JobLabel, JobSample } from '../worker/protocol.ts';
import { Limit } from './limit.tsx';

interface WhatIfProps {
  readonly answer: Answer;
  readonly inputs: Inputs;
  readonly marked: readonly JobLabel[];
  readonly onMarked: (jobs: JobLabel[]) => void;
  readonly change: Change;
}

const SMALL_FILE_JOBS = 2000;

/** The two levers of a planner, and what the last move did. */
export function WhatIf({ answer, inputs, marked, onMarked, change }: WhatIfProps): JSX.Element | null {
  const { summary, lateJobs } = answer;
  if (!summary.lateJobs && marked.length === 0 && inputs.settings.maxLateness === undefined) return null;
  const isMarked = (job: JobLabel): boolean => marked.some(({ row }) => row === job.row);
  // In the file's order, so that a job keeps its place, and the keyboard's focus, when it is marked.
  const offered = [...marked, ...lateJobs.filter((job) => !isMarked(job))].sort((a, b) => a.row - b.row);
  const toggle = (job: JobLabel): void =>
    onMarked(isMarked(job) ? marked.filter(({ row }) => row !== job.row) : [...marked, job]);
  const isSmall = (summary.jobs ?? 0) <= SMALL_FILE_JOBS && summary.status !== 'feasible';
  return (
    <section class="what-if" aria-labelledby="what-if">
      <h2 id="what-if">Try a change</h2>
      <div class="panels">
        {summary.settings?.lateJobs !== 'reject' && <Limit inputs={inputs} isSmall={isSmall} change={change} />}
        {offered.length > 0 && (
          <div>
            <h3>Which job must be on time?</h3>
            <div class="ticks">
              {offered.map((job) => (
                <label key={job.row} class="tick long">
                  <input type="checkbox" checked={isMarked(job)} onChange={() => toggle(job)} />
                  <span>
                    <b>{printable(job.id.slice(0, 60))}</b> {printable(job.detail.slice(0, 100))}
                  </span>
                </label>
              ))}
            </div>
          </div>
        )}
      </div>
      <p role="status" class="long">
        {answer.change && describeChange(answer.change)}
      </p>
    </section>
  );
}

function describeChange({ saved, lost }: NonNullable<Answer['change']>): JSX.Element {
  if (saved.count + lost.count === 0) return <>The same jobs are late as before.</>;
  const list = ({ ids, count }: JobSample): string =>
    count === 0
      ? 'none'
      : printable(ids.map((id) => id.slice(0, 60)).join(', ')) +
        (count > ids.length ? ` and ${number(count - ids.length)} more` : '');
  return (
    <>
      <b>Now on time:</b> {list(saved)}. <b>Now late:</b> {list(lost)}.
    </>
  );
}
