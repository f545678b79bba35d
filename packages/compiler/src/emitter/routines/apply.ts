import type { Form } from '../../../../runtime/src/for-compiler.js';
import { call } from '../code/syntax.js';
import { type Slot, slotsOf, successorsOf } from '../layout/layout.js';
import type { Definition, Output } from '../output/output.js';
import { holdsTags, writeRoutine } from './write.js';

/** The entry of `apply` or `patched` for a type. It names only the checks that the type has a use for. */
export function defineApply(output: Output, root: Slot, routine: 'apply' | 'patched'): Definition {
  const parameters = [routine === 'apply' ? 'target' : 'value', 'patch', 'options'];
  const extras = [
    writeRoutine(output, root),
    holdsTags(root) && output.use('tagChecks'),
    holdsUnions(root) && output.use('unionChecks'),
    output.isDeep(root) && output.use('cycleLinks'),
  ];
  const given = extras.slice(0, extras.findLastIndex(Boolean) + 1).map((name) => name || 'undefined');
  const engine = output.use(routine === 'apply' ? 'applyTo' : 'patchedFrom');
  return [parameters, [`return ${call(engine, ...parameters, output.schema(root), ...given)};`]];
}

/** Whether a type has a union or a tuple. A rule on an index makes a tuple of any array. */
function holdsUnions(root: Slot): boolean {
  const forms = new Set<Form>(root.forms);
  for (const form of forms) {
    if (form.cases || form.oneOf || (form.array && form.props)) return true;
    if (slotsOf(form).some(([, slot]) => slot.rules)) return true;
    for (const next of successorsOf(form)) forms.add(next);
  }
  return !!root.rules;
}
