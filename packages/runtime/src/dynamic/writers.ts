// The route of `apply` and `patched` for values of no known type. It knows arrays and plain objects.
import { claim, type Pass } from '../apply/pass.js';
import type { Step } from '../apply/route.js';
import { editArray, editProperty, leadsTo, mustCopy } from '../apply/routes/leaves.js';
import { hasNoSymbols } from '../apply/routes/values.js';
import type { Fields } from '../patch/types.js';
import { SHALLOW } from '../values/depth.js';
import { hasOwn, isData, isObject } from '../values/fields.js';
import { copyWide } from '../values/wide.js';

/** The `Writer` for any value. */
export function writeAny(
  target: unknown,
  original: unknown,
  step: Step,
  value: unknown,
  pass: Pass,
): unknown {
  const isArray = Array.isArray(target);
  if (!isArray && !isData(target)) return undefined;
  let object = target as Fields & unknown[];
  if (mustCopy(pass, object, original)) object = claim(pass, shallowCopy(object));
  if (!step.next) {
    const copy = admitAny(value, 0);
    return (
      (isArray ? editArray(pass, object, step, copy, true) : editProperty(pass, object, step, copy, true)) &&
      object
    );
  }
  if (!(isArray ? leadsTo(pass, object, step, true) : hasOwn(object, step.name))) return undefined;
  const child = isArray
    ? writeAny(object[step.index], (original as unknown[] | undefined)?.[step.index], step.next, value, pass)
    : writeAny(object[step.name], (original as Fields | undefined)?.[step.name], step.next, value, pass);
  if (child && pass.isCopying) object[isArray ? step.index : step.name] = child;
  return child && object;
}

function shallowCopy<V extends object>(value: V): V {
  return (Array.isArray(value) ? value.slice() : (copyWide(value) ?? { ...value })) as V;
}

/** Copies a value that is a small tree of arrays and plain objects, and gives `undefined` for any other. */
export function admitAny(value: unknown, depth = 0): unknown {
  if (!isObject(value)) return value;
  if (depth > SHALLOW || !(Array.isArray(value) || (isData(value) && hasNoSymbols(value)))) return undefined;
  const copy = (Array.isArray(value) ? value.slice() : { ...value }) as Fields;
  for (const name of Array.isArray(copy) ? copy.keys() : Object.keys(copy)) {
    if (isObject(copy[name]) && !(copy[name] = admitAny(copy[name], depth + 1))) return undefined;
  }
  return copy;
}
