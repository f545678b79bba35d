import { decodeValue } from '../../../runtime/src/for-crdt.js';
import { freezeData } from '../content/freeze.js';
import type { Primitive } from '../content/content.js';
import type { Node } from './node.js';

/** What an entry holds. */
export type Child = Primitive | Whole | Node;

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
