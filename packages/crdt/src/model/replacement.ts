// How `readonly` and `ignore` hold when a write replaces or removes what is above them.
import { protectValue, equalWith, isObject, own } from '../../../runtime/src/for-crdt.js';
import { copyOf } from '../values/from-nodes.js';
import { errorAt, readonlyAt } from '../errors/errors.js';
import { isGone } from '../content/content.js';
import { Whole } from '../content/whole.js';
import type { Child } from '../nodes/child.js';
import { FieldsNode } from '../nodes/fields-node.js';
import { Node } from '../nodes/node.js';
import { type Entry, ParentNode } from '../nodes/parent-node.js';
import { seedsOf } from '../nodes/register.js';
import { pathOfEntry } from '../nodes/path.js';
import { childOf, formOf } from '../values/forms.js';
import { isDeclared, schemaAt } from './schema.js';

/** Refuses a write to `entry` that would change a readonly field further down. */
export function checkReadonly(entry: Entry, child: Child | undefined, isLocal: boolean): void {
  if (isGuarded(firstOf(entry), entry)) checkAgainstFirst(entry, copyOf(child!));
  // An entry of a collection may go as a whole.
  if (!isLocal || !isGuarded(entry.child, entry) || (child === undefined && !isDeclared(entry))) return;
  try {
    protectValue(schemaAt(entry), copyOf(entry.child!), copyOf(child!));
  } catch (refusal) {
    if ((refusal as { code?: string }).code !== 'READONLY') throw refusal;
    throw errorAt('READONLY', pathOfEntry(entry), `can't be replaced: ${(refusal as Error).message}`);
  }
}

function isGuarded(child: Child | undefined, entry: Entry): boolean {
  const form =
    child instanceof Whole ? formOf(schemaAt(entry), child.value) : (child as Node | undefined)?.form;
  return form?.guarded === true;
}

/**
 * What a remote write replaced isn't known. But a readonly field that its object was created with, and that only
 * declared fields lead to, can't have changed or gone since.
 */
function checkAgainstFirst(entry: Entry, value: unknown): void {
  const first = firstOf(entry);
  if (first === undefined || !isDeclared(entry)) return;
  const schema = schemaAt(entry);
  if (schema?.readonly) {
    if (!equalWith(schema, copyOf(first), value)) throw readonlyAt(pathOfEntry(entry));
  } else if (first instanceof FieldsNode && first.form?.guarded) {
    for (const inner of first.entries.values()) {
      checkAgainstFirst(inner, isObject(value) ? own(value, inner.name) : undefined);
    }
  }
}

/** The seed that prevails in `entry`. If compaction dropped it, what shows stands in, having passed the same check. */
function firstOf({ values, child }: Entry): Child | undefined {
  const seed = seedsOf(values).at(-1);
  return seed && (isGone(seed.content) ? child : seed.value);
}

/** Gives the objects of a remote write the ignored fields of those that they replace, as `apply` does. */
export function carryIgnored(old: Child | undefined, next: Child | undefined): void {
  if (!(old instanceof ParentNode && next instanceof ParentNode && next.form?.guarded)) return;
  if (old instanceof FieldsNode && old.ignored && next instanceof FieldsNode && next.kind === old.kind) {
    next.ignored = new Map([...old.ignored].filter(([name]) => childOf(next.form, name)?.ignore));
  }
  for (const [name, entry] of next.entries) carryIgnored(old.entries.get(name)?.child, entry.child);
}
