import { parseArgs } from 'node:util';
import { peers } from './peers/index.js';
import { ENGINES, OPERATIONS, YARDSTICKS } from './speed/contenders.js';
import { workloads } from './workloads/index.js';

const PARTS = ['speed', 'scaling'];
const RIVALS = [...YARDSTICKS, ...new Set(Object.values(peers).flatMap(Object.keys))];

const USAGE = `npm run bench -- [filter ...] [options]      (node bench/run.js skips the build)

Filters, in any order. With none of a kind, all of that kind run.
  part       ${PARTS.join(' ')}
  workload   ${Object.keys(workloads).join(' ')}
  operation  ${OPERATIONS.join(' ')}
  engine     ${ENGINES.join(' ')}
  rival      ${RIVALS.join(', ')}

Options
  --quick      one short run of each cell
  --no-peers   deep alone
  --node 24    the Node 24 that is installed with the peers, not this one; --node both runs on each
  --save       speed on both Nodes and scaling on Node 24; writes bench/results.json and docs/performance.md

Exits with 1 if deep gives a wrong answer or misses a target.`;

const FLAGS = {
  quick: { type: 'boolean' },
  'no-peers': { type: 'boolean' },
  node: { type: 'string' },
  save: { type: 'boolean' },
  help: { type: 'boolean' },
};

function refuse(problem) {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function parse() {
  try {
    return parseArgs({ options: FLAGS, allowPositionals: true });
  } catch (error) {
    return refuse(error.message);
  }
}

/** What the command line asks for. */
export function readOptions() {
  const { values, positionals } = parse();
  if (values.help) {
    console.log(USAGE);
    process.exit();
  }
  const known = [...PARTS, ...Object.keys(workloads), ...OPERATIONS, ...ENGINES, ...RIVALS];
  for (const word of positionals) if (!known.includes(word)) refuse(`There is no filter "${word}".`);
  if (![undefined, '24', 'both'].includes(values.node)) refuse('--node takes "24" or "both".');
  if (values.save && (positionals.length || values['no-peers'] || values.node))
    refuse('--save records a whole run, so it takes no filter.');

  const named = (all) => all.filter((word) => positionals.includes(word));
  const chosen = (all) => (named(all).length ? named(all) : all);
  return {
    parts: chosen(PARTS),
    workloads: chosen(Object.keys(workloads)),
    operations: chosen(OPERATIONS),
    engines: chosen(ENGINES),
    only: values['no-peers'] ? [] : named(RIVALS).length ? named(RIVALS) : undefined,
    node: values.save ? 'both' : values.node,
    save: values.save,
    quick: !!values.quick,
    duration: values.quick ? 100 : 200,
    turns: values.quick ? 4 : 10,
    limitSeconds: 5,
  };
}
