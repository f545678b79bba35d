// The tables of the manual, as Markdown. Each takes the saved results, with the bundle `sizes` added.
import { REFERENCE } from '../speed/compare.js';
import { OPERATIONS } from '../speed/contenders.js';
import { isCareful, leadOf, named } from '../speed/ratios.js';
import { COMPARED, HEADLINES, workloads } from '../workloads/index.js';
import { ratio, size } from './units.js';

const table = (header, rows) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const find = ({ comparisons }, workload, operation) =>
  comparisons.find((each) => each.workload === workload && each.operation === operation);

/** A ratio, and in brackets that of the worst edit, where there are several. */
function leadText(comparison, engine, accepts) {
  const lead = comparison && leadOf(comparison, engine, accepts);
  if (!lead) return '';
  return comparison.results[engine].ns.length > 1
    ? `${ratio(lead.mean)} (${ratio(lead.worst)})`
    : ratio(lead.mean);
}

function headline(results) {
  const rows = HEADLINES.map((workload) => [
    workloads[workload].title,
    ...OPERATIONS.map((operation) => leadText(find(results, workload, operation), 'compiled')),
  ]);
  return table(['Compiled', ...OPERATIONS.map((operation) => `\`${operation}\``)], rows);
}

const AGAINST_CAREFUL = ['Dynamic, against peers that track cycles', 'dynamic', isCareful];
const AGAINST_REFERENCE = [`Compiled, against ${REFERENCE}`, 'compiled', named(REFERENCE)];
const EXTRA_COLUMNS = { equal: [AGAINST_CAREFUL], clone: [AGAINST_CAREFUL], apply: [AGAINST_REFERENCE] };

function job(results, operation) {
  const columns = [['Compiled', 'compiled'], ['Dynamic', 'dynamic'], ...(EXTRA_COLUMNS[operation] ?? [])];
  const rows = COMPARED.flatMap((workload) => find(results, workload, operation) ?? []).map((comparison) => [
    workloads[comparison.workload].title,
    leadOf(comparison, 'compiled').against,
    ...columns.map(([, engine, accepts]) => leadText(comparison, engine, accepts)),
  ]);
  return table(['Workload', 'Fastest peer', ...columns.map(([title]) => title)], rows);
}

function machine({ run }) {
  return `Measured on ${run.date} with Node ${run.node}, on ${run.cores} cores of an ${run.cpu}.`;
}

function bundles({ sizes }) {
  return table(
    ['Bundle', 'Size'],
    sizes.bundles.map(({ name, gzipped }) => [name, size(gzipped)]),
  );
}

/** What goes between `<!-- bench:name -->` and `<!-- /bench -->`. */
export const sections = {
  headline,
  machine,
  bundles,
  ...Object.fromEntries(OPERATIONS.map((operation) => [operation, (results) => job(results, operation)])),
};
