import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

/** One run: the JSON on the last line of its output, and what it cost. */
export interface Sample {
  readonly ms: number;
  readonly peakKb?: number;
  readonly solveMs?: number;
  readonly lateWeight?: number;
  readonly onTimeFinish?: number;
  readonly note?: string;
}

export interface Contestant {
  readonly name: string;
  /** Contestants that name the same instance must give the same answer. */
  readonly instance?: string;
  /** For slow peers. */
  readonly maxRuns?: number;
  run(): Promise<Sample>;
}

export interface Comparison {
  readonly title: string;
  /** Time the solve that each contestant reports, rather than its whole process. */
  readonly solveOnly?: boolean;
  /** Ratios are to the first. */
  readonly contestants: Contestant[];
}

export async function runProcess(command: string, args: string[], env = process.env): Promise<Sample> {
  const before = performance.now();
  const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const streams = Promise.all(child.stdio.slice(1).map((stream) => text(stream)));
  const [code, signal] = await once(child, 'exit');
  const ms = performance.now() - before;
  const [output, errors, peaks] = await streams;
  if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code ?? signal}:\n${errors}${output.slice(-2000)}`);
  const lastLine = output.trimEnd().split('\n').at(-1);
  const peakKb = Math.max(...peaks.split('\n').map(Number));
  return { peakKb, ...(lastLine.startsWith('{') && JSON.parse(lastLine)), ms };
}

export function runNode(args: string[], env?: NodeJS.ProcessEnv): Promise<Sample> {
  return runProcess(process.execPath, ['--require', join(import.meta.dirname, 'peak-memory.cjs'), ...args], env);
}

/** Takes turns, so that a busy spell on the machine slows every contestant alike. Returns a Markdown table. */
export async function compare({ title, solveOnly, contestants }: Comparison, runs: number): Promise<string> {
  const samples: Sample[][] = contestants.map(() => []);
  for (let turn = 0; turn < runs; turn++) {
    for (const [i, contestant] of contestants.entries()) {
      if (turn < (contestant.maxRuns ?? runs)) samples[i].push(await contestant.run());
    }
  }
  checkAgreement(contestants, samples);

  const times = samples.map((own) => median(own.map((sample) => (solveOnly ? sample.solveMs : sample.ms))));
  const rows = contestants.map(({ name }, i) => {
    const peakMb = Math.round(Math.max(...samples[i].map((sample) => sample.peakKb ?? 0)) / 1024) || '';
    const ratio = Number((times[i] / times[0]).toPrecision(3));
    const { lateWeight = '', note = '' } = samples[i].at(-1);
    return `| ${[name, samples[i].length, times[i].toFixed(1), ratio, peakMb, lateWeight, note].join(' | ')} |`;
  });
  const header = '| | Runs | Median ms | Ratio | Peak MB | Late weight | Note |\n|---|--:|--:|--:|--:|--:|---|';
  return `## ${title}\n\n${header}\n${rows.join('\n')}\n`;
}

function checkAgreement(contestants: Contestant[], samples: Sample[][]): void {
  for (const field of ['lateWeight', 'onTimeFinish'] as const) {
    const first = new Map<string, { name: string; value: number }>();
    for (const [i, { name, instance = name }] of contestants.entries()) {
      for (const { [field]: value } of samples[i]) {
        if (value === undefined) continue;
        const known = first.get(instance) ?? { name, value };
        if (known.value !== value) throw new Error(`${field}: ${name} has ${value}, ${known.name} ${known.value}.`);
        first.set(instance, known);
      }
    }
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
