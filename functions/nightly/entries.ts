import { type DigestEntry, digestEntry } from '../../shared/results/digest/digest.ts';
import type { StoreConfig } from '../runtime/config.ts';
import { resultFolder } from '../store/layout.ts';
import type { CommittedSummary, DeadLetter, FileStatus } from '../store/records.ts';

export function answeredEntry({ resultsPrefix }: StoreConfig, summary: CommittedSummary): DigestEntry {
  const { key } = summary.source;
  return digestEntry(key, summary, resultFolder(resultsPrefix, key).slice(resultsPrefix.length));
}

export function deadLetterEntry({ key, at }: DeadLetter): DigestEntry {
  return { key, status: 'dead-lettered', problem: `A fault of the system stopped every try, the last at ${at}.` };
}

export function changedEntry(key: string): DigestEntry {
  return { key, status: 'changed', problem: 'It, or its settings, changed during the run.' };
}

export function uncheckedEntry(key: string): DigestEntry {
  const problem = 'A fault of the system kept the run from checking it. Once that is mended, start the run again.';
  return { key, status: 'missing', problem };
}

/** An outdated result's figures are left out, so that nobody takes them for tonight's. */
export function unansweredEntry({ key, state, deadLetter, problem }: FileStatus): DigestEntry {
  if (state === 'unreadable') return { key, status: 'unreadable', problem };
  if (deadLetter) return deadLetterEntry(deadLetter);
  if (state === 'current') return { key, status: 'missing', problem: 'It has not been solved again yet.' };
  const lack = state === 'stale' ? 'Its result is for an earlier upload or other settings.' : 'It has no result yet.';
  return { key, status: 'missing', problem: lack };
}
