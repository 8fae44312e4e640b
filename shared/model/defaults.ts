/** Settings that every file has, in force unless something replaces them. */
export const DEFAULT_SETTINGS = { lateJobs: 'append', timeLimit: 30 } as const;
