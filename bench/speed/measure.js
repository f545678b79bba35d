import { GCProfiler, getHeapStatistics } from 'node:v8';
import { do_not_optimize, measure } from '../peers/mitata.js';

/** A sample is long enough to hide the clock's cost. */
const SAMPLE_MS = 2;
const CLOCK_STEP_MS = 0.001;

/** A function that makes every call, `laps` times over. Each result is stored, so none can be optimised away. */
function looper(run, calls) {
  const firsts = calls.map(([first]) => first);
  const seconds = calls.map(([, second]) => second);
  if (calls[0].length === 1)
    return (laps) => {
      for (let lap = 0; lap < laps; lap++)
        for (let index = 0; index < firsts.length; index++) do_not_optimize(run(firsts[index]));
    };
  return (laps) => {
    for (let lap = 0; lap < laps; lap++)
      for (let index = 0; index < firsts.length; index++) do_not_optimize(run(firsts[index], seconds[index]));
  };
}

/** CPU time, which other processes don't add to. V8 runs on one thread here, so collections are all counted. */
function cpuMs() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Gives the milliseconds of the fastest lap, once the laps since the last gain in speed add up to `duration`.
 * They are counted at that speed, so that time spent in the optimiser doesn't shorten the wait.
 */
function warmUp(loop, duration) {
  let lapMs = Infinity;
  let lastGainMs = Infinity;
  for (let steadyLaps = 0; steadyLaps === 0 || steadyLaps * lapMs < duration;) {
    const laps = Math.ceil(SAMPLE_MS / lapMs) || 1;
    const start = cpuMs();
    loop(laps);
    lapMs = Math.min(lapMs, Math.max(cpuMs() - start, CLOCK_STEP_MS) / laps);
    steadyLaps += laps;
    if (lapMs < lastGainMs * 0.9 && lapMs < duration) [lastGainMs, steadyLaps] = [lapMs, 0];
  }
  return lapMs;
}

/** The bytes that `work` allocates: the growth of the heap and of array buffers between collections. */
function allocatedBy(work) {
  const read = () => {
    const { used_heap_size: usedHeapSize, external_memory: externalMemory } = getHeapStatistics();
    return { usedHeapSize, externalMemory };
  };
  const profiler = new GCProfiler();
  profiler.start();
  const first = read();
  work();
  const last = read();
  const pauses = profiler.stop().statistics;
  const starts = [first, ...pauses.map(({ afterGC }) => afterGC.heapStatistics)];
  const ends = [...pauses.map(({ beforeGC }) => beforeGC.heapStatistics), last];
  const growth = (index, field) => Math.max(0, ends[index][field] - starts[index][field]);
  return starts.reduce(
    (sum, _, index) => sum + growth(index, 'usedHeapSize') + growth(index, 'externalMemory'),
    0,
  );
}

/** The bytes that each further lap allocates. The least of three leaves out the optimiser's own work. */
function allocationOf(loop, lapMs) {
  const laps = Math.ceil(SAMPLE_MS / lapMs);
  const least = (tries, count) =>
    Math.min(...Array.from({ length: tries }, () => allocatedBy(() => loop(count))));
  // Measuring allocates too, and settles at a constant after some rounds.
  least(20, 0);
  const tries = lapMs > 20 ? 1 : 3;
  return Math.max(0, least(tries, 1 + laps) - least(tries, 1)) / laps;
}

/**
 * Warms the calls up for `duration` ms or more. `time` then gives the nanoseconds per call of the fastest sample,
 * since a busy neighbour on the same core can double the median. `allocation` gives the bytes per call.
 */
export function prepareCalls(run, calls, duration) {
  const loop = looper(run, calls);
  globalThis.gc();
  const lapMs = warmUp(loop, duration);
  const laps = Math.ceil(SAMPLE_MS / lapMs);
  async function time(ms) {
    const { min } = await measure(() => loop(laps), {
      min_cpu_time: ms * 1e6,
      min_samples: lapMs > ms ? 1 : 2,
      // The loop does its own batching.
      warmup_threshold: 0,
      gc: false,
      now: () => cpuMs() * 1e6,
    });
    return min / laps / calls.length;
  }
  return { time, allocation: () => Math.round(allocationOf(loop, lapMs) / calls.length) };
}
