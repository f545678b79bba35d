import { REFERENCE } from '../speed/compare.js';
import { ENGINES } from '../speed/contenders.js';
import { geometricMean, isCareful, leadOf, named } from '../speed/ratios.js';
import { workloads } from '../workloads/index.js';
import { ratio, size, time } from './units.js';

const column = (text) => text.slice(0, 10).padStart(11);

function describeResult({ ns, bytes, patchBytes, note, wrong, unfinished }) {
  if (!ns) return wrong ? `WRONG: ${wrong}` : unfinished;
  const times = ns.map((each) => column(time(each))).join('');
  if (ns.length > 1) return times;
  return `${times}${column(size(bytes))}  ${patchBytes ? `patch of ${size(patchBytes)}` : (note ?? '')}`.trimEnd();
}

function describeLead(engine, { against, mean, worst }) {
  const spread = worst < mean * 0.999 ? `, and ${ratio(worst)} at its worst edit` : '';
  return `  ${engine} is ${ratio(mean)} as fast as ${against}${spread}`;
}

export function printComparison(comparison) {
  const { node, workload, operation, results } = comparison;
  const { edits = {} } = workloads[workload];
  console.log(
    `\n${`${workload} ${operation}, Node ${node}`.padEnd(32)}${Object.keys(edits).map(column).join('')}`,
  );
  const meanOf = ([, { ns = [1e99] }]) => geometricMean(ns);
  for (const [name, result] of Object.entries(results).sort((a, b) => meanOf(a) - meanOf(b)))
    console.log(`  ${name.padEnd(30)}${describeResult(result)}`);
  for (const engine of ENGINES) {
    const filters = [undefined, named(REFERENCE), ...(engine === 'dynamic' ? [isCareful] : [])];
    const leads = filters.flatMap((accepts) => leadOf(comparison, engine, accepts) ?? []);
    for (const lead of leads)
      if (lead === leads.find(({ against }) => against === lead.against))
        console.log(describeLead(engine, lead));
  }
}

export function printGrowth({ workload, operation, engine, small, large }) {
  const failure = [small, large].find(({ ns }) => !ns);
  const figures = failure
    ? describeResult(failure)
    : `${time(small.ns[0])} to ${time(large.ns[0])} (${ratio(large.ns[0] / small.ns[0])}), ` +
      `${size(small.bytes)} to ${size(large.bytes)}`;
  console.log(`  ${`${workload} ${operation} ${engine}`.padEnd(34)}${figures}`);
}
