import { peers } from '../peers/index.js';
import * as unchecked from './unchecked.js';

export const OPERATIONS = ['equal', 'clone', 'diff', 'apply', 'patched'];
export const ENGINES = ['compiled', 'dynamic'];
export const HAND_WRITTEN = 'hand-written';
export const UNCHECKED = 'unchecked';
/** Routines for the small user alone, which show what is possible. */
const yardstickModules = { [HAND_WRITTEN]: () => import('./hand-written.js'), [UNCHECKED]: () => unchecked };
export const YARDSTICKS = Object.keys(yardstickModules);

async function loadDynamic(operation, { key }) {
  const deep = await import('deep');
  if (operation !== 'diff' || !key) return deep[operation];
  return deep.model({ keys: { [key.path]: key.name } }).diff;
}

/** Everything that can do an operation on a workload, by name. See peers/index.js for the fields. */
export function contendersFor(workload, operation) {
  const ours = (load) => ({ format: 'deep', load });
  const yardsticks = YARDSTICKS.filter(
    (name) => workload === 'user' && (name !== UNCHECKED || operation in unchecked),
  );
  return {
    compiled: ours(async ({ type }) => (await import(`../generated/${type}.js`))[operation]),
    dynamic: ours((settings) => loadDynamic(operation, settings)),
    ...Object.fromEntries(
      yardsticks.map((name) => [name, ours(async () => (await yardstickModules[name]())[operation])]),
    ),
    ...peers[operation],
  };
}
