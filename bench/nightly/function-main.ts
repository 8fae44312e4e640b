// function-main.ts BUNDLE NAME: invokes a bundled handler for each message, as Lambda would, and reports what it has used.
import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { lambdaContext } from '../../cli/embedded/context.ts';
import type { FunctionName } from '../../functions/deployment.ts';

const [bundle, name] = process.argv.slice(2);
const { handler } = await import(pathToFileURL(bundle).href);
const atStart = process.cpuUsage();

process.on('message', async (event) => {
  const result = await handler(event, lambdaContext(name as FunctionName));
  const { user, system } = process.cpuUsage(atStart);
  // On Linux, maxRSS starts from the size of the parent.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peakKb = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  process.send({ result, cpuMs: (user + system) / 1000, peakKb });
});
process.send('ready');
