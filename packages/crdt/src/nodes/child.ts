import type { Primitive } from '../content/content.js';
import type { Whole } from '../content/whole.js';
import type { Node } from './node.js';

/** What an entry holds. */
export type Child = Primitive | Whole | Node;
