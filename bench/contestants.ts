import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Recipe } from './jobs.ts';
import { type Contestant, runNode, runProcess, type Sample } from './measure.ts';
import type { Mix } from './mixes.ts';

const here = (path: string): string => join(import.meta.dirname, path);

export const DIST = here('../dist');

/** Makes contestants whose files live in one scratch folder. */
export class Contestants {
  readonly scratch: string;
  /** The build that is measured. */
  readonly dist: string;
  private readonly out: string;

  constructor(scratch: string, dist = DIST) {
    this.dist = dist;
    this.scratch = scratch;
    this.out = join(scratch, 'out');
  }

  /** None where there is no compiler. */
  textbook(file: string): Contestant[] {
    const program = join(this.scratch, 'textbook');
    const compiler = process.env.CXX ?? 'c++';
    if (spawnSync(compiler, ['-O2', '-std=c++17', here('baselines/textbook.cpp'), '-o', program]).status !== 0) {
      console.error(`${compiler} could not build the C++ baseline, so it is left out.`);
      return [];
    }
    return [this.writing('Textbook C++, -O2', file, (out) => runProcess(program, [file, join(out, 'schedule.csv')]))];
  }

  objects(file: string): Contestant {
    const script = here('baselines/objects.ts');
    return this.writing('Textbook JavaScript', file, (out) => runNode([script, file, join(out, 'schedule.csv')]));
  }

  command(name: string, file: string, ...flags: string[]): Contestant {
    return this.writing(name, file, (out) =>
      runNode([join(this.dist, 'cli/main.js'), 'solve', file, '--out', out, '--json', ...flags]),
    );
  }

  /** Its late weight must be that of a fresh plan, but its finish may be later. */
  replan(name: string, file: string, ...flags: string[]): Contestant {
    const command = this.command(name, file, ...flags);
    const run = async (): Promise<Sample> => {
      const { onTimeFinish: _, ...sample } = await command.run();
      const { status, changes, nowLateIsMinimal } = JSON.parse(
        readFileSync(join(this.out, basename(file), 'summary.json'), 'utf8'),
      );
      return {
        ...sample,
        note: `${status}; ${changes.now_late} turned late, ${nowLateIsMinimal ? '' : 'not '}proved fewest`,
      };
    };
    return { ...command, run };
  }

  /** The least that any program on Node needs for these files: it reads them, and writes as many bytes as `solve`. */
  floor(files: string[]): Contestant {
    const [sample, manifest] = ['sample', 'manifest.json'].map((name) => join(this.scratch, name));
    rmSync(sample, { recursive: true, force: true });
    spawnSync(process.execPath, [join(this.dist, 'cli/main.js'), 'solve', ...files, '--out', sample]);
    const entries = files.map((input) => {
      const folder = join(sample, basename(input));
      const sizes = readdirSync(folder).map((name) => [name, statSync(join(folder, name)).size]);
      return { input, key: basename(input), sizes: Object.fromEntries(sizes) };
    });
    writeFileSync(manifest, JSON.stringify(entries));
    return this.writing('Floor: read, and write as many bytes', 'floor', (out) =>
      runNode([here('workers/floor.cjs'), manifest, out]),
    );
  }

  library(name: string, recipe: Recipe, calls: number): Contestant {
    return {
      name,
      instance: 'recipe',
      run: () => runNode([here('workers/library.ts'), JSON.stringify(recipe), this.dist, `${calls}`]),
    };
  }

  mix(name: string, mix: Mix, seconds: number): Contestant {
    const args = [here('workers/mix.ts'), this.dist, JSON.stringify(mix), `${seconds}`];
    return { name, maxRuns: 1, run: () => runNode(args) };
  }

  nights(name: string, policy: object): Contestant {
    return { name, maxRuns: 1, run: () => runNode([here('workers/nights.ts'), this.dist, JSON.stringify(policy)]) };
  }

  /** `files` are all that one folder holds. */
  folder(verb: 'solve' | 'run', files: string[]): Contestant {
    const folder = dirname(files[0]);
    const tally = join(this.scratch, 'calls.json');
    return this.writing(`moore ${verb}`, folder, async (out) => {
      const args = [
        ...(verb === 'run' ? ['--require', here('count-calls.cjs')] : []),
        join(this.dist, 'cli/main.js'),
        verb,
        folder,
        '--out',
        out,
      ];
      const { ms, peakKb } = await runNode(args, { ...process.env, BENCH_CALLS_FILE: tally });
      const summaries = files.map((file) => readJson(join(out, basename(file), 'summary.json')));
      const total = (field: string): number => summaries.reduce((sum, summary) => sum + summary[field], 0);
      const calls = verb === 'run' ? `; ${describeCalls(readJson(tally), files.length)}` : '';
      const note = `${Math.round((1000 * files.length) / ms)} files/s${calls}`;
      return { ms, peakKb, lateWeight: total('lateWeight'), onTimeFinish: total('onTimeFinish'), note };
    });
  }

  private writing(name: string, instance: string, run: (out: string) => Promise<Sample>): Contestant {
    return {
      name,
      instance,
      run: () => {
        rmSync(this.out, { recursive: true, force: true });
        mkdirSync(this.out);
        return run(this.out);
      },
    };
  }
}

/** A script that generates the recipe's jobs itself. */
export function inMemory(name: string, script: string, recipe: Recipe, instance = 'recipe'): Contestant {
  return { name, instance, run: () => runNode([here(script), JSON.stringify(recipe)]) };
}

function readJson(path: string): Record<string, number> {
  return JSON.parse(readFileSync(path, 'utf8'));
}

function describeCalls(calls: Record<string, number>, files: number): string {
  const often = Object.entries(calls).filter(([, count]) => count / files >= 0.05);
  const total = Object.values(calls).reduce((a, b) => a + b, 0);
  const each = often.map(([operation, count]) => `${operation} ${(count / files).toFixed(1)}`).join(', ');
  return `${(total / files).toFixed(1)} calls a file, upload and download included: ${each}`;
}
