// What a stored patch holds for a value object. It needs none of the dynamic engine, which keeps that bundle small.
import type { Nature } from '../schema/schema.js';
import { isPlain } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { tagOf } from '../values/tag.js';
import { isPersistent } from './persistent.js';
import { build, formsOf, storedNameOf, StoredValue } from './stored.js';
import { recognise, VALUE_RECOGNISERS } from './values.js';

const natures = /* @__PURE__ */ new WeakMap<object, Nature | undefined>();

/** The name and the data from which an object can be built again, if there are any that lose nothing. */
export function storedFormOf(value: object): [name: string, data: unknown] | undefined {
  if (value instanceof StoredValue) return [value.className, value.data];
  if (/^(Headers|FormData)$/.test(tagOf(value))) return [tagOf(value), [...(value as [])]];
  if (isPlain(value) || value instanceof Date || value instanceof URL) return undefined;
  const nature = ensure(natures, Object.getPrototypeOf(value), () => recognise(VALUE_RECOGNISERS, value, {}));
  const losesNothing = (form: unknown): boolean => {
    const made = build(value, form);
    // A collection's form is all its contents, and `build` has seen to those.
    return !!made && (isPersistent(value) || nature!.same!(made, value, 0));
  };
  const data = nature && formsOf(value).find(losesNothing);
  return data === undefined ? undefined : [storedNameOf(value), data];
}
