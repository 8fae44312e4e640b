export { MooreScheduler } from './moore-scheduler.ts';
export type { LaneProps, MooreSchedulerProps, NightlyProps } from './props.ts';
