import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { pathOf } from '../prepare.js';
import { measureSizes } from '../size/bundle.js';
import { drawChart } from './chart.js';
import { sections } from './tables.js';

const RESULTS = 'bench/results.json';
const PAGES = ['docs/performance.md', 'README.md'];
const SECTION = /(<!-- bench:([\w-]+) -->).*?(<!-- \/bench -->)/gs;

const read = (file) => readFileSync(pathOf(`../${file}`), 'utf8');
const write = (file, text) => writeFileSync(pathOf(`../${file}`), text);

export function saveResults(results) {
  const rounded = (key, value) => (key === 'ns' ? Number(value.toPrecision(4)) : value);
  write(RESULTS, JSON.stringify(results, rounded));
}

/** Redraws the chart and each marked section, from the saved times and from bundle sizes measured now. */
export async function writeDocs() {
  const results = { ...JSON.parse(read(RESULTS)), sizes: await measureSizes() };
  write('docs/performance.svg', drawChart(results));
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
