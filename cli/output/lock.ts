/**
 * Lets one writer at a time change a result folder. A writer renames its staging folder to a lock and then lists the
 * result folder. Of two that do so together, at least one sees the other's lock, withdraws its own and tries again.
 *
 * The holder changes files only by renaming them into or out of its lock. Evicting it therefore stops it, even if it
 * was merely suspended. Lock libraries such as proper-lockfile cannot stop a holder whose lock they judge stale.
 */
import { readdirSync, renameSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { evict, hasOwnerEnded, newStagingPath, phaseOf } from './staging.ts';

/** A lock is held for about a dozen renames. One that lasts this long belongs to a process that is gone or suspended. */
const STALE_MILLISECONDS = 10_000;
const MAX_BACKOFF_MILLISECONDS = 40;

/** A staging folder, whose path changes as it is renamed. */
export interface Staging {
  path: string;
}

/** Resolves when `staging` is the only lock in `folder`. Removing the staging folder releases the lock. */
export async function lock(folder: string, staging: Staging): Promise<void> {
  const rename = (path: string): void => {
    renameSync(staging.path, path);
    staging.path = path;
  };
  // Timed here and not by the files' dates, as computers that share a disk may disagree about the time.
  const firstSeenAt = new Map<string, number>();
  for (;;) {
    rename(newStagingPath(folder, 'lock'));
    const others = readdirSync(folder).filter((name) => phaseOf(name) === 'lock' && name !== basename(staging.path));
    if (others.length === 0) return;
    rename(newStagingPath(folder, 'staging'));
    for (const name of others) {
      const seenAt = firstSeenAt.get(name) ?? performance.now();
      firstSeenAt.set(name, seenAt);
      if (hasOwnerEnded(name) || performance.now() - seenAt > STALE_MILLISECONDS) evict(folder, name);
    }
    await sleep(Math.random() * MAX_BACKOFF_MILLISECONDS);
  }
}
