import { runNight, stepInvoker } from '../../../cli/embedded/night.ts';
import { listStatuses } from '../../../functions/store/status.ts';
import { digestOf, drain, night, tonight, upload, WORKED_EXAMPLE } from '../../functions/support.ts';

/** Three more nights on the audited bucket, each with something that must not spoil it. Gives what did. */
export async function laterNights(stack, { latest, repeatSettings }, count) {
  const { obstacles } = stack.s3;
  const problems = [];
  const expectThat = (holds, claim) => holds || problems.push(claim);
  const summaries = async () => (await Array.fromAsync(listStatuses(stack))).map(({ summary }) => summary);

  await repeatSettings();
  const quiet = await night(stack);
  const { totals, changes } = await digestOf(stack, quiet);
  expectThat(quiet.enqueued === 0, `identical settings had ${quiet.enqueued} files solved again`);
  expectThat(totals.files === latest.size && changes.largest.length === 0, 'the digest of a quiet night differs');

  const before = await summaries();
  await night(stack, { request: { force: true } });
  for (const [index, { source, run }] of (await summaries()).entries()) {
    const added = obstacles.get(source.key) === 'archived' ? 0 : 1;
    expectThat(run.revision === before[index].run.revision + added, `${source.key} was not forced exactly once`);
  }

  const keys = [...latest.keys()];
  const refused = keys.filter((key, index) => key.startsWith('plant+b/') || index === 0);
  await upload(stack, 'plant+b/_settings.json', '{}');
  obstacles.set('plant+b/_settings.json', 'archived').set(`${keys[0]}/summary.json`, 'denied');
  await upload(stack, 'nightly/last.csv', WORKED_EXAMPLE);
  const busy = await runNight(stepInvoker(stack), tonight(), async () => {
    await upload(stack, 'nightly/last.csv', `${WORKED_EXAMPLE}5,1,1\n`);
    await drain(stack);
    await upload(stack, 'nightly/last.csv', `${WORKED_EXAMPLE}6,1,1\n`);
    await upload(stack, 'nightly/during.csv', WORKED_EXAMPLE);
    count('uploadsDuringRun');
  });
  const { byStatus } = (await digestOf(stack, busy)).totals;
  expectThat(byStatus.unreadable === refused.length, `${byStatus.unreadable} files unreadable, not ${refused.length}`);
  expectThat(byStatus.missing === 0 && !busy.timedOut, 'an upload during the run made the digest incomplete');
  return problems;
}
