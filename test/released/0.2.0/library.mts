// A program for release 0.2.0, which must keep compiling under `strict` and keep passing. Add to it; change nothing.
import { ok, rejects, deepStrictEqual as same } from 'node:assert';
import * as moore from 'moore-scheduler';

function scheduled<J extends moore.JobWith<number | Date | string>, Point>(
  result: moore.Scheduled<J, Point> | moore.Unscheduled<J>,
): moore.Scheduled<J, Point> {
  if (!moore.hasSchedule(result)) throw new Error(result.status);
  return result;
}

// Dates, durations as text and a calendar.
interface Repair extends moore.DatedJob {
  readonly owner: string;
}
const repairs: Repair[] = [
  { id: 'clock', processingTime: '3 h', dueDate: '2027-06-08T10:00', owner: 'Ada' },
  { id: 'radio', processingTime: '90 min', dueDate: new Date('2027-06-07T08:00Z'), owner: 'Ben' },
];
const shifts: moore.DatedScheduleOptions = {
  start: '2027-06-07T08:00',
  timeZone: 'Europe/Oslo',
  calendar: { weekly: { mon: ['08:00-12:00'], tue: ['08:00-12:00'] } },
};
const dated: moore.Scheduled<Repair, Date> = scheduled(moore.schedule(repairs, shifts));
same(
  dated.schedule.map(({ job, end }) => `${job.owner} ${end.toISOString()}`),
  ['Ben 2027-06-07T07:30:00.000Z', 'Ada 2027-06-08T06:30:00.000Z'],
);
same([dated.unit, dated.onTimeFinish.getUTCDate()], ['hours', 8]);

// Limits, and what each would cost.
const firings: moore.Job[] = [
  { id: 'vases', processingTime: 11, dueDate: 12 },
  { id: 'mugs', processingTime: 3, dueDate: 13 },
  { id: 'bowls', processingTime: 4, dueDate: 15 },
  { id: 'tiles', processingTime: 5, dueDate: 19 },
  { id: 'jugs', processingTime: 2, dueDate: 22 },
  { id: 'plates', processingTime: 7, dueDate: 26 },
];
const limited = scheduled(moore.schedule(firings, { maxLateness: 13, tradeoff: true }));
same([limited.status, limited.lateJobs, limited.maxLateness], ['optimal', 2, 13]);
same(
  limited.tradeoff?.map(({ maxLateness, lateJobs, status }) => `${maxLateness} ${lateJobs} ${status}`),
  ['6 3 optimal', '13 2 optimal', '20 1 optimal'],
);
const promised = scheduled(moore.schedule([{ ...firings[0], latestDate: 25 }, ...firings.slice(1)]));
same(promised.lateJobs, 2);
ok(promised.schedule.some(({ job, end }) => job.id === 'vases' && end <= 25));

// Late jobs last, or as soon as they can run.
const bakes: moore.Job[] = [
  { id: 'rye', processingTime: 6, dueDate: 7 },
  { id: 'buns', processingTime: 2, dueDate: 5 },
  { id: 'cakes', processingTime: 4, dueDate: 40 },
];
const appended = scheduled(moore.schedule(bakes));
same([appended.late[0].end, appended.late[0].overtime, appended.soonestTardiness], [12, 1, 1]);
same(appended.comparison?.fileOrder.lateJobs, 1);
same(scheduled(moore.schedule(bakes, { lateJobs: 'soonest' })).late[0].end, 8);

// Pools, in the background.
const cloths: moore.Job[] = [
  { id: 'tweed', processingTime: 9, dueDate: 9, machine: 'Loom', weight: 5 },
  { id: 'twill', processingTime: 7, dueDate: 10, machine: 'Loom', weight: 4 },
  { id: 'linen', processingTime: 6, dueDate: 11, machine: 'Loom', weight: 2 },
];
const control: moore.SearchControl = {
  signal: new AbortController().signal,
  threads: 1,
  onProgress: ({ lateWeight, lowerBound }: moore.SearchProgress) => ok(lowerBound <= lateWeight),
};
const pooled = scheduled(await moore.scheduleAsync(cloths, { machines: { Loom: { count: 2 } }, ...control }));
same([pooled.status, pooled.lateWeight, pooled.machines?.[0].machine], ['optimal', 2, 'Loom']);
same(new Set(pooled.schedule.map(({ machineNumber }) => machineNumber)), new Set([1, 2]));
same(scheduled(moore.schedule(cloths, { machineCount: 3 })).lateJobs, 0);
same(scheduled(await moore.scheduleAsync(repairs, shifts)).onTimeFinish, dated.onTimeFinish);

// Pieces, setups and finished jobs.
const pieces = scheduled(
  moore.schedule([
    { id: 'clips', quantity: 120, timePerPiece: 0.5, setupTime: 20, dueDate: 150, status: 'open' },
    { id: 'shims', quantity: 900, timePerPiece: 0.1, setupTime: 5, dueDate: 100, status: 'done' },
  ]),
);
const finishedRows: moore.DiagnosticCode = 'finished_rows';
same([pieces.jobs, pieces.onTimeFinish], [1, 80]);
ok(pieces.warnings.some(({ code }) => code === finishedRows));

// Files as text or bytes, with settings as an object.
const text = 'id,p,d\natlas,7,2027-06-07 15:00\ndiary,2,2027-06-07 12:00\n';
const settings: moore.Settings = { start: '2027-06-07T08:00', unit: 'hours', timeZone: 'Europe/Oslo' };
const inputs: moore.FileInput[] = [text, new TextEncoder().encode(text), { key: 'bindery.csv', text }];
for (const input of inputs) {
  const { jobs, options } = await moore.readJobs(input, { settings });
  same(scheduled(moore.schedule(jobs, options)).late[0].job.id, 'atlas');
}
const read: moore.DatedJobsRead = await moore.readJobs(text, { settings, dates: true });
same(scheduled(moore.schedule(read.jobs, read.options)).late[0].end, new Date('2027-06-07T15:00Z'));
await rejects(moore.readJobs('p,d\nsoon,1'), moore.InvalidJobsError);

const solved = await moore.solveFile(text, { settings: { ...settings, workbook: true }, searchSeconds: 60 });
same([solved.summary.files.workbook, solved.cappedBy], ['schedule.xlsx', undefined]);
same((await moore.solveFile(text, { settings, memoryBytes: 9 })).cappedBy, 'memory');
