import { type Fields, isObject, own, put } from '../../../runtime/src/for-plugins.js';
import {
  cloneSymbol,
  type DeepError,
  equal,
  equalSymbol,
  type Operation,
} from '../../../runtime/src/index.js';
import { errorAt, type Source } from './source.js';

/**
 * Stands for the values of a name that is in one object more than once. Readers disagree on which counts, so it may stay
 * as it is, but nothing may depend on it.
 */
export class Repeated {
  readonly values: unknown[];
  readonly error: () => DeepError;

  constructor(values: unknown[], error: () => DeepError) {
    this.values = values;
    this.error = error;
  }

  [equalSymbol](other: Repeated): boolean {
    return equal(this.values, other.values);
  }

  [cloneSymbol](): this {
    return this;
  }
}

/** Adds a member, whose name is at `offset`, to an object that is being read. */
export function addMember(
  object: Fields,
  name: string,
  value: unknown,
  source: Source,
  offset: number,
): void {
  const earlier = own(object, name);
  if (earlier instanceof Repeated) earlier.values.push(value);
  else if (earlier === undefined) put(object, name, value);
  else {
    const message = `${JSON.stringify(name)} is in this object twice`;
    put(object, name, new Repeated([earlier, value], () => errorAt(source, offset, message)));
  }
}

/** Throws at the first repeated name in a value. */
export function refuseRepeated(value: unknown): void {
  if (value instanceof Repeated) throw value.error();
  if (isObject(value)) for (const inner of Object.values(value)) refuseRepeated(inner);
}

/** Throws if a difference takes away or brings a repeated name. */
export function refuseRepeatedIn(ops: Operation[]): void {
  for (const { old, value } of ops) refuseRepeated([old, value]);
}
