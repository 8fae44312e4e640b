// Runs in a project that has installed the package: `moore serve`, its page and the client.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { connect } from 'moore-scheduler/client';

const serve = spawn('node_modules/.bin/moore', ['serve', '--port', '0', '--json'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
try {
  const [line] = await once(createInterface(serve.stdout), 'line', { signal: AbortSignal.timeout(60_000) });
  const { endpoint, page } = JSON.parse(line);
  assert.match(await (await fetch(page, { headers: { accept: 'text/html' } })).text(), /Content-Security-Policy/);

  const moore = await connect({ endpoint });
  await moore.submit('monday.csv', 'id,p,d\na,5,6\nb,4,8');
  const result = await moore.waitForResult('monday.csv', { timeoutSeconds: 60 });
  assert.deepEqual(
    (await result.rows('lateness')).map(({ id }) => id),
    ['a'],
  );
  moore.close();
} finally {
  serve.kill();
}
