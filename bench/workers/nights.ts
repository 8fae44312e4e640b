// nights.ts DIST POLICY: one machine at 95% load, planned afresh on each of 500 nights. Times are working hours.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { randomBelow } from '../jobs.ts';

const { schedule } = await import(pathToFileURL(join(process.argv[2], 'library/index.js')).href);
const { byDueDate, promises, ...options } = JSON.parse(process.argv[3]);
const [NIGHTS, DAY, LOAD, LONGEST, MAX_DAYS_AHEAD] = [500, 16, 0.95, 10, 6];
/** Each is a chance of one order, so a day's orders are close to a Poisson count. */
const CHANCES_A_DAY = 1000;
const ORDERS_A_DAY = (LOAD * DAY) / ((1 + LONGEST) / 2);

function plan(open, start) {
  if (byDueDate) return open.toSorted((a, b) => a.dueDate - b.dueDate);
  return schedule(open, { start, ...options }).schedule.map(({ job, end, status }) =>
    promises && status === 'late' ? { latestDate: end, ...job } : job,
  );
}

const below = randomBelow(1968);
const finished = [];
let open = [];
let clock = 0;
for (let day = 0; day < NIGHTS; day++) {
  for (let chance = 0; chance < CHANCES_A_DAY; chance++) {
    if (below(1e9) / 1e9 >= ORDERS_A_DAY / CHANCES_A_DAY) continue;
    open.push({ processingTime: 1 + below(LONGEST), dueDate: DAY * (day + 1 + below(MAX_DAYS_AHEAD)) });
  }
  clock = Math.max(clock, DAY * day);
  open = plan(open, clock);
  // What is still open after the last night is worked off, so that no starved order goes uncounted.
  while (open.length > 0 && (clock < DAY * (day + 1) || day === NIGHTS - 1)) {
    const job = open.shift();
    clock += job.processingTime;
    finished.push({ delay: clock - job.dueDate, isBroken: clock > job.latestDate });
  }
}
const late = finished.filter(({ delay }) => delay > 0).length;
const worst = Math.max(...finished.map(({ delay }) => delay)) / DAY;
const broken = promises ? `; ${finished.filter(({ isBroken }) => isBroken).length} promises broken` : '';
console.log(
  JSON.stringify({ note: `${late} of ${finished.length} late, the worst by ${worst.toFixed(1)} days${broken}` }),
);
