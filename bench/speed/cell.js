// Measures one contender at one operation on one workload, and prints the result as JSON. Each cell has a process
// to itself, so no other workload or library shapes its type feedback. To profile one:
//   node --expose-gc --single-threaded --cpu-prof bench/speed/cell.js user diff compiled [milliseconds] [scale] [samples]
import { samplesOf, workloads } from '../workloads/index.js';
import { WrongAnswer } from './check.js';
import { contendersFor } from './contenders.js';
import { prepareCalls } from './measure.js';
import { tasks } from './tasks.js';

const [workloadName, operation, name, ...numbers] = process.argv.slice(2);
const [duration = 2000, scale, count] = numbers.map(Number);
const workload = workloads[workloadName];
const contender = contendersFor(workloadName, operation)[name];
const run = await contender.load(workload);
const sampleLists = samplesOf(workloadName, scale, count);

async function checkAndMeasure() {
  const mayShare = name === 'compiled' && workload.hasUndeclared;
  // Every kind of edit is run before any is timed, as a real program meets them all.
  const jobs = [];
  for (const samples of sampleLists)
    jobs.push(await tasks[operation]({ run, samples, contender, workload, mayShare }));
  const share = (ms) => ms / Math.sqrt(jobs.length);
  const meters = jobs.map(({ calls }) =>
    prepareCalls(run, calls, share(duration) * (workload.patience ?? 1)),
  );
  async function time(ms) {
    const times = [];
    for (const meter of meters) times.push(await meter.time(ms / jobs.length));
    return times;
  }
  const figures = {
    ns: await time(duration / 4),
    bytes: jobs.length > 1 ? undefined : meters[0].allocation(),
  };
  for (const { verify } of jobs) verify?.();
  // A parent that forked this process asks for more timings, in turn with other cells.
  process.on('message', async (ms) => process.send(await time(ms)));
  return { ...figures, note: jobs[0].note, patchBytes: jobs[0].patchBytes };
}

const result = await checkAndMeasure().catch((error) => ({
  wrong: error instanceof WrongAnswer ? error.message : `throws ${String(error).split('\n')[0]}`,
}));
if (process.send) process.send(result);
else console.log(JSON.stringify(result));
