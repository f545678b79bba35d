import { decodeValue, encodeValue } from '../../../runtime/src/for-crdt.js';
import { type Content, isPrimitive } from './content.js';
import { freezeData } from './freeze.js';

/** A value that is replaced whole and is no JSON primitive: a Date, a bigint, an atomic object. */
export class Whole {
  readonly value: unknown;

  constructor(readonly encoded: unknown) {
    this.value = freezeData(this.copy());
  }

  copy(): unknown {
    return decodeValue(this.encoded);
  }
}

/** The content of a value that is written and replaced whole. */
export function wholeContent(value: unknown): Content {
  // JSON has no -0, and every replica must hold the same.
  if (isPrimitive(value)) return value === 0 ? 0 : value;
  return freezeData(['value', encodeValue(value)] as const);
}

/** A frozen copy of `value`, as every replica would decode it. */
export function frozenCopy<T>(value: T): T {
  const content = wholeContent(value);
  return (isPrimitive(content) ? content : new Whole((content as readonly unknown[])[1]).value) as T;
}
