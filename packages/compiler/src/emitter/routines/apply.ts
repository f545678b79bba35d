import type { Slot } from '../layout/layout.js';
import type { Definition, Output } from '../output/output.js';
import { call } from '../code/syntax.js';
import { writeRoutine } from './write.js';

/** The entry of `apply` or `patched` for a type. */
export function defineApply(output: Output, root: Slot, routine: 'apply' | 'patched'): Definition {
  const writer = writeRoutine(output, root, routine === 'patched');
  const parameters = [routine === 'apply' ? 'target' : 'value', 'patch', 'options'];
  const engine = output.use(routine + (writer ? 'With' : 'By'));
  return [parameters, [`return ${call(engine, output.schema(root), writer, ...parameters)};`]];
}
