/** All that can be tuned in the annealer. Shares and chances are between 0 and 1. */
export const TUNING = {
  cooling: {
    /**
     * Temperatures are shares of what an average job's time is worth. They are this low because a good schedule leaves
     * only a few ticks unused, and a warmer search loses more than it can win back.
     */
    firstTemperature: 0.015,
    lastTemperature: 0.001,
    stages: 100,
  },
  /** Work costs this share of a tick's value, so that of equally heavy schedules the search leans to the roomier. */
  workCost: 0.1,
  /** In a replan. Shares of what an average job's time is worth, like the temperatures. */
  disruption: {
    /** Above the temperatures, so that a job leaves its machine only to make room, and is drawn back as it cools. */
    costAMove: 0.05,
    movesATurnLate: 15,
    /** The chance that a job which has left its machine is offered that one. */
    chanceOfReturn: 0.5,
  },
  timeWarp: {
    /** The penalty moves by this factor each stage, to keep the schedule feasible for this share of the moves. */
    penaltyStep: 1.2,
    feasibleShare: 0.6,
    /** Where deadlines are tight, time warp may never go away again. The search then restarts from its best. */
    maxInfeasibleStages: 4,
    penaltyOnRestart: 2,
  },
  chances: {
    /** Making a job late seldom pays by itself. Bringing one on time is how the search gains. */
    makeLate: 0.05,
    makeOnTime: 0.6,
    /** Machines seldom line up well enough to exchange their tails. */
    tailExchange: 0.1,
    /** A good schedule has no gaps, so most moves must eject another job. */
    ejection: 0.75,
    /** Ejecting a neighbour shifts few jobs, and so is likelier to succeed; a far one offers more choice. */
    neighbour: 0.4,
    /** With release dates, the place that a job has left is the likeliest to have room for the one that it ejects. */
    swap: 0.7,
    /** Where few jobs have release dates, as with pins, the others still do best in order of urgency. */
    byUrgency: 0.8,
  },
  /** The places on either side that count as neighbours. */
  neighbourhood: 3,
  /** What a move costs apart from the places that it looks at. */
  stepsAMove: 40,
  slices: {
    /** A move costs time in proportion to its machine's jobs, so a longer schedule is annealed a slice at a time. */
    maxJobsAMachine: 400,
    /** With many machines, a slice that long would take too many moves to cool. */
    maxJobs: 1500,
    /** But a machine needs a few jobs to have anything to trade. */
    minJobsAMachine: 8,
    /** A late job that waits for its deadline can only be saved in a slice that reaches back to its due date. */
    maxJobsWithDeadlines: 4000,
  },
  /** A tick's value is that of the late jobs at this quantile of weight a tick: the best that still do not fit. */
  marginalQuantile: 0.9,
} as const;
