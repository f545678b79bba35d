// The schema of a value that has no type. It is what makes the guided walks the dynamic engine.
import { hasHooks } from '../values/hooks.js';
import { bytesKind } from '../kinds/bytes.js';
import { dateKind } from '../kinds/date.js';
import { errorKind } from '../kinds/error.js';
import { mapKind } from '../kinds/map.js';
import { setKind } from '../kinds/set.js';
import { boxedKind, opaqueKind, regExpKind, searchParamsKind, urlKind } from '../kinds/simple.js';
import type { Form, Kind, Schema } from '../schema/schema.js';
import { isPlain } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { tagOf } from '../values/tag.js';
import { equalAny } from './equal.js';

/** Allows every value, and finds each object's form by looking at it. */
export const anything: Schema = { any: formOfAny, same: equalAny };

const arrayForm: Form = { array: true, rest: anything };
const plainForm: Form = { rest: anything, symbols: anything };
const instanceForm: Form = { rest: anything, symbols: anything, instance: true };
const extraFields: Form = { rest: anything };

/** The form of any `Error`. Its cause, and what its subclass adds, can be anything. */
export const errorForm: Form = { kind: errorKind, instance: true, fields: extraFields };

const builtinForms = /* @__PURE__ */ new Map<string, Form>();

function formOfAny(value: object): Form {
  if (Array.isArray(value)) return arrayForm;
  if (isPlain(value)) return plainForm;
  if (errorKind.is(value)) return hasHooks(value) ? instanceForm : errorForm;
  const tag = value instanceof Map ? 'Map' : value instanceof Set ? 'Set' : tagOf(value);
  if (tag === 'Object' || hasHooks(value)) return instanceForm;
  const form = ensure(builtinForms, tag, () => builtinForm(tag));
  // An unknown tag is a host object, whose state is out of reach, or a class that names itself and has fields.
  return form.kind!.create || tag === 'Promise' || !Object.keys(value).length ? form : instanceForm;
}

function builtinForm(tag: string): Form {
  const named = [dateKind, mapKind, setKind, regExpKind, urlKind, searchParamsKind].find(
    ({ name }) => name === tag,
  );
  const form: Form = { kind: named ?? kindByTag(tag), instance: true, fields: named && extraFields };
  if (named === mapKind) form.keys = anything;
  if (named?.container) form.rest = anything;
  return form;
}

function kindByTag(tag: string): Kind {
  if (/^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|(Shared)?ArrayBuffer|DataView)$/.test(tag))
    return bytesKind(tag);
  return /^(String|Number|Boolean|BigInt|Symbol)$/.test(tag) ? boxedKind(tag) : opaqueKind(tag);
}
