// npm run bench -- --help
import { execFileSync } from 'node:child_process';
import { readOptions } from './options.js';
import { compileWithDeep, compileWithTypia, installPeers, pathOf } from './prepare.js';
import { printComparison } from './report/terminal.js';
import { compare } from './speed/compare.js';
import { verdictsOf } from './speed/targets.js';
import { COMPARED } from './workloads/index.js';

const options = readOptions();
installPeers();
if (options.engines.includes('compiled')) await compileWithDeep(options.workloads);
if (options.operations.includes('clone')) await compileWithTypia(options.workloads);

const node24 = pathOf('peers/node_modules/node24/bin/node');
const binaries = { 24: [node24], both: [process.execPath, node24] }[options.node] ?? [process.execPath];

for (const binary of binaries) {
  const node = execFileSync(binary, ['-p', 'process.versions.node'], { encoding: 'utf8' }).trim();
  for (const workload of options.workloads.filter((name) => COMPARED.includes(name)))
    for (const operation of options.operations) {
      const comparison = {
        node,
        workload,
        operation,
        results: compare(binary, workload, operation, options),
      };
      printComparison(comparison);
      if (verdictsOf(comparison).some(({ isMet }) => !isMet)) process.exitCode = 1;
    }
}
