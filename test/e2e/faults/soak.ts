// npm run test:faults -- [uploads] [seed]
import { storm } from './storm.ts';

const [uploads = 10_000, seed = 1] = process.argv.slice(2).map(Number);
const { faults, ...figures } = await storm({ seed, uploads });
const counts = Object.fromEntries(Object.entries(faults).map(([kind, found]) => [kind, found.length]));
console.log({ uploads, seed, ...figures, faults: counts });
for (const [kind, found] of Object.entries(faults)) {
  if (found.length === 0) continue;
  console.error(kind, found.slice(0, 10));
  process.exitCode = 1;
}
