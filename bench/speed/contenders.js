import { peers } from '../peers/index.js';
import { handWritten } from './hand-written.js';

export const OPERATIONS = ['equal', 'clone', 'diff', 'apply', 'patched'];
export const ENGINES = ['compiled', 'dynamic'];
export const HAND_WRITTEN = 'hand-written';
export const WALK = 'walk';

/** A rule that may apply at any depth sends every object through the walks by schema. This one matches nothing. */
async function loadWalk(operation) {
  return (await import('deep')).model({ atomic: ['/**/nothing'] })[operation];
}

async function loadDynamic(operation, { key }) {
  const deep = await import('deep');
  if (operation !== 'diff' || !key) return deep[operation];
  return deep.model({ keys: { [key.path]: key.name } }).diff;
}

/** Everything that can do an operation on a workload, by name. See peers/index.js for the fields. */
export function contendersFor(workload, operation) {
  const ours = (load) => ({ format: 'deep', load });
  const hasYardsticks = workload === 'user' && operation in handWritten;
  return {
    compiled: ours(async ({ type }) => (await import(`../generated/${type}.js`))[operation]),
    dynamic: ours((settings) => loadDynamic(operation, settings)),
    ...(hasYardsticks && {
      [HAND_WRITTEN]: ours(() => handWritten[operation]),
      [WALK]: ours(() => loadWalk(operation)),
    }),
    ...peers[operation],
  };
}
