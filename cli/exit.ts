export const EXIT = { ok: 0, noSchedule: 1, usage: 2, fault: 3, interrupted: 130 } as const;

/** The command was called wrongly; the message says how to call it. */
export class UsageError extends Error {}
