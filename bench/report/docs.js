import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { pathOf, peerVersions } from '../prepare.js';
import { measureSizes } from '../size/bundle.js';
import { sections } from './tables.js';

const RESULTS = 'bench/results.json';
const PAGES = ['docs/performance.md', 'README.md'];
const SECTION = /(<!-- bench:([\w-]+) -->).*?(<!-- \/bench -->)/gs;

const read = (file) => readFileSync(pathOf(`../${file}`), 'utf8');
const write = (file, text) => writeFileSync(pathOf(`../${file}`), text);

function describeRun(node) {
  const date = new Date().toISOString().slice(0, 10);
  return { date, node, cpu: cpus()[0].model, cores: availableParallelism(), versions: peerVersions() };
}

/** Records comparisons in the place of earlier ones of the same workload and operation. */
export function saveResults(fresh) {
  const isKept = (old) =>
    !fresh.some(({ workload, operation }) => workload === old.workload && operation === old.operation);
  const comparisons = [...JSON.parse(read(RESULTS)).comparisons.filter(isKept), ...fresh];
  const rounded = (_key, value) => (typeof value === 'number' ? Number(value.toPrecision(4)) : value);
  write(RESULTS, JSON.stringify({ run: describeRun(fresh[0].node), comparisons }, rounded));
}

/** Redraws each marked section, from the saved times and from bundle sizes measured now. */
export async function writeDocs() {
  const results = { ...JSON.parse(read(RESULTS)), sizes: await measureSizes() };
  for (const page of PAGES) {
    const rewrite = (_all, start, name, end) => {
      if (!sections[name])
        throw new Error(`${page} marks a section "${name}", which the benchmark doesn't write.`);
      return `${start}\n\n${sections[name](results)}\n\n${end}`;
    };
    write(page, read(page).replace(SECTION, rewrite));
  }
  execSync(`npx oxfmt ${RESULTS} ${PAGES.join(' ')}`, { cwd: pathOf('..') });
}
