import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { Settings } from '../../shared/model/settings-schema.ts';
import { hasSchedule } from '../../shared/results/summary.ts';
import { number } from '../../shared/results/words/numbers.ts';
import { type Change, ROW_SETTINGS, withoutUndefined } from '../state/settings.ts';
import { type Pending, useResult } from '../state/use-result.ts';
import type { Answer, JobLabel } from '../worker/protocol.ts';
import { Downloads } from './downloads.tsx';
import { HoursForm } from './hours.tsx';
import { MachinesForm } from './machines.tsx';
import { Questions } from './questions.tsx';
import { Preview, ReadingForm } from './reading.tsx';
import { ReportPart } from './report.tsx';
import { WhatIf } from './what-if.tsx';

interface WorkbenchProps {
  readonly file: File;
  readonly settings: Settings;
  readonly onSettings: (update: (before: Settings) => Settings) => void;
}

const FORMS = { 'Units and dates': ReadingForm, 'Start and shifts': HoursForm, Machines: MachinesForm };

/** One file: how it is read, the planner's choices, and the report. */
export function Workbench({ file, settings, onSettings }: WorkbenchProps): JSX.Element {
  const [marked, setMarked] = useState<JobLabel[]>([]);
  const [openForm, setOpenForm] = useState<string>();
  const inputs = useMemo(() => ({ file, settings, required: marked.map(({ row }) => row) }), [file, settings, marked]);
  const solving = useResult('solve', inputs);
  const { result: answer } = solving;
  const change: Change = (keys) => {
    if (ROW_SETTINGS.some((key) => key in keys)) setMarked([]);
    onSettings((before) => withoutUndefined({ ...before, ...keys }));
  };
  if (answer === undefined) return <Status {...solving} />;

  const { summary, report } = answer;
  const form = { answer, settings, change };
  const Form = FORMS[openForm as keyof typeof FORMS];
  return (
    <div aria-busy={solving.stop !== undefined}>
      <section aria-label="Reading and settings" class="setup">
        <Preview {...form} />
        <p class="buttons">
          {Object.keys(FORMS).map((title) => (
            <button
              key={title}
              type="button"
              aria-expanded={title === openForm}
              onClick={() => setOpenForm(title === openForm ? undefined : title)}
            >
              {title}
            </button>
          ))}
          {Object.keys(settings).length > 0 && (
            <button type="button" onClick={() => onSettings(() => ({}))}>
              Clear all settings
            </button>
          )}
        </p>
        {Form && <Form {...form} />}
      </section>
      <Status {...solving} />
      <ReportPart html={report.headline} />
      <Questions {...form} />
      {hasSchedule(summary) && <Downloads summary={summary} inputs={inputs} isBusy={solving.stop !== undefined} />}
      <WhatIf answer={answer} inputs={inputs} marked={marked} onMarked={setMarked} change={change} />
      <ReportPart html={report.details} />
    </div>
  );
}

function Status({ stop, progress, fault }: Pending<Answer>): JSX.Element | null {
  if (fault !== undefined)
    return (
      <p role="alert" class="warned">
        The file could not be solved: {fault} Open it again.
      </p>
    );
  if (stop === undefined) return null;
  return (
    <p class="working">
      <span role="status">{progress ? 'Searching for a better schedule.' : 'Working…'}</span>
      {progress && (
        <>
          <span>
            Best so far: {number(progress.lateWeight)} late. None has under {number(progress.lowerBound)}.
          </span>
          <button type="button" onClick={stop}>
            Stop and keep the best
          </button>
        </>
      )}
    </p>
  );
}
