// The tables of docs/performance.md, as Markdown. Each takes the saved results, with the bundle `sizes` added.
import { ENGINES, OPERATIONS, UNCHECKED, YARDSTICKS } from '../speed/contenders.js';
import { growthVerdict } from '../speed/scaling.js';
import { fastestPeer, verdictsOf } from '../speed/targets.js';
import { COMPARED, workloads } from '../workloads/index.js';
import { ratio, size, time } from './units.js';

const NONE = '–';
const code = (text) => `\`${text}\``;
const titleOf = (workload) => workloads[workload].title;
const unique = (list) => [...new Set(list)];
const flagged = (text, isMet) => (isMet ? text : `**${text} ✗**`);
const bytes = (count) => `${count.toLocaleString('en')} B`;

export const nodesOf = ({ comparisons }) => unique(comparisons.map(({ node }) => node));
export const nodeName = (version) => `Node ${parseInt(version)}`;

function table(head, rows) {
  if (!rows.length) return 'None.';
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const find = (list, wanted) =>
  list.find((item) => Object.entries(wanted).every(([key, is]) => item[key] === is));

/** The contenders' results in one cell of a table. There are none if the run didn't reach it. */
const resultsAt = ({ comparisons }, cell) => find(comparisons, cell)?.results ?? {};

export const verdictAt = (results, kind, cell) =>
  find(verdictsOf({ ...cell, results: resultsAt(results, cell) }), { kind });

/** A table with a column for each operation, and a row for each workload on each Node. */
function grid(results, names, cellOf) {
  const rows = names.flatMap((workload) =>
    nodesOf(results).map((node, index) => [
      index ? '' : titleOf(workload),
      parseInt(node),
      ...OPERATIONS.map((operation) => cellOf({ node, workload, operation })),
    ]),
  );
  return table(['Workload', 'Node', ...OPERATIONS.map(code)], rows);
}

const ratios =
  (kind, names = COMPARED) =>
  (results) =>
    grid(results, names, (cell) => {
      const verdict = verdictAt(results, kind, cell);
      if (!verdict) return NONE;
      const { value, isMet, target } = verdict;
      return flagged(ratio(value), isMet) + (kind === 'compiled' && target > 1 ? ` (${target}x)` : '');
    });

function machine(results) {
  const { date, cpu, cores, memoryGB, platform, load, quick, minutes, versions } = results.run;
  const { node24: _node, typescript: _typescript, mitata, ...peers } = versions;
  const list = Object.entries(peers).map((entry) => entry.join(' '));
  const isRough = quick || load > cores;
  return [
    `Measured on ${date} with Node ${nodesOf(results).join(' and ')} and mitata ${mitata}, on ${cpu} (${cores} cores,`,
    `${memoryGB} GB, ${platform}). The run took ${minutes} minutes, at a mean load of ${load}.`,
    ...(isRough
      ? [`**${quick ? 'It was a quick run' : 'The machine was busy'}, so the times are rough.**`]
      : []),
    `\nThe peers: ${list.join(', ')}, and Node's \`structuredClone\`.`,
  ].join('\n');
}

/** How many times as fast as the fastest peer the routines without any check are. */
function unchecked(results) {
  return grid(results, ['user'], (cell) => {
    const all = resultsAt(results, cell);
    return all[UNCHECKED]?.ns ? ratio(fastestPeer(all, cell.operation).ns / all[UNCHECKED].ns) : NONE;
  });
}

function allocation(results) {
  return grid(results, COMPARED, (cell) => {
    const all = resultsAt(results, cell);
    const figures = [all.compiled, all.dynamic, fastestPeer(all, cell.operation)];
    const text = figures.map((result) => (result?.ns ? size(result.bytes) : NONE)).join(' / ');
    return flagged(text, verdictAt(results, 'allocation', cell)?.isMet ?? true);
  });
}

/** Every peer that is faster than an engine, with how many times as fast it is. */
const peerWins = (engine) => (results) => {
  const winners = (cells) =>
    Object.entries(cells)
      .filter(([name, { ns }]) => ![...ENGINES, ...YARDSTICKS].includes(name) && ns < cells[engine].ns)
      .sort(([, a], [, b]) => a.ns - b.ns)
      .map(([name, { ns }]) => `${name} ${ratio(cells[engine].ns / ns)}`)
      .join(', ');
  const rows = COMPARED.flatMap((workload) =>
    OPERATIONS.flatMap((operation) => {
      const cells = nodesOf(results).map((node) =>
        winners(resultsAt(results, { node, workload, operation })),
      );
      return cells.some(Boolean)
        ? [[titleOf(workload), code(operation), ...cells.map((cell) => cell || NONE)]]
        : [];
    }),
  );
  return table(['Workload', 'Operation', ...nodesOf(results).map(nodeName)], rows);
};

function failures({ comparisons }) {
  const rows = comparisons.flatMap(({ workload, operation, results }) =>
    Object.entries(results)
      .filter(([, { ns }]) => ns === undefined)
      .map(([name, { wrong, unfinished }]) => [
        titleOf(workload),
        code(operation),
        name,
        wrong ?? unfinished,
      ]),
  );
  return table(
    ['Workload', 'Operation', 'Library', 'What happens'],
    [...new Map(rows.map((row) => [`${row}`, row])).values()],
  );
}

function scaling({ growths }) {
  const names = unique(growths.map(({ workload }) => workload)).filter((name) => !workloads[name].scaled);
  const cellOf = (growth) => {
    if (!growth) return NONE;
    const verdict = growthVerdict(growth);
    return flagged(
      verdict.time ? `${ratio(verdict.time)} / ${ratio(verdict.memory)}` : 'failed',
      verdict.isMet,
    );
  };
  const rows = names.flatMap((workload) =>
    ENGINES.map((engine, index) => [
      index ? '' : titleOf(workload),
      engine,
      ...OPERATIONS.map((operation) => cellOf(find(growths, { workload, operation, engine }))),
    ]),
  );
  return table(['Workload', 'Engine', ...OPERATIONS.map(code)], rows);
}

const growthTable =
  (prefix, smallName, largeName) =>
  ({ growths }) => {
    const figures = ({ ns, bytes: allocated }) => (ns ? `${time(ns)}, ${size(allocated)}` : 'failed');
    const rows = growths
      .filter(({ workload }) => workload.startsWith(prefix))
      .map((growth) => [
        titleOf(growth.workload),
        code(growth.operation),
        growth.engine,
        figures(growth.small),
        flagged(figures(growth.large), growthVerdict(growth).isMet),
      ]);
    return table(['Workload', 'Operation', 'Engine', smallName, largeName], rows);
  };

/** A table for each operation: every contender's time on every workload, on each Node. */
function times(results) {
  const tableOf = (operation) => {
    const cellOf = (name, workload) =>
      nodesOf(results)
        .map((node) => resultsAt(results, { node, workload, operation })[name])
        .map((result) => (result?.ns ? time(result.ns) : NONE))
        .join('<br>');
    const names = Object.keys(resultsAt(results, { operation }));
    const rows = names.map((name) => [name, ...COMPARED.map((workload) => cellOf(name, workload))]);
    return table([code(operation), ...COMPARED.map(titleOf)], rows);
  };
  return OPERATIONS.map(tableOf).join('\n\n');
}

function patchSizes(results) {
  const resultsOf = (workload) => resultsAt(results, { workload, operation: 'diff' });
  const cellOf = ({ patchBytes } = {}) => (patchBytes ? size(patchBytes) : NONE);
  const rows = Object.keys(resultsOf('rows')).map((name) => [
    name,
    ...COMPARED.map((workload) => cellOf(resultsOf(workload)[name])),
  ]);
  return table(['Patch as JSON', ...COMPARED.map(titleOf)], rows);
}

function bundles({ sizes }) {
  const largest = (modules) => modules.slice(0, 3).map(({ name, bytes: count }) => `${name} ${bytes(count)}`);
  const rows = sizes.bundles.map(({ name, gzipped, target, minified, modules }) => [
    name,
    flagged(bytes(gzipped), gzipped <= target),
    bytes(target),
    bytes(minified),
    largest(modules).join(', '),
  ]);
  const { one, twenty } = sizes.sharing;
  return `${table(['Bundle', 'Gzipped', 'Target', 'Minified', 'Largest modules, minified'], rows)}

\`field\` adds ${bytes(sizes.fieldBytes)} to its string. The routines for \`diff\` and \`apply\` take ${bytes(one.shared)} minified when one
module uses them, and ${bytes(twenty.shared)} when twenty do.`;
}

/** The README's table: the lower ratio of the two Nodes. */
function headline(results) {
  const cellOf = (workload, operation) => {
    const values = nodesOf(results).map(
      (node) => verdictAt(results, 'compiled', { node, workload, operation })?.value,
    );
    return values.every(Boolean) ? `${Math.min(...values).toFixed(1)}x` : NONE;
  };
  const rows = Object.entries({ user: 'A small user', 'pull-request': 'A GitHub pull request' }).map(
    ([workload, title]) => [title, ...OPERATIONS.map((operation) => cellOf(workload, operation))],
  );
  return table(['Compiled routine', ...OPERATIONS.map(code)], rows);
}

/** By the name in its marker, each section that the benchmark writes. */
export const sections = {
  headline,
  machine,
  compiled: ratios('compiled'),
  limit: ratios('limit', ['user']),
  unchecked,
  dynamic: ratios('dynamic'),
  careful: ratios('careful'),
  'compiled-losses': peerWins('compiled'),
  'dynamic-losses': peerWins('dynamic'),
  failures,
  allocation,
  scaling,
  shared: growthTable('shared', '10,000 cards', '95,500 cards'),
  unrelated: growthTable('unrelated', '10,000 elements', '100,000 elements'),
  bundles,
  times,
  'patch-sizes': patchSizes,
};
