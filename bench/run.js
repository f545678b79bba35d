// npm run bench -- --help
import { execFileSync } from 'node:child_process';
import { readOptions } from './options.js';
import { compileWithDeep, compileWithTypia, installPeers, pathOf } from './prepare.js';
import { printComparison, printGrowth } from './report/terminal.js';
import { compare } from './speed/compare.js';
import { ENGINES } from './speed/contenders.js';
import { measureGrowth, scaledOperations } from './speed/scaling.js';
import { COMPARED, workloads } from './workloads/index.js';

const options = readOptions();
const started = Date.now();
const comparisons = [];
/** deep's own results, which must all be right. */
const ours = [];

function chosenNodes() {
  const node24 = pathOf('peers/node_modules/node24/bin/node');
  const binaries = { 24: [node24], both: [process.execPath, node24] }[options.node] ?? [process.execPath];
  const versionOf = (binary) => execFileSync(binary, ['-p', 'process.versions.node'], { encoding: 'utf8' });
  return binaries.map((binary) => ({ binary, node: versionOf(binary).trim() }));
}

const chosenOf = (operations = options.operations) =>
  operations.filter((name) => options.operations.includes(name));

async function compareOn({ binary, node }) {
  for (const workload of options.workloads.filter((name) => COMPARED.includes(name)))
    for (const operation of chosenOf(workloads[workload].operations)) {
      const results = await compare(binary, workload, operation, options);
      comparisons.push({ node, workload, operation, results });
      ours.push(...ENGINES.flatMap((engine) => results[engine] ?? []));
      printComparison(comparisons.at(-1));
    }
}

async function scaleOn({ binary, node }) {
  console.log(`At ten times the size, Node ${node}`);
  for (const workload of options.workloads)
    for (const operation of chosenOf(scaledOperations(workload)))
      for (const engine of options.engines) {
        const growth = await measureGrowth(binary, workload, operation, engine, options);
        ours.push(growth.small, growth.large);
        printGrowth(growth);
      }
}

installPeers();
await compileWithDeep(options.workloads);
if (options.operations.includes('clone')) await compileWithTypia(options.workloads);
for (const node of chosenNodes()) await (options.scaling ? scaleOn : compareOn)(node);

const failed = ours.filter(({ ns }) => !ns).length;
console.log(`\nDone in ${Math.round((Date.now() - started) / 1000)} s.`);
if (failed) {
  console.log(`deep gave no right answer in ${failed} cells.`);
  process.exitCode = 1;
} else if (options.save) {
  const { saveResults, writeDocs } = await import('./report/docs.js');
  saveResults(comparisons);
  await writeDocs();
}
