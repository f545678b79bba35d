// npm run bench -- --help
import { execFileSync } from 'node:child_process';
import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import { readOptions } from './options.js';
import { compileWithDeep, compileWithTypia, installPeers, pathOf, peerVersions } from './prepare.js';
import { printComparison, printGrowth } from './report/terminal.js';
import { compare } from './speed/compare.js';
import { ENGINES } from './speed/contenders.js';
import { growthVerdict, measureGrowth, scaledOperations } from './speed/scaling.js';
import { verdictsOf } from './speed/targets.js';
import { COMPARED } from './workloads/index.js';

const options = readOptions();
const started = Date.now();
const loads = [];

function chosenNodes() {
  const node24 = pathOf('peers/node_modules/node24/bin/node');
  const binaries = { 24: [node24], both: [process.execPath, node24] }[options.node] ?? [process.execPath];
  const versionOf = (binary) => execFileSync(binary, ['-p', 'process.versions.node'], { encoding: 'utf8' });
  return binaries.map((binary) => ({ binary, node: versionOf(binary).trim() }));
}

async function* comparisonsOn({ binary, node }) {
  for (const workload of options.workloads.filter((name) => COMPARED.includes(name)))
    for (const operation of options.operations) {
      const results = await compare(binary, workload, operation, options);
      const comparison = { node, workload, operation, results };
      loads.push(loadavg()[0]);
      printComparison(comparison);
      yield comparison;
    }
}

async function* growthsOn({ binary, node }) {
  const cells = options.workloads.flatMap((workload) =>
    scaledOperations(workload)
      .filter((operation) => options.operations.includes(operation))
      .flatMap((operation) => options.engines.map((engine) => [workload, operation, engine])),
  );
  if (cells.length) console.log(`\nAt ten times the size, Node ${node}`);
  for (const cell of cells) {
    const growth = { node, ...(await measureGrowth(binary, ...cell, options)) };
    printGrowth(growth);
    yield growth;
  }
}

async function runPart(name, measure, nodes) {
  const results = [];
  if (options.parts.includes(name))
    for (const node of nodes) for await (const result of measure(node)) results.push(result);
  return results;
}

function describeRun() {
  return {
    date: new Date().toISOString().slice(0, 10),
    cpu: cpus()[0].model.trim(),
    cores: availableParallelism(),
    memoryGB: Math.round(totalmem() / 2 ** 30),
    platform: `${process.platform} ${process.arch}`,
    load: Number((loads.reduce((sum, load) => sum + load) / loads.length).toFixed(1)),
    quick: options.quick,
    minutes: Math.ceil((Date.now() - started) / 60_000),
    versions: peerVersions(),
  };
}

installPeers();
if (options.engines.includes('compiled')) await compileWithDeep(options.workloads);
if (options.operations.includes('clone')) await compileWithTypia(options.workloads);

const nodes = chosenNodes();
const comparisons = await runPart('speed', comparisonsOn, nodes);
const growths = await runPart('scaling', growthsOn, options.save ? nodes.slice(-1) : nodes);

const verdicts = [...comparisons.flatMap(verdictsOf), ...growths.map(growthVerdict)];
const missed = verdicts.filter(({ isMet }) => !isMet).length;
const ours = comparisons.flatMap(({ results }) => ENGINES.flatMap((engine) => results[engine] ?? []));
const failed = ours.filter(({ ns }) => ns === undefined).length;
console.log(
  `\n${missed} of ${verdicts.length} targets missed, in ${Math.round((Date.now() - started) / 1000)} s.`,
);
if (failed) console.log(`deep gave no right answer in ${failed} cells.`);
if (missed || failed) process.exitCode = 1;

if (options.save) {
  const { saveResults, writeDocs } = await import('./report/docs.js');
  saveResults({ run: describeRun(), comparisons, growths });
  await writeDocs();
}
