import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { builtCommand } from '../../support/built.ts';

/** Starts `moore serve` on a free port, and gives the addresses that it prints. `events` grows as it prints more. */
export async function serve(cwd, ...args) {
  const child = spawn(process.execPath, [await builtCommand(), 'serve', '--port', '0', '--json', ...args], { cwd });
  const exited = once(child, 'exit');
  const events = [];
  let stderr = '';
  child.stderr.on('data', (text) => {
    stderr += text;
  });
  const lines = createInterface(child.stdout).on('line', (line) => events.push(JSON.parse(line)));
  await Promise.race([once(lines, 'line'), exited.then(() => Promise.reject(new Error(stderr)))]);
  return {
    ...events.shift(),
    events,
    async stop() {
      child.kill('SIGINT');
      const [exit] = await exited;
      return { exit, stderr };
    },
  };
}
