import { calendarOf, type Periods } from '../../core/support/calendar.ts';
import type { JobList } from '../../model/jobs.ts';
import type { Machine } from '../../model/machine.ts';
import { type PackedTexts, TextColumn } from '../../model/text-column.ts';
import type { Timeline } from '../../model/time.ts';
import { zoneNamed } from '../../model/zone.ts';
import type { MachinePlan, Plan } from '../plan.ts';

type With<Whole, Changes> = Omit<Whole, keyof Changes> & Changes;

/** A plan without its functions, which cannot go to another thread. */
export type PackedPlan = With<
  Plan,
  {
    readonly jobs: With<
      JobList,
      {
        readonly timeline: With<Timeline, { readonly zone?: string }>;
        readonly ids?: PackedTexts;
        readonly carried?: { readonly headers: string[]; readonly cells: PackedTexts };
        readonly machines: With<Machine, { readonly calendar?: Periods }>[];
      }
    >;
    readonly machines: Omit<MachinePlan, 'machine'>[];
  }
>;

export function packPlan(plan: Plan): PackedPlan {
  const { jobs } = plan;
  return {
    ...plan,
    jobs: {
      ...jobs,
      timeline: { ...jobs.timeline, zone: jobs.timeline.zone?.name },
      ids: jobs.ids?.packed(),
      carried: jobs.carried && { ...jobs.carried, cells: jobs.carried.cells.packed() },
      machines: jobs.machines.map((machine) => ({ ...machine, calendar: machine.calendar.periods })),
    },
    machines: plan.machines.map(({ machine: _, ...own }) => own),
  };
}

export function unpackPlan(packed: PackedPlan): Plan {
  const { timeline, ids, carried } = packed.jobs;
  const machines = packed.jobs.machines.map(({ calendar: periods, ...machine }) => ({
    ...machine,
    calendar: calendarOf(machine.start, periods),
  }));
  return {
    ...packed,
    jobs: {
      ...packed.jobs,
      timeline: { ...timeline, zone: timeline.zone === undefined ? undefined : zoneNamed(timeline.zone) },
      ids: ids && TextColumn.unpacked(ids),
      carried: carried && { ...carried, cells: TextColumn.unpacked(carried.cells) },
      machines,
    },
    machines: packed.machines.map((own, index) => ({ ...own, machine: machines[index] })),
  };
}
