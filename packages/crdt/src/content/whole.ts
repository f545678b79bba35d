import { encodeValue, type Fields } from '../../../runtime/src/for-crdt.js';
import { nameOf } from './canonical.js';
import { type Content, isGone, isPrimitive, isRecord, isWhole, type Tagged } from './content.js';
import { freezeData } from './freeze.js';
import { decodeOrKeep, UnknownValue } from './unknown-value.js';

/** A value that is replaced whole and is no JSON primitive: a Date, a bigint, an atomic object. */
export class Whole {
  readonly value: unknown;

  constructor(readonly encoded: unknown) {
    this.value = freezeData(this.copy());
  }

  copy(): unknown {
    return decodeOrKeep(this.encoded);
  }
}

/** The content of a value that is written and replaced whole. */
export function wholeContent(value: unknown): Content {
  // JSON has no -0, and every replica must hold the same.
  if (isPrimitive(value)) return value === 0 ? 0 : value;
  return freezeData(['value', value instanceof UnknownValue ? value.encoded : encodeValue(value)] as const);
}

/** A frozen copy of `value`, as every replica would decode it. */
export function frozenCopy<T>(value: T): T {
  return valueOfWhole(wholeContent(value)) as T;
}

/** The name that `element` has in an array keyed `by` a property, or `undefined` if it has no such key. */
export function keyNameIn(element: Content, by: string): string | undefined {
  if (isGone(element)) return typeof element[2] === 'string' ? element[2] : undefined;
  let key: unknown;
  if (isRecord(element))
    key = Object.hasOwn(element, by) && isWhole(element[by]) ? valueOfWhole(element[by]) : undefined;
  else if (!isPrimitive(element) && isWhole(element))
    key = (valueOfWhole(element) as Fields | undefined)?.[by];
  return key === undefined ? undefined : nameOf(key);
}

function valueOfWhole(content: Content): unknown {
  return isPrimitive(content) ? content : new Whole((content as Tagged)[1]).value;
}
