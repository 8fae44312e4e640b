import { createHash } from 'node:crypto';
import { DeleteObjectCommand } from '@aws-sdk/client-s3';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { upload } from '../../functions/support.ts';

const FOLDERS = ['', 'plant a/', 'plant+b/é/', 'nightly/', 'replanned/'];
const REPLAN = { origin: 'replanned/_settings.json', json: '{"replan": true, "keepPromises": true, "freeze": 3}' };
/** Encrypted, so that each upload of it has a new ETag. */
const SETTINGS_KEY = `${FOLDERS[1]}_settings.json`;

export function uploaderFor(stack, random, count) {
  const { obstacles } = stack.s3;
  const keys = [];
  const latest = new Map();
  const numbers = new Map();
  const deleted = new Set();
  let json = '';
  obstacles.set(SETTINGS_KEY, 'encrypted');

  const pickKey = (number) => {
    if (keys.length > 0 && random.chance(0.6) && count('overwrites'))
      return keys.at(-1 - random.below(Math.min(3, keys.length)));
    keys.push(number % 100 === 1 ? `poison-${number}.csv` : `${FOLDERS[random.below(FOLDERS.length)]}${number}.csv`);
    return keys.at(-1);
  };
  const bodyFor = (number, key) => {
    const isDated = key.startsWith('nightly/') && count('datedNightlyFiles');
    const rows = Array.from({ length: 1 + random.below(6) }, (_, job) => {
      const [length, due] = [random.below(9), random.below(25)];
      // A job that is replanned must be in several uploads, and each upload must still differ from all others.
      const id = key.startsWith('replanned/') && job > 0 && count('replannedJobs') ? `j${job}` : `u${number}-${job}`;
      return `${id},${isDated ? `${length}h,${2020 + due}-03-01` : `${length},${due}`}\n`;
    });
    return `id,p,d\n${rows.join('')}${random.chance(0.1) ? 'bad,soon,1\n' : ''}`;
  };
  return {
    latest,
    numbers,
    deleted,
    settingsFor(key) {
      if (key.startsWith('replanned/')) return [REPLAN];
      return json && key.startsWith(FOLDERS[1]) ? [{ origin: SETTINGS_KEY, json }] : [];
    },
    repeatSettings: () => count('repeatedSettings') && upload(stack, SETTINGS_KEY, json),
    async next(number) {
      if (number === 1) await upload(stack, REPLAN.origin, REPLAN.json);
      const key = pickKey(number);
      const body = bodyFor(number, key);
      const etag = `"${createHash('md5').update(body).digest('hex')}"`;
      numbers.set(etag, number);
      latest.set(key, { body, etag });
      await upload(stack, key, body);
      if (random.chance(0.03) && !key.startsWith('poison') && count('deletions')) {
        await stack.s3.send(new DeleteObjectCommand({ Bucket: stack.config.jobsBucket, Key: key }));
        latest.delete(key);
        deleted.add(key);
      } else if (number % 20 === 3 && !key.startsWith('poison') && count('archivedJobFiles'))
        obstacles.set(key, 'archived');
      if (random.chance(0.05) && count('forcedSolves')) {
        const MessageBody = JSON.stringify({ key, force: true });
        await stack.sqs.send(new SendMessageCommand({ QueueUrl: stack.config.lightQueueUrl, MessageBody }));
      }
      if (number % 25 === 0 && count('settingsChanges')) {
        json = JSON.stringify({ start: number / 1000, outputs: number % 50 ? undefined : ['schedule'] });
        await upload(stack, SETTINGS_KEY, json);
      } else if (json && number % 25 === 12) await this.repeatSettings();
    },
  };
}
