import { previewFile } from '../../shared/input/read-file.ts';
import { MIB } from '../../shared/model/size-limits.ts';
import type { Plan } from '../../shared/planning/plan.ts';
import type { SearchControl } from '../../shared/planning/search-control.ts';
import { reportParts } from '../../shared/results/html/page.ts';
import type { Summary } from '../../shared/results/summary.ts';
import { type FileOptions, type SolvedFile, type Source, solveSource } from '../../shared/solve-file.ts';
import { changeBetween, firstLateJobs } from './late-jobs.ts';
import { limitChoicesOf } from './limit-choices.ts';
import type { Answer, Inputs, LimitChoice } from './protocol.ts';

const PREVIEW_ROWS = 3;
const MAX_QUESTIONS = 3;
/** What a browser's tab can be trusted to hold. */
const MEMORY_BYTES = 2048 * MIB;

/** Holds the latest result, for its downloads and for comparing the next with it. */
export class Session {
  private turn = 0;
  private latest?: SolvedFile;
  private lastScheduled?: { readonly file: string; readonly plan: Plan };
  /** Fixed for a file, so that only the planner's changes move a job. */
  private opened?: { readonly file: string; readonly now: Date };

  async solve(inputs: Inputs, control: SearchControl): Promise<Answer> {
    const turn = ++this.turn;
    const source = await sourceOf(inputs);
    const options = this.optionsFor({ ...inputs, settings: { ...inputs.settings, workbook: true } });
    const { header, rows, sheets } = await previewFile(source, options, PREVIEW_ROWS);
    const solved = await solveSource(source, { ...options, ...control });
    const { summary, plan } = solved;
    const file = identityOf(inputs.file);
    const before = this.lastScheduled?.file === file ? this.lastScheduled.plan : undefined;
    // An overtaken request is answered, but the page will never show it.
    if (turn === this.turn) {
      this.latest = solved;
      if (plan) this.lastScheduled = { file, plan };
    }
    const questions = questionsOf(summary);
    const others = (problems: Summary['errors']): Summary['errors'] =>
      problems.filter((each) => !questions.includes(each));
    return {
      summary,
      questions,
      report: reportParts(
        {
          ...summary,
          errors: others(summary.errors),
          warnings: others(summary.warnings),
          questions: others(summary.questions ?? []),
        },
        plan,
      ),
      preview: { header, rows, sheets },
      machineNames: (plan ?? before)?.jobs.machines.flatMap(({ name }) => name ?? []) ?? [],
      lateJobs: plan ? firstLateJobs(plan) : [],
      change: plan && before && changeBetween(before, plan),
    };
  }

  async limitChoices(inputs: Inputs, control: SearchControl): Promise<LimitChoice[]> {
    const options = this.optionsFor({
      ...inputs,
      settings: { ...inputs.settings, maxLateness: undefined, tradeoff: true },
    });
    const { plan } = await solveSource(await sourceOf(inputs), { ...options, ...control });
    return plan ? limitChoicesOf(plan) : [];
  }

  async download(name: string): Promise<Blob> {
    const file = this.latest?.files.find((each) => each.name === name);
    if (file === undefined) throw new Error(`The result has no ${name}.`);
    return new Blob([...file.chunks()] as BlobPart[], { type: file.contentType });
  }

  private optionsFor({ file, settings, required }: Inputs): FileOptions & { now: Date } {
    if (this.opened?.file !== identityOf(file)) this.opened = { file: identityOf(file), now: new Date() };
    const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
    return {
      now: this.opened.now,
      defaults: [{ origin: 'this browser', json: JSON.stringify({ timeZone }) }],
      overrides: { origin: 'the settings', json: JSON.stringify(settings) },
      requiredRows: required,
      memoryBytes: MEMORY_BYTES,
    };
  }
}

/** The first of each kind, as one answer settles them all. */
function questionsOf({ errors, warnings, questions = [] }: Summary): Summary['errors'] {
  const open = (errors.length > 0 ? errors : [...questions, ...warnings]).filter(({ choices }) => choices?.length);
  return open.filter(({ code }, at) => open.findIndex((other) => other.code === code) === at).slice(0, MAX_QUESTIONS);
}

/** A `File` arrives as a new object with each message. */
function identityOf({ name, size, lastModified }: File): string {
  return `${name} ${size} ${lastModified}`;
}

async function sourceOf({ file }: Inputs): Promise<Source> {
  return { key: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}
