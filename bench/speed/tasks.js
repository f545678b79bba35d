// A task checks a contender's answer for every sample, and gives the argument pairs to time it on.
import { parsed } from '../workloads/support.js';
import { expectSame, sharedPath, WrongAnswer } from './check.js';
import { formats } from './formats.js';

/** Times equal values, which must be walked to the end. */
function equal({ run, samples }) {
  const calls = samples.map(({ before, twin, after }) => {
    const other = twin();
    if (run(before, other) !== true) throw new WrongAnswer('calls equal values different');
    if (run(before, after) !== false) throw new WrongAnswer('misses a change');
    return [before, other];
  });
  return { calls };
}

/** `mayShare` is for the compiled clone, which carries over what the type doesn't declare. */
function clone({ run, samples, mayShare }) {
  let note;
  for (const { before } of samples) {
    const copy = run(before);
    expectSame(copy, before, 'the copy');
    const path = sharedPath(copy, before);
    if (path !== undefined && !mayShare) throw new WrongAnswer(`the copy shares ${path || 'the root'}`);
    if (path !== undefined) note ??= `shares ${path}`;
  }
  return { calls: samples.map(({ before }) => [before]), note };
}

async function diff({ run, samples, contender, workload }) {
  let patchBytes = 0;
  for (const { before, after } of samples) {
    const text = JSON.stringify(run(before, after));
    patchBytes += text.length / samples.length;
    const result = await formats[contender.format].replay(parsed(before), JSON.parse(text), workload);
    expectSame(result, after, 'its patch');
  }
  return { calls: samples.map(({ before, after }) => [before, after]), patchBytes: Math.round(patchBytes) };
}

async function withPatches({ samples, contender, workload }) {
  const make = async (a, b) => parsed(await formats[contender.format].make(a, b, workload));
  const all = [];
  for (const { before, after } of samples)
    all.push({ before, after, forward: await make(before, after), back: await make(after, before) });
  return all;
}

/** Each target gets a patch and later its reverse, so that nothing is copied while the clock runs. */
async function apply(setup) {
  const { run, contender } = setup;
  if (contender.copies) return patched(setup);
  const cases = (await withPatches(setup)).map((each) => ({ ...each, target: parsed(each.before) }));
  function verify() {
    for (const { target, before, after, forward, back } of cases) {
      run(target, forward);
      expectSame(target, after, 'the target');
      run(target, back);
      expectSame(target, before, 'the restored target');
    }
  }
  verify();
  const calls = ['forward', 'back'].flatMap((way) => cases.map((each) => [each.target, each[way]]));
  return { calls, verify };
}

async function patched(setup) {
  const cases = await withPatches(setup);
  for (const { before, after, forward } of cases) {
    const original = JSON.stringify(before);
    expectSame(setup.run(before, forward), after, 'the result');
    if (JSON.stringify(before) !== original) throw new WrongAnswer('changes its input');
  }
  return { calls: cases.map(({ before, forward }) => [before, forward]) };
}

export const tasks = { equal, clone, diff, apply, patched };
