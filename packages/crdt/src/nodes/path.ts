import { escapeSegment } from '../../../runtime/src/for-crdt.js';
import type { Node } from './node.js';
import type { Entry } from './parent-node.js';

/** The JSON Pointer of the place that `node` was written to, for a message. */
export function pathOf(node: Node): string {
  return node.home ? pathOfEntry(node.home) : '';
}

export function pathOfEntry(entry: Entry): string {
  return pathBelow(entry.owner, entry.owner.segmentOf(entry));
}

export function pathBelow(owner: Node, segment: string | number): string {
  return owner.kind === 'root' ? '' : `${pathOf(owner)}/${escapeSegment(segment)}`;
}
