import { decodeValue, isObject, registrationNamed } from '../../../runtime/src/for-crdt.js';

/** Stands for a value that holds an instance of a class which this program hasn't registered. */
export class UnknownValue {
  constructor(readonly encoded: unknown) {}
}

/** Decodes a value, or gives a stand-in if only a class is lacking. */
export function decodeOrKeep(encoded: unknown): unknown {
  try {
    return decodeValue(encoded);
  } catch (error) {
    if (!namesUnknownClass(encoded)) throw error;
    return Object.freeze(new UnknownValue(encoded));
  }
}

/** Throws the decoder's error if `encoded` needs a class that isn't registered. */
export function refuseUnknownClass(encoded: unknown): void {
  if (namesUnknownClass(encoded)) decodeValue(encoded);
}

function namesUnknownClass(encoded: unknown): boolean {
  if (!isObject(encoded)) return false;
  const { $class } = encoded;
  if (Array.isArray($class) && !registrationNamed($class[0])?.decode) return true;
  return Object.values(encoded).some(namesUnknownClass);
}
