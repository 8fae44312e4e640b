import type { JobList } from '../model/jobs.ts';
import type { Machine } from '../model/machine.ts';
import type { OrderScore, Plan } from './plan.ts';
import type { MachineTask } from './task.ts';

/** How the jobs would fare in the two orders that people use without a solver. */
export interface Comparison {
  readonly fileOrder: OrderScore;
  readonly dueDateOrder: OrderScore;
}

/** Runs jobs as they come, each on the machine of the pool that is free first. */
class Dispatcher implements OrderScore {
  lateJobs = 0;
  maxLateness = Number.NEGATIVE_INFINITY;
  private readonly machine: Machine;
  /** The working time at which each machine is free, as a min-heap. */
  private readonly freeAt: Float64Array;

  constructor(machine: Machine) {
    this.machine = machine;
    this.freeAt = new Float64Array(machine.count);
  }

  run(ready: number, length: number, due: number): void {
    const { freeAt } = this;
    const work = Math.max(ready, freeAt[0]) + length;
    let node = 0;
    for (let child = 1; child < freeAt.length; child = 2 * node + 1) {
      if (child + 1 < freeAt.length && freeAt[child + 1] < freeAt[child]) child++;
      if (freeAt[child] >= work) break;
      freeAt[node] = freeAt[child];
      node = child;
    }
    freeAt[node] = work;
    const lateness = this.machine.calendar.endOf(work) - due;
    if (lateness > 0) this.lateJobs++;
    if (lateness > this.maxLateness) this.maxLateness = lateness;
  }
}

export function scoreByDueDate({ machine, problem, ready, duePoints }: MachineTask): OrderScore {
  const { processing } = problem;
  const dispatcher = new Dispatcher(machine);
  for (let job = 0; job < processing.length; job++) {
    dispatcher.run(ready === undefined ? 0 : ready[job], processing[job], duePoints[job]);
  }
  return { lateJobs: dispatcher.lateJobs, maxLateness: dispatcher.maxLateness };
}

function scoresInFileOrder({ count, processing, due, release, machines, machineOfRow }: JobList): OrderScore[] {
  const dispatchers = machines.map((machine) => new Dispatcher(machine));
  for (let row = 0; row < count; row++) {
    const index = machineOfRow === undefined ? 0 : machineOfRow[row];
    const ready = release === undefined ? 0 : machines[index].calendar.workAt(release[row]);
    dispatchers[index].run(ready, processing[row], due[row]);
  }
  return dispatchers;
}

export function compare({ jobs, machines }: Plan): Comparison {
  return {
    fileOrder: combine(scoresInFileOrder(jobs)),
    dueDateOrder: combine(machines.map(({ byDueDate }) => byDueDate)),
  };
}

function combine(scores: OrderScore[]): OrderScore {
  return {
    lateJobs: scores.reduce((sum, { lateJobs }) => sum + lateJobs, 0),
    maxLateness: scores.reduce((most, { maxLateness }) => Math.max(most, maxLateness), Number.NEGATIVE_INFINITY),
  };
}
