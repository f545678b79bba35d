import type { Fields } from '../../patch/types.js';
import { childOf, type Form, formOf, type Schema } from '../../schema/schema.js';
import { put } from '../../values/fields.js';
import { containerOf } from '../containers/container-of.js';
import { READING, spend } from '../effort.js';
import { claim, owns } from '../pass.js';
import { type Run, settled } from '../run.js';

/**
 * A value that takes another's name also takes its ignored fields, so in a result none of its objects with tags may be
 * shared with the original. Those that the patch has made stay the same objects, since notes refer to them.
 */
export function isolated(
  run: Run,
  schema: Schema | undefined,
  value: unknown,
  copies = new Map<unknown, object>(),
): unknown {
  const { pass } = run;
  const form = pass.isCopying && !schema?.ignore ? formOf(schema, value) : undefined;
  const container = form?.guarded && form.kind?.name !== 'Set' && containerOf(form, value as object);
  if (!container || copies.has(value)) return copies.get(value) ?? value;
  const copy = owns(pass, settled(run, value))
    ? (value as object)
    : claim(pass, container.copy(value as object, form));
  copies.set(value, copy);
  // Its elements are about to change, and its chunks would bring the old ones back.
  run.lists?.delete(copy);
  isolateChildren(run, copy, form, copies);
  return copy;
}

function isolateChildren(run: Run, object: object, form: Form, copies: Map<unknown, object>): void {
  const map = form.kind && (object as Map<string, unknown>);
  for (const [name, child] of map ? [...map] : Object.entries(object as Fields)) {
    const schema = childOf(form, name);
    if (!schema?.ignore) spend(run, READING);
    const copy = isolated(run, schema, child, copies);
    if (Object.is(copy, child)) continue;
    if (map) map.set(name, copy);
    else put(object, name, copy);
  }
}
