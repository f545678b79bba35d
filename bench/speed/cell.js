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
const samples = samplesOf(workloadName, scale, count);

async function checkAndMeasure() {
  const mayShare = name === 'compiled' && workload.hasUndeclared;
  const { calls, verify, ...facts } = await tasks[operation]({ run, samples, contender, workload, mayShare });
  const { time, allocation } = prepareCalls(run, calls, duration * (workload.patience ?? 1));
  const figures = { ns: await time(duration / 4), bytes: allocation() };
  verify?.();
  // A parent that forked this process asks for more timings, in turn with other cells.
  process.on('message', async (ms) => process.send(await time(ms)));
  return { ...figures, ...facts };
}

const result = await checkAndMeasure().catch((error) => ({
  wrong: error instanceof WrongAnswer ? error.message : `throws ${String(error).split('\n')[0]}`,
}));
if (process.send) process.send(result);
else console.log(JSON.stringify(result));
