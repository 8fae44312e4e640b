// Every solver, for the thread at hand. Most files need Moore's rule alone, so `solveSource` loads this on demand.
import { endOfShare, type Searching } from './rounds.ts';
import { searchHere } from './search.ts';

export { needsSearch, solve } from '../core/solve.ts';

export function runBlocking<Result>(searching: Searching<Result>): Result {
  let step = searching.next();
  while (!step.done) {
    const { problems, stopAt, memoryBytes, skipAfter } = step.value;
    step = searching.next(
      problems.map((problem, done) =>
        searchHere({ problem, memoryBytes, skipAfter, stopAt: endOfShare(stopAt, problems.length - done) }),
      ),
    );
  }
  return step.value;
}
