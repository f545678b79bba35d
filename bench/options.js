import { parseArgs } from 'node:util';
import { peers } from './peers/index.js';
import { ENGINES, HAND_WRITTEN, OPERATIONS, WALK } from './speed/contenders.js';
import { HEADLINES, workloads } from './workloads/index.js';

const RIVALS = [HAND_WRITTEN, WALK, ...new Set(Object.values(peers).flatMap(Object.keys))];

const USAGE = `npm run bench -- [filter ...] [options]      (node bench/run.js skips the build)

With no argument it measures the headline table: the compiled engine on ${HEADLINES.join(', ')}.

Filters, in any order
  workload   ${Object.keys(workloads).join(' ')}
  operation  ${OPERATIONS.join(' ')}
  engine     ${ENGINES.join(' ')}
  rival      ${RIVALS.join(', ')}

Options
  --all        every workload, and both engines
  --scaling    deep alone, at ten times the size
  --quick      one short run of each cell
  --no-peers   deep alone
  --node 24    the Node 24 that is installed with the peers, not this one; --node both runs on each
  --save       times both engines at length, into bench/results.json, and redraws the manual's tables

Exits with 1 only if deep gives a wrong answer, or none.`;

const FLAGS = {
  all: { type: 'boolean' },
  scaling: { type: 'boolean' },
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
  const known = [...Object.keys(workloads), ...OPERATIONS, ...ENGINES, ...RIVALS];
  for (const word of positionals) if (!known.includes(word)) refuse(`There is no filter "${word}".`);
  if (![undefined, '24', 'both'].includes(values.node)) refuse('--node takes "24" or "both".');

  const named = (all) => all.filter((word) => positionals.includes(word));
  const chosen = (all, usual) =>
    named(all).length ? named(all) : values.all || values.scaling ? all : usual;
  const only = values['no-peers'] ? [] : named(RIVALS).length ? named(RIVALS) : undefined;
  if (values.save && (only || values.quick || values.scaling || values.node === 'both'))
    refuse('--save records full runs against every peer, on one Node.');
  return {
    workloads: chosen(Object.keys(workloads), HEADLINES),
    operations: chosen(OPERATIONS, OPERATIONS),
    engines: values.save ? ENGINES : chosen(ENGINES, ['compiled']),
    only,
    scaling: values.scaling,
    node: values.node,
    save: values.save,
    duration: values.quick ? 80 : values.save ? 160 : 110,
    // More turns are likelier to include a quiet moment of the machine.
    turns: values.quick ? 4 : values.save ? 60 : 8,
    screeningTurns: values.save ? 6 : 1,
    limitSeconds: 8,
  };
}
