// A value with tags inside is known by its name or its key, not by the operations that moved it. So each one that
// leaves a slot or comes to one is noted, and the notes give what every name and key held before the patch.
import type { Fields } from '../../patch/types.js';
import { keyOf } from '../../schema/element-key.js';
import { segmentOf } from '../../schema/key-text.js';
import { childOf, type Form, formOf, type Schema } from '../../schema/schema.js';
import { isObject, own } from '../../values/fields.js';
import { claim, type Note, type Pass } from '../pass.js';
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
  if (!form.array || isDeclared(form, slot))
    return noteAs(pass, object, form, slot, nameOf(form, slot), old, value);
  const oldKey = old !== undefined && isKeyed(form) ? keyOf(old, form.key!) : undefined;
  const newKey = value !== undefined && isKeyed(form) ? keyOf(value, form.key!) : undefined;
  // An element without a key may come or go as a whole. What is written in its place takes over from it.
  const takesOver = oldKey === undefined ? old !== undefined && value !== undefined : oldKey === newKey;
  if (takesOver || oldKey !== undefined)
    noteAs(pass, object, form, slot, oldKey, old, takesOver ? value : undefined);
  if (newKey !== undefined && newKey !== oldKey) noteAs(pass, object, form, slot, newKey, undefined, value);
}

/** The same, under a given name or key. */
export function noteAs(
  pass: Pass,
  object: object,
  form: Form,
  slot: unknown,
  identity: unknown,
  old: unknown,
  value: unknown,
): void {
  const declared = object === pass || (!isObject(slot) && isDeclared(form, slot));
  const entry: Note = { object, form, identity, isDeclared: declared, slot, old, value, index: pass.index };
  if (pass.notes) pass.notes.push(entry);
  else pass.notes = [entry];
}

function nameOf({ array, keys, rest }: Form, slot: unknown): unknown {
  const key = keys?.revive ? keys.revive(slot) : slot;
  return isObject(key) || array ? segmentOf(key, keys ?? rest) : key;
}

/** Records the objects with tags in a value that has just been copied from the patch. */
export function noteBrought(pass: Pass, schema: Schema | undefined, value: unknown): void {
  const form = formOf(schema, value);
  // A copy of an instance may be the instance itself.
  if (!form?.guarded || form.instance || shallowNamesOf(form) || pass.brought?.has(value)) return;
  (pass.brought ??= new Set()).add(claim(pass, value));
  const children = form.kind ? (value instanceof Map ? value : []) : Object.entries(value as Fields);
  for (const [name, child] of children) noteBrought(pass, childOf(form, name), child);
}

/** Notes what a route has just written in an object of some form, and hands its journal entry on. */
export function noteWrite(pass: Pass, form: Form, entry: unknown): unknown {
  if (!(entry instanceof Write) || entry.effect === 'moved') return entry;
  try {
    const { object, slot, old, value } = entry;
    if (pass.notes || !isLikeForLike(form, slot, old, value)) note(pass, object, form, slot, old, value);
    if (isObject(value)) noteBrought(pass, childOf(form, slot), value);
    return entry;
  } catch {
    // A key's hook has thrown, which the general way will report.
    return revert(entry);
  }
}

/** For each form, its readonly primitives, or `false` where tags lie deeper or hide something. */
const readonlyNames = /* @__PURE__ */ new WeakMap<Form, string[] | false>();

function shallowNamesOf(form: Form): string[] | false {
  const known = readonlyNames.get(form);
  if (known !== undefined) return known;
  const props = Object.entries(form.props ?? {});
  const isShallow = ({ ignore, rules, forms = [] }: Schema): boolean =>
    !ignore && !rules && !forms.some(({ guarded }) => guarded);
  const names =
    !form.rest &&
    !form.index &&
    props.every(([, schema]) => isShallow(schema)) &&
    props.flatMap(([name, schema]) => (schema.readonly ? name : []));
  readonlyNames.set(form, names);
  return names;
}

/** Whether an object was replaced by one with the same key and readonly fields, and has no other tags. */
function isLikeForLike(form: Form, slot: string | number, old: unknown, value: unknown): boolean {
  if (
    !isObject(old) ||
    !isObject(value) ||
    (isKeyed(form) && keyOf(old, form.key!) !== keyOf(value, form.key!))
  )
    return false;
  const schema = childOf(form, slot);
  const [from, to] = [formOf(schema, old), formOf(schema, value)];
  const names = from && shallowNamesOf(from);
  return (
    !!names &&
    names.every((name) => old[name] === value[name] && (from === to || to?.props?.[name]?.readonly))
  );
}

/** Whether entries only came or only went, each under a name or key of its own. */
export function areHarmless(notes: Note[]): boolean {
  if (notes.length > FEW) return false;
  for (let position = 0; position < notes.length; position++) {
    const { object, form, identity, isDeclared: declared, old, value } = notes[position];
    if (old !== undefined && (declared || value !== undefined)) return false;
    for (let earlier = 0; earlier < position; earlier++) {
      if (notes[earlier].identity === identity && notes[earlier].object === object) return false;
    }
    if (value !== undefined && isKeyed(form) && countKey(object as unknown[], form, identity) > 1)
      return false;
  }
  return true;
}

function countKey(elements: unknown[], { key }: Form, identity: unknown): number {
  let count = 0;
  for (let index = 0; index < elements.length; index++) {
    const element = elements[index];
    const raw = typeof key === 'string' ? (element as Fields | undefined)?.[key] : element;
    if ((isObject(raw) ? keyOf(element, key!) : raw) === identity) count++;
  }
  return count;
}
