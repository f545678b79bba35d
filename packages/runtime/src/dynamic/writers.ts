// The route of `apply` and `patched` for values of no known type. It knows arrays and plain objects.
import { claim, owns, type Pass } from '../apply/pass.js';
import type { Step } from '../apply/route.js';
import { copyToReshape, editArray, editProperty, leadsTo } from '../apply/routes/leaves.js';
import type { Fields } from '../patch/types.js';
import { SHALLOW } from '../values/depth.js';
import { hasNoSymbols, isData, isObject } from '../values/fields.js';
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
  if (object === original || (pass.isShifted && !owns(pass, object)))
    object = claim(pass, shallowCopy(object, pass));
  let result: unknown;
  if (step.next === undefined) {
    const copy = isObject(value) ? admitAny(value, 0) : value;
    result = isArray
      ? editArray(pass, object, step, copy, true)
      : editProperty(pass, object, step, copy, true);
  } else if (isArray) {
    if (!leadsTo(pass, object, step, true)) return undefined;
    result = writeAny(
      object[step.index],
      (original as unknown[] | undefined)?.[step.index],
      step.next,
      value,
      pass,
    );
    if (result !== undefined && pass.isCopying) object[step.index] = result;
  } else if (step.isOwnName) {
    result = writeAny(
      object[step.name],
      (original as Fields | undefined)?.[step.name],
      step.next,
      value,
      pass,
    );
    if (result !== undefined && pass.isCopying) object[step.name] = result;
  }
  return result !== undefined && pass.isCopying ? object : result;
}

function shallowCopy<V extends object>(value: V, { reshapes }: Pass): V {
  if (Array.isArray(value)) return value.slice() as V;
  return (copyWide(value) ?? (reshapes ? copyToReshape(value) : { ...value })) as V;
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
