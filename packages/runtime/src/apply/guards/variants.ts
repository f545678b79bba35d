import type { Fields } from '../../patch/types.js';
import { childOf, type Form, formOf } from '../../schema/schema.js';
import { addPair, type Pairs } from '../../values/graph.js';
import { fieldOf } from '../../walks/same.js';
import { spend } from '../effort.js';
import { refuse } from '../failures.js';
import { type Run, settled } from '../run.js';
import { historyOf } from './history.js';
import { counterpartsOf } from './protect.js';

/** Refuses to give an object another variant whose tags differ, since that would uncover or unlock its fields. */
export function protectVariant(
  run: Run,
  value: unknown,
  from: Form | undefined,
  to: Form | undefined,
  seen: Pairs = new Map(),
): void {
  const form = from?.guarded ? from : to;
  if (from === to || !form?.guarded || !addPair(seen, value as object, from!, to)) return;
  if (from?.guarded && to && `${from.key}` !== `${to.key}`) refuseVariant('READONLY');
  for (const [name, child] of childrenToCheck(settled(run, value) as object, form, from, to)) {
    const [first, second] = [from, to].map((variant) => variant && childOf(variant, name));
    if (!first?.ignore !== !second?.ignore) refuseVariant('IGNORED');
    if (!first?.readonly !== !second?.readonly) refuseVariant('READONLY');
    if (first?.ignore) continue;
    spend(run, 1);
    protectVariant(run, child, formOf(first, child), formOf(second, child), seen);
  }
}

/** Entries that have one type in both variants need no look, however many they are. */
function childrenToCheck(
  value: object,
  form: Form,
  from?: Form,
  to?: Form,
): [string, unknown, ...unknown[]][] {
  const props = { ...from?.props, ...to?.props };
  const sharesEntries = !form.kind && from?.rest === to?.rest && !from?.index && !to?.index;
  if (sharesEntries) return Object.keys(props).map((name) => [name, fieldOf(form, value as Fields, name)]);
  return counterpartsOf({ history: historyOf([]) }, value, undefined, { ...form, props });
}

function refuseVariant(code: string): never {
  refuse(code, 'the variants differ in their tags; replace the whole object');
}
