// A value with tags inside is known by its name or its key, not by the operations that moved it. So each one that
// leaves a slot or comes to one is noted, and the notes give what every name and key held before the patch.
import type { Fields } from '../../patch/types.js';
import { keyOf } from '../../schema/element-key.js';
import { segmentOf } from '../../schema/key-text.js';
import type { Form } from '../../schema/schema.js';
import { isObject, own } from '../../values/fields.js';
import type { Note, Pass } from '../pass.js';
import { revert, Write } from '../routes/undo.js';

/** Up to this many notes are held against each other one by one. */
const FEW = 8;

/** Whether a form declares a property or a tuple's position. */
export function isDeclared({ props }: Form, name: unknown): boolean {
  return !!props && !!own(props, name as string);
}

/** Whether a form's elements are known by their keys. */
export function isKeyed({ array, key }: Form): boolean {
  return !!array && key !== undefined;
}

/** Notes that `old` has left a slot, or `value` has come to it, or both. */
export function note(
  pass: Pass,
  object: object,
  form: Form,
  slot: unknown,
  old: unknown,
  value: unknown,
): void {
  const declared = object === pass || (!isObject(slot) && isDeclared(form, slot));
  const push = (identity: unknown, leaving: unknown, coming: unknown): unknown =>
    (pass.notes ??= []).push({
      object,
      form,
      identity,
      isDeclared: declared,
      slot,
      old: leaving,
      value: coming,
      index: pass.index,
    });
  if (!form.array || declared) return void push(nameOf(form, slot), old, value);
  const oldKey = isKeyed(form) ? keyOf(old, form.key!) : undefined;
  const newKey = isKeyed(form) ? keyOf(value, form.key!) : undefined;
  // An element without a key may come or go as a whole. What is written in its place takes over from it.
  if (oldKey === newKey || (oldKey === undefined && old !== undefined)) {
    if (oldKey !== undefined || (old !== undefined && value !== undefined)) push(oldKey, old, value);
  } else if (oldKey !== undefined) push(oldKey, old, undefined);
  if (newKey !== undefined && newKey !== oldKey) push(newKey, undefined, value);
}

function nameOf({ array, keys, rest }: Form, slot: unknown): unknown {
  const key = keys?.revive ? keys.revive(slot) : slot;
  return isObject(key) || array ? segmentOf(key, keys ?? rest) : key;
}

/** Notes what a route has just written in an object of some form, and hands its journal entry on. */
export function noteWrite(pass: Pass, form: Form, entry: unknown): unknown {
  if (!(entry instanceof Write) || entry.effect === 'moved') return entry;
  try {
    note(pass, entry.object, form, entry.slot, entry.old, entry.value);
    return entry;
  } catch {
    // A key's hook has thrown, which the general way will report.
    return revert(entry);
  }
}

/** Whether entries only came or only went, each under a name or key of its own. */
export function areHarmless(notes: Note[]): boolean {
  if (notes.length > FEW) return false;
  return notes.every(({ object, form, identity, isDeclared: declared, old, value }, position) => {
    if (old !== undefined && (declared || value !== undefined)) return false;
    if (notes.findIndex((other) => other.identity === identity) < position) return false;
    // An earlier write may have replaced what holds this one, but that one is not harmless.
    return value === undefined || !isKeyed(form) || countKey(object as unknown[], form, identity) < 2;
  });
}

function countKey(elements: unknown[], { key }: Form, identity: unknown): number {
  let count = 0;
  for (const element of elements) {
    const raw = typeof key === 'string' ? (element as Fields | undefined)?.[key] : element;
    if ((isObject(raw) ? keyOf(element, key!) : raw) === identity) count++;
  }
  return count;
}
