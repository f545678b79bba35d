import { growthVerdict } from '../speed/scaling.js';
import { verdictsOf } from '../speed/targets.js';
import { ratio, size, time } from './units.js';

const lead = (engine) => (verdict) =>
  `${engine} is ${ratio(verdict.value)} as fast as ${verdict.against} (target ${verdict.target}x)`;

const SENTENCES = {
  compiled: lead('compiled'),
  dynamic: lead('dynamic'),
  careful: lead('dynamic'),
  limit: ({ value, target }) => `compiled takes ${ratio(value)} the hand-written time (at most ${target}x)`,
  allocation: ({ value }) => `compiled allocates ${size(value)} (target 0 B)`,
};

const sentenceOf = (verdict) => SENTENCES[verdict.kind](verdict);
export const mark = (isMet) => (isMet ? 'met   ' : 'MISSED');

function describeResult({ ns, bytes, patchBytes, note, wrong, unfinished }) {
  if (ns === undefined) return wrong ? `WRONG: ${wrong}` : unfinished;
  const remark = patchBytes ? `patch of ${size(patchBytes)}` : (note ?? '');
  return `${time(ns).padStart(9)} ${size(bytes).padStart(9)}  ${remark}`.trimEnd();
}

export function printComparison(comparison) {
  const { node, workload, operation, results } = comparison;
  console.log(`\n${workload} ${operation}, Node ${node}`);
  const entries = Object.entries(results).sort(([, a], [, b]) => (a.ns ?? 1e99) - (b.ns ?? 1e99));
  for (const [name, result] of entries) console.log(`  ${name.padEnd(28)}${describeResult(result)}`);
  for (const verdict of verdictsOf(comparison))
    console.log(`  ${mark(verdict.isMet)} ${sentenceOf(verdict)}`);
}

export function printGrowth(growth) {
  const { workload, operation, engine, small, large } = growth;
  const verdict = growthVerdict(growth);
  const failure = [small, large].find(({ ns }) => ns === undefined);
  const figures = failure
    ? describeResult(failure)
    : `${time(small.ns)} to ${time(large.ns)} (${ratio(verdict.time)}), ` +
      `${size(small.bytes)} to ${size(large.bytes)} (${ratio(verdict.memory)})`;
  console.log(`  ${mark(verdict.isMet)} ${`${workload} ${operation} ${engine}`.padEnd(34)}${figures}`);
}
