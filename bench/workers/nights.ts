// nights.ts DIST POLICY: one machine at 95% load, planned on each of 500 nights. Times are working hours.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { randomBelow } from '../jobs.ts';

const { plan } = await import(pathToFileURL(join(process.argv[2], 'library/index.js')).href);
const { byDueDate, replan, ...options } = JSON.parse(process.argv[3]);
const [NIGHTS, DAY, LOAD, LONGEST, MAX_DAYS_AHEAD] = [500, 16, 0.95, 10, 6];
/** Each is a chance of one order, so a day's orders are close to a Poisson count. */
const CHANCES_A_DAY = 1000;
const ORDERS_A_DAY = (LOAD * DAY) / ((1 + LONGEST) / 2);

/** The job that is running goes on. */
function inDueDateOrder(open, start) {
  let end = start;
  const urgency = (job) => (job.status ? -1 : job.dueDate);
  const schedule = open
    .toSorted((a, b) => urgency(a) - urgency(b))
    .map((job) => {
      const begins = end;
      end += job.remainingTime ?? job.processingTime;
      return { job, start: begins, end };
    });
  return { schedule };
}

const below = randomBelow(1968);
const delays = [];
const count = { turnedLate: 0, moved: 0, movedOnTime: 0, broken: 0 };
let open = [];
let previous: Awaited<ReturnType<typeof plan>>;
for (let day = 0, id = 0; day < NIGHTS; day++) {
  for (let chance = 0; chance < CHANCES_A_DAY; chance++) {
    if (below(1e9) / 1e9 >= ORDERS_A_DAY / CHANCES_A_DAY) continue;
    open.push({ id: id++, processingTime: 1 + below(LONGEST), dueDate: DAY * (day + 1 + below(MAX_DAYS_AHEAD)) });
  }
  const before = new Map(previous?.schedule.map((entry) => [entry.job.id, entry]));
  const start = DAY * day;
  previous = byDueDate
    ? inDueDateOrder(open, start)
    : await plan(open, { start, ...options, previous: replan ? previous : undefined });
  // What is still open after the last night is worked off, so that no starved order goes uncounted.
  const dayEnd = day === NIGHTS - 1 ? Number.POSITIVE_INFINITY : start + DAY;
  open = [];
  for (const { job, start: begins, end, promisedEnd } of previous.schedule) {
    const was = before.get(job.id);
    count.turnedLate += was !== undefined && was.end <= job.dueDate && end > job.dueDate;
    const isMoved = was !== undefined && was.end !== end;
    count.moved += isMoved;
    count.movedOnTime += isMoved && Math.max(was.end, end) <= job.dueDate;
    if (end > dayEnd) open.push(begins < dayEnd ? { ...job, status: 'running', remainingTime: end - dayEnd } : job);
    else delays.push(end - job.dueDate);
    count.broken += end <= dayEnd && end > promisedEnd;
  }
  // An export lists its orders by number, whatever the plan.
  open.sort((a, b) => a.id - b.id);
}
const late = delays.filter((delay) => delay > 0).length;
const worst = Math.max(...delays) / DAY;
const broken = options.keepPromises ? `; ${count.broken} promises broken` : '';
const unrest = `${count.turnedLate} turned late and ${count.moved} moved, ${count.movedOnTime} of them on time`;
console.log(
  JSON.stringify({
    note: `${late} of ${delays.length} late, the worst by ${worst.toFixed(1)} days; ${unrest}${broken}`,
  }),
);
