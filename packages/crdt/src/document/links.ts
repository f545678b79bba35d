import { type Id, isNodeOp, type NodeOp, type Op } from '../log/operation.js';
import { Node } from '../nodes/node.js';
import type { ParentNode } from '../nodes/parent-node.js';
import type { Document } from './document.js';

/** With more concurrent changes than this, a new one doesn't name them all, or k writers would cost k² a round. */
const CROWD = 16;

/** How many of a crowd a change names besides those that it needs, so that the crowd dwindles. */
const VOLUNTARY = 2;

/** What a change of `ops`, which `actor` has just performed, depends on. */
export function linksFor(ops: readonly Op[], actor: string, document: Document): readonly Id[] {
  const { log } = document;
  const heads = log.headsFor(actor);
  if (heads.length <= CROWD) return heads;

  const needed = new Set([
    ...heads.slice(0, VOLUNTARY).map((head) => head.actor),
    ...(document.upgrades?.seeds ?? []),
  ]);
  for (const op of ops) if (!isNodeOp(op) || !addNeeded(op, document.node(op.node), needed)) return heads;
  needed.delete(actor);
  return Array.from(needed, (other) => ({ actor: other, tick: log.end(other) })).filter(
    ({ tick }) => tick > 0,
  );
}

/** Adds the actors of all that `op` names or overwrites. Gives `false` if that may be anybody. */
function addNeeded(op: NodeOp, node: Node, needed: Set<string>): boolean {
  for (let outer: Node | undefined = node; outer; outer = outer.home?.owner) needed.add(outer.actor);
  if ('anchor' in op && op.anchor) needed.add(op.anchor.actor);
  if ('target' in op) needed.add(op.target.actor);
  if (op.kind !== 'set') return true;
  const { values, positions } = (node as ParentNode).entries.get(op.name)!;
  const overwritten = values.at(-2);
  for (const write of [overwritten, positions?.[0]]) if (write) needed.add(write.actor);
  return !(overwritten?.value instanceof Node);
}
