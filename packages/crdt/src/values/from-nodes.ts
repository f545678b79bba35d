import type { Fields } from '../../../runtime/src/for-crdt.js';
import { freezeData, freezeShallow } from '../content/freeze.js';
import { Whole } from '../content/whole.js';
import type { Child } from '../nodes/child.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { type ConvergentKind, isConvergent, Node } from '../nodes/node.js';
import type { TextNode } from '../nodes/text-node.js';
import type { Convergent } from '../types/convergent.js';
import { Counter } from '../types/counter.js';
import { LWW } from '../types/lww.js';
import { LWWMap } from '../types/lww-map.js';
import { ORSet } from '../types/or-set.js';
import { Text } from '../types/text.js';

/** The immutable value of `child`, which shares all that hasn't changed with the values read before. */
export function snapshotOf(child: Child): unknown {
  if (!(child instanceof Node)) return child instanceof Whole ? child.value : child;
  if (child.snapshot !== undefined) return child.snapshot;
  if (isConvergent(child.kind)) return (child.snapshot = frozenConvergent(child));
  const value = withIgnored(child, child.assemble(snapshotOf));
  if (child.kind === 'set') for (const member of value as Set<unknown>) freezeData(member);
  return (child.snapshot = freezeShallow(value));
}

/** A mutable copy of the value of `child`, without ignored fields. */
export function copyOf(child: Child): unknown {
  if (!(child instanceof Node)) return child instanceof Whole ? child.copy() : child;
  return isConvergent(child.kind) ? convergentOf(child) : child.assemble(copyOf);
}

/** Like `copyOf`, with the ignored fields. */
export function localCopyOf(child: Child): unknown {
  if (!(child instanceof Node) || isConvergent(child.kind)) return copyOf(child);
  return withIgnored(child, child.assemble(localCopyOf));
}

export function frozenConvergent(node: Node): Convergent {
  const value = convergentOf(node);
  if (value instanceof Text) value.readFrom(node as TextNode);
  Object.freeze(value);
  return value;
}

/** An instance of the class that stands for a kind of node. */
export function blankConvergent(kind: ConvergentKind): Convergent {
  if (kind === 'text') return new Text();
  if (kind === 'counter') return new Counter();
  if (kind === 'orset') return new ORSet();
  return kind === 'lww' ? new LWW(null) : new LWWMap();
}

function convergentOf(node: Node): Convergent {
  const value = blankConvergent(node.kind as ConvergentKind);
  value.state = node.assemble(copyOf);
  return value;
}

function withIgnored(node: Node, value: unknown): object {
  for (const [name, field] of (node as FieldsNode).ignored ?? []) (value as Fields)[name] = field;
  return value as object;
}
