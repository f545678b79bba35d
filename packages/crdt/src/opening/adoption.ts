// How the edits of replicas without an `id` join a document that has one, and that knows their initial value.
import { isRecord } from '../content/content.js';
import { type Change, INITIAL, isNodeOp, type NodeOp, type Op, type Piece } from '../log/operation.js';

/** `changes`, as they would be had they been made with an `id`. `seed` is the actor of their initial value. */
export function adopt(changes: readonly Change[], seed: string): Change[] {
  function nodeOp(op: NodeOp): NodeOp {
    const node = op.node.actor === INITIAL && op.node.tick ? { actor: seed, tick: op.node.tick } : op.node;
    return op.kind === 'set' && isRecord(op.content) ? { ...op, node, knows: [seed] } : { ...op, node };
  }

  function piece({ actor, time, op }: Piece): Piece {
    const isOfInitial = actor === INITIAL && op.kind === 'set' && op.node.actor === INITIAL;
    return { actor: isOfInitial ? seed : actor, time, op: nodeOp(op) };
  }

  function anyOp(op: Op): Op {
    if (op.kind === 'undo') return { ...op, restores: op.restores?.map(piece) };
    return isNodeOp(op) ? nodeOp(op) : op;
  }

  return changes.map((change) => {
    const after = change.tick ? change.after : [...change.after, { actor: seed, tick: 1 }];
    return { ...change, after, ops: change.ops.map(anyOp) };
  });
}
