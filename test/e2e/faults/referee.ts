/**
 * Watches the handlers' writes as they happen. The nightly run would repair a result that went back in time, so a
 * check at the end alone could not see one.
 */
export function refereeFor(s3, uploadNumberOf) {
  const violations = [];
  const current = new Map();
  const stored = new Map();
  const turns = new Map();

  async function commit(command) {
    const response = await s3.send(command);
    const { Key, Body } = command.input;
    const folder = Key.slice(0, -'summary.json'.length);
    const summary = JSON.parse(Body);
    const next = {
      upload: uploadNumberOf(summary.source.etag),
      // Only a number comes from the settings. A date is a run's start.
      start: Number(summary.settings?.start),
      files: Object.values(summary.files).map((path) => folder + path),
      input: summary.run.input,
      schedule: stored.get(folder + summary.files.schedule),
      previous: stored.get(folder + summary.files.previous),
    };
    const before = current.get(folder);
    if (before?.upload > next.upload) violations.push(`${Key}: upload ${next.upload} replaced ${before.upload}`);
    if (before?.start > next.start) violations.push(`${Key}: older settings replaced newer ones`);
    if (!next.files.every((file) => stored.has(file))) violations.push(`${Key}: points to a missing file`);
    const isNewUpload = before?.input !== next.input;
    const previous = (isNewUpload ? before?.schedule : undefined) ?? before?.previous;
    if (folder.startsWith('replanned/') && next.previous !== previous)
      violations.push(`${Key}: has the wrong previous plan`);
    current.set(folder, next);
    return response;
  }

  async function send(command) {
    const name = command.constructor.name;
    const { Key } = command.input;
    if (name === 'PutObjectCommand' && Key.endsWith('/summary.json')) {
      // One at a time for a key, so that the order seen here is the store's.
      const turn = (turns.get(Key) ?? Promise.resolve()).then(() => commit(command));
      turns.set(
        Key,
        turn.catch(() => {}),
      );
      return turn;
    }
    if (name === 'DeleteObjectCommand') {
      const folder = Key.slice(0, Key.lastIndexOf('runs/'));
      await turns.get(`${folder}summary.json`);
      if (current.get(folder)?.files.includes(Key)) violations.push(`${Key}: deleted while current`);
      stored.delete(Key);
    }
    const response = await s3.send(command);
    if (name === 'PutObjectCommand')
      stored.set(Key, Key.startsWith('replanned/') ? Buffer.from(command.input.Body).toString() : '');
    return response;
  }
  return { send, violations };
}
