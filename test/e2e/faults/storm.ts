import { setTimeout as sleep } from 'node:timers/promises';
import { emulatorClients } from '../../../cli/embedded/emulator.ts';
import { runNight, stepInvoker } from '../../../cli/embedded/night.ts';
import { pollOnce } from '../../../cli/embedded/poller.ts';
import { consumerFor } from '../../../cli/embedded/stack.ts';
import { redriveDeadLetters } from '../../../functions/queue/redrive.ts';
import { listObjects } from '../../../functions/store/s3.ts';
import { isJobFileKey } from '../../../shared/model/keys.ts';
import { startFlakyProxy } from '../../functions/flaky-proxy.ts';
import { withObstacles } from '../../functions/obstacles.ts';
import { digestOf, drain, night, startStack, subscribe, tonight } from '../../functions/support.ts';
import { laterNights } from './aftermath.ts';
import { audit } from './audit.ts';
import { unreliableCourier } from './courier.ts';
import { faultyPipeline } from './faulty-pipeline.ts';
import { laneReferee } from './lane-referee.ts';
import { seededRandom } from './random.ts';
import { refereeFor } from './referee.ts';
import { uploaderFor } from './uploader.ts';

const NETWORK_FAULTS = { silence: 'unansweredCalls', broken: 'brokenBodies', frozen: 'frozenBodies' };
const SILENCE_MILLISECONDS = 200;
const WORKERS = ['light', 'light', 'light', 'light', 'heavy', 'heavy', 'lightDeadLetters', 'heavyDeadLetters'];

/**
 * Uploads while everything goes wrong, then lets the faults end, redrives, runs the night and audits.
 * The seed fixes the uploads and the stream of fault draws; which call meets which draw also depends on timing.
 */
export async function storm({ seed, uploads }) {
  const random = seededRandom(seed);
  const injected = {};
  const count = (fault) => {
    injected[fault] = (injected[fault] ?? 0) + 1;
    return true;
  };
  const plain = await startStack();
  const network = await flakyReads(plain, random, count);
  const stack = { ...plain, s3: withObstacles(plain.s3) };
  try {
    const takeEvents = await subscribe(stack, 'subscriber');
    const courier = await unreliableCourier(stack, random, count);
    const uploader = uploaderFor(stack, seededRandom(seed + 1), count);
    const referee = refereeFor(stack.s3.over(network), (etag) => uploader.numbers.get(etag));
    const lanes = laneReferee(stack.config);
    const faulty = () => faultyPipeline(stack, referee, random, count);

    const brokenSteps = ['sweep', 'wait'];
    const spoiltNights = [];
    let isUploading = true;
    let lastActive = 0;
    let busy = 0;
    let received = 0;
    const workers = WORKERS.map(async (name) => {
      const queue = stack.queues[name];
      const invoke = async (event, context) => {
        const { pipeline, invocation } = faulty();
        busy++;
        if (name === 'light') received += event.Records.filter(isFreshNotification).length;
        const run = (clients) => consumerFor(clients, queue.spec.consumer)(event, context);
        const response = await (name === 'light' ? lanes.watch(event, { pipeline, invocation }, run) : run(pipeline));
        busy--;
        lastActive = Date.now();
        // The poller's own retry stands in for the visibility timeout.
        if (invocation.isKilled) throw new Error('Killed');
        return response;
      };
      while (isUploading || busy > 0 || Date.now() - lastActive < 300) {
        if ((await pollOnce(stack.sqs, queue, queue.spec, invoke)) === 0) await sleep(name === 'light' ? 50 : 250);
      }
    });
    for (let number = 1; number <= uploads; number++) {
      await uploader.next(number);
      moveObstacles(stack.s3, uploader, number, count);
      if (number % 3 === 0) await courier.deliver(0.7);
      // Keeps the uploads in step with the workers, so that overwrites land on files in flight.
      while (courier.sent - received > 10) await sleep(5);
      if (number % 50 === 20 && count('deadConnections')) network.killConnections();
      if (number % Math.floor(uploads / 3) === 0) {
        spoiltNights.push(...(await faultyNight(stack, faulty, count, brokenSteps.shift())));
      }
    }
    await courier.deliver(1);
    lastActive = Date.now();
    isUploading = false;
    await Promise.all(workers);

    clearObstacles(stack.s3.obstacles);
    await drain(stack);
    const redriven = (await redriveDeadLetters(stack)).length;
    await night(stack);
    const faults = await audit(stack, uploader, await takeEvents());
    const violations = [...referee.violations, ...lanes.violations()];
    spoiltNights.push(...(await laterNights(stack, uploader, count)));
    return { keys: uploader.latest.size, redriven, injected, faults: { ...faults, violations, spoiltNights } };
  } finally {
    network.close();
    await stack.close();
  }
}

function isFreshNotification({ body, attributes }) {
  return body.includes('"Records"') && attributes.ApproximateReceiveCount === '1';
}

/** Reads go through real connections that fail. Writes do not, as the referee must see each one take effect. */
async function flakyReads(stack, random, count) {
  const proxy = await startFlakyProxy(stack.endpoint, ({ url }) => {
    // Every try is slower than an ordinary call's last may be.
    if (/^.jobs.\?.*list-type/.test(url) && count('slowListings')) return 10 * SILENCE_MILLISECONDS;
    const fault = random.chance(0.02) ? Object.keys(NETWORK_FAULTS)[random.below(3)] : undefined;
    return fault && count(NETWORK_FAULTS[fault]) && fault;
  });
  const { s3 } = emulatorClients(proxy.endpoint, SILENCE_MILLISECONDS);
  const isRead = (command) => /^(Get|Head|List)/.test(command.constructor.name);
  return { ...proxy, send: (command) => (isRead(command) ? s3 : stack.s3).send(command) };
}

/** A nightly run among the faults. As in the state machine, a step that fails is tried again. One may fail for good. */
async function faultyNight(stack, faulty, count, brokenStep) {
  const invoke = async (step, state, triesLeft = 6) => {
    if (step === brokenStep && state.part === 0 && count('failedParts')) throw new Error('Broken');
    return stepInvoker(faulty().pipeline)(step, state).catch((error) => {
      if (triesLeft === 0) throw error;
      return count('failedSteps') && invoke(step, state, triesLeft - 1);
    });
  };
  const state = await runNight(invoke, tonight(), async () => undefined).catch(() => void count('failedNights'));
  return state === undefined ? [] : digestProblems(stack, state);
}

/** Whatever failed, a digest that was written names every job file once, and its totals agree with its rows. */
async function digestProblems(stack, state) {
  const { files, totals } = await digestOf(stack, state);
  const listed = files.map(({ key }) => key);
  const stored = (await Array.fromAsync(listObjects(stack.s3, stack.config.jobsBucket, ''))).map(({ Key }) => Key);
  const isWhole = String(listed.toSorted()) === String(stored.filter(isJobFileKey).sort());
  const missing = files.filter(({ status }) => status === 'missing').length;
  return isWhole && totals.byStatus.missing === missing ? [] : [`${state.digestKey} does not match the bucket`];
}

/** Now and then, a summary or a folder's settings cannot be read for a while. */
function moveObstacles({ obstacles }, { latest }, number, count) {
  const kind = number % 60 < 30 ? 'denied' : 'archived';
  if (number % 30 === 10 && count(`${kind}Objects`)) {
    obstacles.set('plant+b/_settings.json', kind).set(`${[...latest.keys()].at(-1)}/summary.json`, kind);
  }
  if (number % 30 === 16) clearObstacles(obstacles);
}

function clearObstacles(obstacles) {
  for (const key of obstacles.keys())
    if (key.endsWith('.json') && obstacles.get(key) !== 'encrypted') obstacles.delete(key);
}
