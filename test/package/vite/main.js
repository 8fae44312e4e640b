import { schedule, scheduleAsync, solveFile } from 'moore-scheduler';

async function answers() {
  const zipped = new Blob(['id;p;d\na;5;6\nb;4;8']).stream().pipeThrough(new CompressionStream('gzip'));
  const { summary, files } = await solveFile(await new Response(zipped).arrayBuffer(), {
    settings: { workbook: true },
  });
  const jobs = Array.from({ length: 3000 }, (_, id) => ({
    processingTime: 1 + (id % 7),
    dueDate: 3 * id,
    weight: 1 + (id % 5),
  }));
  return {
    lateJobs: summary.lateJobs,
    filesWritten: files.filter((file) => new Blob([...file.chunks()]).size > 0).length,
    threadAgrees: (await scheduleAsync(jobs)).lateWeight === schedule(jobs).lateWeight,
  };
}

globalThis.answers = answers();
