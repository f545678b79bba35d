import { ensure } from '../../../runtime/src/for-crdt.js';
import { hasHoles } from '../content/content.js';
import type { Log, Logged } from '../log/log.js';
import { type Change, isSeedOp, type Op } from '../log/operation.js';
import type { Timestamp } from '../time/clock.js';

/** What has been written of one actor's changes, and what its dropped ones leave to the next. */
interface Trail {
  last: Change | undefined;
  readonly links: Map<string, number>;
  time: Timestamp | undefined;
}

/**
 * Makes changes of the operations that are `kept` of each change in `log`. Skips take the other ticks. The links of a
 * dropped change pass to its actor's next, and `relied` adds those that showed what a write had overwritten.
 */
export function relink(
  log: Log,
  kept: readonly Op[][],
  relied: ReadonlyMap<Logged, ReadonlyMap<string, number>>,
): Change[] {
  const changes: Change[] = [];
  const trails = new Map<string, Trail>();

  function start(
    trail: Trail,
    actor: string,
    tick: number,
    time: Timestamp | undefined,
    ops: readonly Op[],
  ): void {
    const after = Array.from(trail.links, ([other, seen]) => ({ actor: other, tick: seen }));
    // An initial value that is whole can be sent by itself.
    const isCompacted = !ops.some((op) => isSeedOp(op) && !hasHoles(op.content));
    changes.push((trail.last = { actor, tick, end: tick, time, after, ops: [], isCompacted }));
    trail.links.clear();
  }

  for (const change of log.changes) {
    const { actor, tick, end } = change;
    const ops = kept[change.order];
    const trail = ensure(trails, actor, () => ({ last: undefined, links: new Map(), time: undefined }));
    const isLast = end === log.end(actor);
    // A link may name any tick, so each actor starts no later than it did.
    if (!trail.last && !ops.length && !isLast) start(trail, actor, 0, undefined, ops);
    for (const link of change.after) noteLink(trail, link.actor, link.tick);
    trail.time = change.time ?? trail.time;
    if (!ops.length && !isLast) continue;

    for (const [other, seen] of relied.get(change) ?? []) noteLink(trail, other, seen);
    // The last change keeps its actor's latest time, which the clocks of others have to pass.
    const time =
      isLast || ops.some(({ kind }) => kind === 'set' || kind === 'place') ? trail.time : undefined;
    if (trail.last) skipTo(trail.last, tick);
    const standsAlone = time || trail.links.size || ops.some(({ kind }) => kind === 'undo');
    if (standsAlone || !trail.last || trail.last !== changes.at(-1)) start(trail, actor, tick, time, ops);
    for (const op of ops) {
      skipTo(trail.last!, op.tick);
      trail.last!.ops.push(op);
      trail.last!.end += op.length;
    }
    skipTo(trail.last!, end);
  }
  return changes;
}

function noteLink({ links }: Trail, actor: string, tick: number): void {
  links.set(actor, Math.max(tick, links.get(actor) ?? 0));
}

function skipTo(change: Change, end: number): void {
  if (end === change.end) return;
  const { tick } = change.ops.at(-1)?.kind === 'skip' ? change.ops.pop()! : { tick: change.end };
  change.ops.push({ kind: 'skip', tick, length: end - tick });
  change.end = end;
}
