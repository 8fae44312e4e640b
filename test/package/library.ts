import { deepStrictEqual } from 'node:assert';
import { hasSchedule, schedule, solveFile } from 'moore-scheduler';

const jobs = [5, 4, 3, 2].map((processingTime, index) => ({
  id: String(index + 1),
  processingTime,
  dueDate: [6, 10, 13, 13][index],
}));
const plan = schedule(jobs);
deepStrictEqual(hasSchedule(plan) && plan.schedule.map(({ job }) => job.id), ['2', '3', '4', '1']);

// @ts-expect-error The declarations are real, not `any`.
export const wrong = () => schedule([{ processingTime: {} }]);

const bytes = new TextEncoder().encode('id,p,d\n1,5,6\n2,4,10\n3,3,13\n4,2,13\n');
const { summary } = await solveFile({ key: 'jobs.csv', bytes }, { now: new Date() });
deepStrictEqual(hasSchedule(summary) && summary.lateJobs, 1);
