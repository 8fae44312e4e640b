import fc from 'fast-check';

export const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

export const machineCounts = fc.constantFrom(1, 1, 2);

/** A few jobs with any mix of features. Half of the lists have no release dates, as those take another method. */
export const anyJobs = fc.noBias(
  fc.boolean().chain((hasReleases) =>
    fc.array(
      fc.record({
        processingTime: fc.nat(7),
        dueDate: fc.integer({ min: -1, max: 14 }),
        weight: maybe(fc.nat(5)),
        required: fc.constantFrom(false, false, false, false, false, true),
        latestDate: maybe(fc.nat(20)),
        ...(hasReleases && { releaseDate: fc.nat(6) }),
      }),
      { minLength: 2, maxLength: 5 },
    ),
  ),
);
