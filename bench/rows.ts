import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Contestants, inMemory } from './contestants.ts';
import { handlerEnvironment } from './handler-environment.ts';
import { CALENDAR_SETTINGS, LAYOUTS, MACHINES, type Recipe, writeJobFile } from './jobs.ts';
import { type Comparison, type Contestant, runNode } from './measure.ts';
import { allMixes, FEATURES, type Mix } from './mixes.ts';
import { lightHandler } from './nightly/light-handler.ts';
import { twoNights } from './nightly/two-nights.ts';
import { resaved } from './resaved.ts';
import { secondDay } from './second-day.ts';

export interface Bench {
  readonly make: Contestants;
  /** A row's usual size, times --scale. */
  size(count: number): number;
  /** The contestant from this build, and from that of --against. */
  inEachBuild(create: (make: Contestants) => Contestant): Contestant[];
}

/** Generators, so that a comparison's files are written only when its turn comes. */
type Row = (bench: Bench) => Iterable<Comparison>;

const MILLION = 1_000_000;
/** Enough for the compiler to have finished with the code. */
const WARM_CALLS = 301;
const LONGEST = [100, 900_000];
const MIX_SECONDS = 3;
const PINS = 6;

const describe = ({ count, longest }: Recipe): string =>
  `${count.toLocaleString('en')} jobs of up to ${longest.toLocaleString('en')}`;
const nameOf = (mix: Mix): string => FEATURES.filter((feature) => mix[feature]).join(', ') || 'plain';
const millions = ({ size }: Bench): Recipe[] => LONGEST.map((longest) => ({ count: size(MILLION), longest }));
const highs = (recipe: Recipe): Contestant => ({ ...inMemory('HiGHS', 'baselines/highs.ts', recipe), maxRuns: 3 });

function jobFile({ make }: Bench, name: string, recipe: Recipe, layout = LAYOUTS.plain): string {
  return writeJobFile(join(make.scratch, `${name}.csv`), recipe, layout);
}

function smallFiles(bench: Bench): string[] {
  mkdirSync(join(bench.make.scratch, 'uploads'));
  return Array.from({ length: bench.size(1000) }, (_, seed) =>
    jobFile(bench, `uploads/${seed}`, { count: 100, longest: 100, seed }),
  );
}

export const ROWS: Record<string, Row> = {
  *solver(bench) {
    for (const recipe of millions(bench)) {
      const file = jobFile(bench, 'plain', recipe);
      const ours = inMemory('Solver', 'workers/solver.ts', recipe, file);
      yield {
        title: `The solver alone, ${describe(recipe)}`,
        solveOnly: true,
        contestants: [...bench.make.textbook(file), ours, { ...bench.make.objects(file), maxRuns: 1 }],
      };
    }
  },

  *command(bench) {
    const { make } = bench;
    for (const recipe of millions(bench)) {
      const file = jobFile(bench, 'plain', recipe);
      yield {
        title: `The whole process, ${describe(recipe)}`,
        contestants: [
          ...make.textbook(file),
          ...bench.inEachBuild((build) => build.command('moore solve', file)),
          make.floor([file]),
          { ...make.objects(file), maxRuns: 1 },
        ],
      };
    }
  },

  *'ten-million'(bench) {
    const { make } = bench;
    for (const tenth of millions(bench)) {
      const recipe = { ...tenth, count: 10 * tenth.count };
      const file = jobFile(bench, 'large', recipe);
      yield {
        title: describe(recipe),
        contestants: [
          make.command('moore solve, a tenth of the jobs', jobFile(bench, 'plain', tenth)),
          ...bench.inEachBuild((build) => ({ ...build.command('moore solve', file), maxRuns: 3 })),
          ...make.textbook(file).map((textbook) => ({ ...textbook, maxRuns: 1 })),
        ],
      };
    }
  },

  *'heavy-handler'(bench) {
    const recipe = { count: bench.size(10 * MILLION), longest: LONGEST[1] };
    const file = jobFile(bench, 'large', recipe);
    const run = async () => (await import('./heavy-handler.ts')).runHeavyHandler(file);
    yield {
      title: `The heavy handler, ${describe(recipe)}`,
      contestants: [
        { ...bench.make.command('moore solve', file), maxRuns: 1 },
        { name: 'Heavy handler', instance: file, maxRuns: 1, run },
      ],
    };
  },

  *formats(bench) {
    const { make } = bench;
    const [recipe] = millions(bench);
    const plain = jobFile(bench, 'plain', recipe);
    const settings = join(make.scratch, 'calendar.json');
    writeFileSync(settings, JSON.stringify(CALENDAR_SETTINGS));
    const fileAs = (layout: keyof typeof LAYOUTS): string => jobFile(bench, layout, recipe, LAYOUTS[layout]);
    const [dates, quoted, machines] = [fileAs('dates'), fileAs('quoted'), fileAs('machines')];
    yield {
      title: `Richer files, ${describe(recipe)}`,
      contestants: [
        (build: Contestants) => build.command('Plain', plain),
        (build: Contestants) => build.command('Dates, a time zone and a calendar', dates, '--settings', settings),
        (build: Contestants) => ({ ...build.command('Quoted text and carried columns', quoted), instance: plain }),
        (build: Contestants) => build.command(`${MACHINES.toLocaleString('en')} machines`, machines),
      ].flatMap(bench.inEachBuild),
    };
  },

  *memory(bench) {
    const [recipe] = millions(bench);
    const plain = jobFile(bench, 'plain', recipe);
    const sameJobs = [['csv', plain], ['jsonl', jobFile(bench, 'jsonl', recipe, LAYOUTS.jsonl)], ...resaved(plain)];
    const searched = (layout: 'weights' | 'releases'): Contestant[] => {
      const file = jobFile(bench, layout, recipe, LAYOUTS[layout]);
      // Where a search stops depends on the clock, so these answers need not agree.
      return bench.inEachBuild((build) => ({
        ...build.command(`${layout}, 3 s of search`, file, '--time-limit', '3'),
        instance: undefined,
        maxRuns: 1,
      }));
    };
    const contestants = sameJobs.flatMap(([name, file]) =>
      bench.inEachBuild((build) => ({ ...build.command(name, file), instance: plain, maxRuns: 3 })),
    );
    yield {
      title: `Peak memory by format, ${describe(recipe)}`,
      contestants: [...contestants, ...searched('weights'), ...searched('releases')],
    };
  },

  *shapes(bench) {
    for (const recipe of millions(bench)) {
      yield {
        title: `Special inputs, ${describe(recipe)}`,
        contestants: ([undefined, 'sorted', 'reversed', 'all-equal', 'all-late'] as const).flatMap((shape) => {
          const file = jobFile(bench, shape ?? 'plain', { ...recipe, shape });
          return bench.inEachBuild((build) => build.command(shape ?? 'random', file));
        }),
      };
    }
  },

  *library({ size, inEachBuild }) {
    const recipe = { count: size(10_000), longest: 100 };
    yield {
      title: `The library call, ${describe(recipe)}`,
      solveOnly: true,
      contestants: [...inEachBuild((build) => build.library('schedule()', recipe, WARM_CALLS)), highs(recipe)],
    };
  },

  *'first-call'(bench) {
    const recipe = { count: bench.size(10_000), longest: 100 };
    yield {
      title: `The library's first call, ${describe(recipe)}`,
      solveOnly: true,
      contestants: [
        ...bench.inEachBuild((build) => build.library('schedule()', recipe, 1)),
        {
          ...bench.make.objects(jobFile(bench, 'plain', recipe)),
          name: 'The textbook rule alone, with no checks or results',
          instance: 'recipe',
        },
      ],
    };
  },

  *limits({ size }) {
    for (const weights of [undefined, 'unrelated'] as const) {
      const recipe = { count: size(1000), longest: 100, weights, slack: 0.8 };
      yield {
        title: `Limits, ${weights ? 'with' : 'without'} weights, ${describe(recipe)}`,
        solveOnly: true,
        contestants: [
          inMemory('Solver', 'workers/solver.ts', recipe),
          highs(recipe),
          inMemory(
            'Solver, thirty times the jobs',
            'workers/solver.ts',
            { ...recipe, count: 30 * recipe.count },
            'large',
          ),
        ],
      };
    }
  },

  *pools({ size }) {
    const recipe = { count: size(100_000), longest: 100, machines: 20 };
    yield {
      title: `A pool of ${recipe.machines}, ${describe(recipe)}`,
      solveOnly: true,
      contestants: ([undefined, 'unrelated', 'correlated'] as const).map((weights) => ({
        ...inMemory(`Weights: ${weights ?? 'none'}`, 'workers/solver.ts', { ...recipe, weights }),
        maxRuns: 1,
      })),
    };
  },

  *mixes({ size, inEachBuild }) {
    const count = size(2000);
    yield {
      title: `Every mix of features, ${count.toLocaleString('en')} jobs, after at most ${MIX_SECONDS} s`,
      solveOnly: true,
      contestants: allMixes(count).flatMap((mix) => inEachBuild((build) => build.mix(nameOf(mix), mix, MIX_SECONDS))),
    };
  },

  *pins({ size, make }) {
    const count = size(2000);
    yield {
      title: `${count.toLocaleString('en')} jobs, ${PINS} of them pinned and one running on each machine, after at most ${MIX_SECONDS} s`,
      solveOnly: true,
      contestants: allMixes(count)
        .filter(({ required }) => !required)
        .map((mix) => make.mix(nameOf(mix), { ...mix, pins: PINS }, MIX_SECONDS)),
    };
  },

  *replan(bench) {
    const { make } = bench;
    for (const longest of LONGEST) {
      const recipe = { count: bench.size(100_000), longest };
      const { file, start, previous } = secondDay(make, jobFile(bench, 'monday', recipe), recipe);
      yield {
        title: `The day after, ${describe(recipe)}`,
        contestants: [
          make.command('Planned afresh', file, '--start', `${start}`),
          make.replan('Planned against the day before', file, '--start', `${start}`, '--previous', previous),
        ],
      };
    }
  },

  *nights({ make }) {
    const limit = (days: number): object => ({ maxLateness: 16 * days });
    const nightly = { ...limit(20), lateJobs: 'last', replan: true };
    yield {
      title: 'One machine at 95% load, planned on each of 500 nights',
      contestants: [
        make.nights('Due-date order', { byDueDate: true }),
        make.nights('Fewest late', {}),
        make.nights('Fewest late, replanned', { replan: true }),
        make.nights('Late jobs soonest', { lateJobs: 'soonest' }),
        ...[10, 20, 40].map((days) => make.nights(`At most ${days} days late`, limit(days))),
        make.nights('At most 20 days, late jobs last', { ...nightly, replan: false }),
        make.nights('The same, replanned', nightly),
        make.nights('The same, with 8 hours frozen', { ...nightly, freeze: 8 }),
        make.nights('The same, with promises kept instead', { ...nightly, keepPromises: true }),
      ],
    };
  },

  *weighted({ size }) {
    for (const weights of ['unrelated', 'correlated'] as const) {
      const recipe = { count: size(5000), longest: 100, weights };
      const tenfold = { ...recipe, count: 10 * recipe.count };
      yield {
        title: `Weights ${weights === 'correlated' ? 'close' : 'unrelated'} to length, ${describe(recipe)}`,
        solveOnly: true,
        contestants: [
          inMemory('Solver', 'workers/solver.ts', recipe),
          highs(recipe),
          inMemory('Solver, ten times the jobs', 'workers/solver.ts', tenfold, 'tenfold'),
        ],
      };
    }
  },

  *startup(bench) {
    const small = jobFile(bench, 'small', { count: 100, longest: 100 });
    const importing = ({ dist }: Contestants): Contestant => {
      const script = `await import(${JSON.stringify(pathToFileURL(join(dist, 'handlers/solve/index.mjs')))})`;
      return {
        name: 'Importing the handler',
        run: () => runNode(['--input-type=module', '-e', script], handlerEnvironment()),
      };
    };
    yield {
      title: 'Starting up',
      contestants: [
        { name: 'node -e 0', run: () => runNode(['-e', '0']) },
        ...bench.inEachBuild((build) => build.command('moore solve, 100 jobs', small)),
        ...bench.inEachBuild(importing),
      ],
    };
  },

  *files(bench) {
    const files = smallFiles(bench);
    yield {
      title: `${files.length.toLocaleString('en')} files of 100 jobs`,
      contestants: [...bench.inEachBuild((build) => build.folder('solve', files)), bench.make.floor(files)],
    };
  },

  *handler(bench) {
    const files = smallFiles(bench);
    yield {
      title: `The light handler's CPU time for a file of 100 jobs, over ${files.length.toLocaleString('en')} files`,
      solveOnly: true,
      contestants: bench.inEachBuild(({ dist }) => lightHandler(dist, files)),
    };
  },

  *nightly({ make, size }) {
    yield {
      title: "The nightly run's steps over two nights: every file new, then every file unchanged",
      solveOnly: true,
      contestants: [10_000, 100_000].map((files) => twoNights(make.dist, size(files))),
    };
  },

  *pipeline(bench) {
    const files = smallFiles(bench);
    const contestants = [
      ...bench.inEachBuild((build) => build.folder('run', files)),
      bench.make.folder('solve', files),
    ];
    yield {
      title: `${files.length.toLocaleString('en')} files of 100 jobs, through the handlers`,
      contestants: contestants.map((contestant) => ({ ...contestant, maxRuns: 3 })),
    };
  },
};
