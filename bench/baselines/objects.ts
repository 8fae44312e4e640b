// objects.ts JOBS.csv SCHEDULE.csv: Moore's rule as one would first write it, with an object a job.
import { readFileSync, writeFileSync } from 'node:fs';

const [input, output] = process.argv.slice(2);
const jobs = readFileSync(input, 'utf8')
  .trimEnd()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','))
  .map(([id, length, due]) => ({ id, length: Number(length), due: Number(due), late: false }));
const heap: typeof jobs = [];

function push(job) {
  let slot = heap.length;
  for (; slot > 0 && heap[(slot - 1) >> 1].length < job.length; slot = (slot - 1) >> 1) {
    heap[slot] = heap[(slot - 1) >> 1];
  }
  heap[slot] = job;
}

function popLongest() {
  const longest = heap[0];
  const last = heap.pop();
  let slot = 0;
  for (let child = 1; child < heap.length; slot = child, child = 2 * child + 1) {
    if (child + 1 < heap.length && heap[child + 1].length > heap[child].length) child++;
    if (heap[child].length <= last.length) break;
    heap[slot] = heap[child];
  }
  if (heap.length > 0) heap[slot] = last;
  return longest;
}

const before = performance.now();
let onTimeFinish = 0;
for (const job of jobs.sort((a, b) => a.due - b.due)) {
  push(job);
  onTimeFinish += job.length;
  if (onTimeFinish <= job.due) continue;
  const dropped = popLongest();
  dropped.late = true;
  onTimeFinish -= dropped.length;
}
const solveMs = performance.now() - before;

let end = 0;
const lines = [...jobs.filter((job) => !job.late), ...jobs.filter((job) => job.late)].map((job, index) => {
  end += job.length;
  const status = job.late ? 'late' : 'on_time';
  return `${index + 1},${job.id},${end - job.length},${end},${job.length},${job.due},${end - job.due},${status}\n`;
});
writeFileSync(output, lines.join(''));
console.log(JSON.stringify({ lateWeight: jobs.length - heap.length, onTimeFinish, solveMs }));
