// A program for release 0.1.0, which must keep compiling under `strict` and keep passing. Add to it; change nothing.
import { rejects, deepStrictEqual as same, throws } from 'node:assert';
import * as moore from 'moore-scheduler';

interface Order extends moore.Job {
  readonly note: string;
}
const orders: Order[] = [
  { id: 'bolts', processingTime: 3, dueDate: 4, note: 'rush' },
  { id: 'nuts', processingTime: 2.5, dueDate: 5, note: '' },
  { id: 'pins', processingTime: 1, note: '' },
];

const options: moore.ScheduleOptions = { start: 1, lateJobs: 'append', timeLimit: 2 };
const result: moore.Scheduled<Order> | moore.Unscheduled<Order> = moore.schedule(orders, options);
if (result.status === 'infeasible' || result.status === 'unknown') throw new Error(result.status);
const ends: number[] = result.schedule.map(({ end }) => end);
same(
  [ends, result.onTimeFinish + 1, result.late[0].job.note, result.late[0].earliestDueDate - 1],
  [[3.5, 4.5, 7.5], 5.5, 'rush', 5.5],
);
same(
  result.frontier?.map(({ totalProcessingTime }) => totalProcessingTime),
  [1, 3.5],
);
same((options.start ?? 0) + orders[0].processingTime + (orders[0].dueDate ?? 0), 8);
const returned: ReturnType<typeof moore.schedule> = result;
const given: Parameters<typeof moore.schedule>[0] = orders;
same(moore.schedule(given, options), returned);
throws(() => moore.schedule(orders, { limit: 1 } as moore.ScheduleOptions), TypeError);
throws(() => moore.schedule([{ processingTime: -2 }]), moore.InvalidJobsError);

const steps: moore.Step<Order>[] = [...moore.mooreSteps(orders, { start: 1 })];
same([steps[1].dropped?.id, steps[2].kept().length, steps[2].shortest(1)[0].id], ['bolts', 2, 'pins']);

const settings: moore.Settings = { unit: 'minutes', timeZone: 'Asia/Kolkata', columns: { id: 'Ref' } };
const layer: moore.SettingsLayer = { origin: 'ours', json: JSON.stringify(settings) };
const source: moore.Source = {
  key: 'a.csv',
  bytes: new TextEncoder().encode('Ref,p,d\nx,30,2027-05-03 07:30'),
  etag: 'e',
};
const now = new Date('2027-05-03T00:00Z');
const read: moore.JobsRead = await moore.readJobs(source, { now, defaults: [layer] });
same([read.jobs, read.start], [[{ id: 'x', processingTime: 1800, dueDate: 7200 }], 0]);

const solving: moore.SolveOptions = { now, overrides: layer, deadline: Date.now() + 1e6, memoryBytes: 2 ** 29 };
const { summary, files }: moore.FileResult = await moore.solveFile(source, solving);
const stored: moore.Summary = JSON.parse(moore.formatSummary(summary, 0));
same(moore.hasSchedule(stored) && [stored.onTimeFinish, stored.source.etag], ['2027-05-03T06:00:00+05:30', 'e']);
same(
  files.map(({ name }: moore.ResultFile) => name),
  ['schedule.csv', 'lateness.csv', 'frontier.csv', 'report.html'],
);
same(Buffer.isBuffer([...files[0].chunks()][0]), true);
same(Buffer.isBuffer([...files[3].chunks()][0]), true);
await rejects(
  moore.solveFile(source, { ...solving, memoryBytes: 9, light: { searchSeconds: 1 } }),
  moore.TooHeavyError,
);
const own: moore.Diagnostic = { code: 'our_own', message: 'Ours.' };
same(new moore.InvalidJobsError([own], 'Row').errors, [own]);
