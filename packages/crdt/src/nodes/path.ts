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

/** The names that lead to `node`, if it and all around it are objects. */
export function fieldsTo(node: Node): string[] | undefined {
  const names: string[] = [];
  for (let inner = node; inner.home; inner = inner.home.owner) {
    if (inner.kind !== 'object') return undefined;
    if (inner.home.owner.home) names.unshift(inner.home.name);
  }
  return names;
}
