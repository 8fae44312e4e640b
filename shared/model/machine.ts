import type { Calendar } from '../core/support/calendar.ts';

/** Where jobs run: one machine, or a pool of identical ones. */
export interface Machine {
  /** Absent when the jobs name no machines. */
  readonly name?: string;
  /** More than 1 for a pool. */
  readonly count: number;
  /** The point from which it is free. */
  readonly start: number;
  readonly calendar: Calendar;
  /** Whether the calendar has any closed time. */
  readonly hasShifts: boolean;
}
