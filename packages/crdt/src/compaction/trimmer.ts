import {
  type Content,
  type ContentRecord,
  countNodes,
  type Gone,
  recordIn,
  isGone,
  isPrimitive,
  isRecord,
  isTagged,
  isWhole,
  lengthOf,
  type Stretches,
  stretchesOf,
  type Tagged,
} from '../content/content.js';
import {
  type FillOp,
  type Id,
  INITIAL,
  type InsertOp,
  isRun,
  type NodeOp,
  partOf,
  type SetOp,
} from '../log/operation.js';
import { entriesOf } from '../nodes/build.js';
import type { Child } from '../nodes/child.js';
import { Node } from '../nodes/node.js';
import type { Entry, ParentNode } from '../nodes/parent-node.js';
import { fieldsTo } from '../nodes/path.js';
import { findWrite, seedFrom, winnerOf } from '../nodes/register.js';
import type { Copy, History } from './history.js';
import type { Overwrites, Register } from './overwrites.js';

/** Works out what has to stay of operations and their content. */
export class Trimmer {
  constructor(
    private readonly history: History,
    private readonly overwrites: Overwrites,
  ) {}

  /** What stays of a copy. Only what has happened to nodes below `ceiling` counts. */
  trim(copy: Pick<Copy, 'piece' | 'carrier' | 'undo'>, ceiling?: Register): NodeOp[] {
    const { actor, op } = copy.piece;
    const node = this.history.find(op.node);
    // What shows stays, even if an undo that brought it back failed to carry it.
    if (node && (copy.undo || !node.isShown) && this.overwrites.isBuried(node, copy.carrier, ceiling))
      return [];
    if (op.kind === 'set') return this.#write(op, copy);
    if ((op.kind !== 'insert' && op.kind !== 'fill') || !op.text) return [op];
    return this.#characters(op, actor, copy.undo && copy.carrier);
  }

  /** `op`, which `entry` has taken, without the parts of its content that have been overwritten. */
  trimInside({ actor, time }: Copy['piece'], op: SetOp, entry: Register): SetOp {
    if (op.content === undefined || typeof entry === 'string') return op;
    const write = isRun(actor)
      ? time && findWrite(entry.values, time, op.tick)
      : seedFrom(entry.values, actor);
    const content = this.content(op.content, write?.value, isRun(actor) ? INITIAL : actor);
    return content === op.content ? op : { ...op, content };
  }

  /** `content` without what has been overwritten in `child`, which was made from it. `source` gave its seeds. */
  content(content: Content, child: Child | undefined, source: string): Content {
    if (!(child instanceof Node) || isWhole(content) || isGone(content) || !isKindOf(child, content))
      return content;
    if (isTagged(content) && content[0] === 'text') return this.#text(content, child);
    const entries = entriesOf(content as ContentRecord | Tagged);
    const trimmed = entries.map(([name, inner]) => {
      const entry = (child as ParentNode).entries.get(name);
      return entry ? this.seed(inner, entry, source) : inner;
    });
    if (trimmed.every((inner, index) => inner === entries[index][1])) return content;
    return rebuilt(
      content as ContentRecord | Tagged,
      entries.map(([name]) => name),
      trimmed,
    );
  }

  /** What stays of the seed that `source` gave to `entry`. */
  seed(content: Content, entry: Entry, source: string): Content {
    if (content === null || isGone(content)) return content;
    const isOverwritten =
      winnerOf(entry.values)!.actor !== INITIAL &&
      (source === INITIAL || this.overwrites.isOverwritten(entry, { actor: source, tick: 0 }, undefined));
    if (isOverwritten) return goneFor(content, labelFor(content, entry));
    return isPrimitive(content)
      ? content
      : this.content(content, seedFrom(entry.values, source)?.value, source);
  }

  #write(op: SetOp, { piece, carrier, undo }: Pick<Copy, 'piece' | 'carrier' | 'undo'>): SetOp[] {
    const { overwrites } = this;
    const { actor, time } = piece;
    const register = overwrites.registerOf(op);
    const isDead =
      overwrites.isOverwritten(register, carrier, time) ||
      overwrites.isUndone({ actor, tick: op.tick }, carrier);
    const winner = typeof register === 'string' ? undefined : winnerOf(register.values);
    if (!isDead || (!undo && winner?.actor === actor && winner.tick === op.tick))
      return [this.trimInside(piece, op, register)];
    // The first write of a field gives it its place among the others, so its time has to stay.
    const isFirst =
      typeof register === 'string' ||
      (register.owner.kind !== 'list' &&
        register.values[0].actor === actor &&
        register.values[0].tick === op.tick);
    if (!isRun(actor) || !isFirst || !this.#isFirstOfActor(register, actor, op)) return [];
    return [
      op.content === undefined ? op : { ...op, content: goneFor(op.content, undefined), knows: undefined },
    ];
  }

  #isFirstOfActor(register: Register, actor: string, { tick }: SetOp): boolean {
    return tick <= (this.overwrites.writesTo(register).get(actor)?.[0].tick ?? tick);
  }

  /** An insertion keeps the places of its hidden characters, since others may be anchored there. */
  #characters(op: InsertOp | FillOp, actor: string, carrier: Id | undefined): NodeOp[] {
    const end = op.tick + op.length;
    const parts: NodeOp[] = [];
    let { tick } = op;
    for (const span of [
      ...this.overwrites.sparedIn(op.node, actor, { tick, end }, carrier),
      { tick: end, end },
    ]) {
      if (span.tick > tick && op.kind === 'insert')
        parts.push({ ...partOf(actor, op, tick, span.tick), text: '' });
      if (span.end > span.tick) parts.push(partOf(actor, op, span.tick, span.end));
      tick = span.end;
    }
    return parts;
  }

  #text(content: Extract<Tagged, readonly ['text', unknown]>, node: Node): Content {
    const trimmed: (string | number)[] = [];
    let start = 0;
    for (const stretch of stretchesOf(content[1])) {
      const end = start + lengthOf(stretch);
      const spans =
        typeof stretch === 'string'
          ? this.overwrites.sparedIn(node, INITIAL, { tick: start, end }, undefined)
          : [];
      let tick = start;
      for (const span of spans) {
        trimmed.push(span.tick - tick, (stretch as string).slice(span.tick - start, span.end - start));
        tick = span.end;
      }
      trimmed.push(end - tick);
      start = end;
    }
    const stretches: Stretches = Object.freeze(trimmed.filter(Boolean));
    return stretches.some((stretch) => typeof stretch === 'number')
      ? Object.freeze(['text', stretches] as const)
      : content;
  }
}

/** What an undo carries may come from anyone, and needn't be what the node was made from. */
function isKindOf(node: Node, content: Content): boolean {
  return node.kind === (isRecord(content) ? 'object' : (content as Tagged)[0]);
}

function labelFor(content: Content, { owner, name }: Entry): Gone[2] {
  if (owner.by !== undefined) return name;
  return owner.actor === INITIAL && fieldsTo(owner) ? outlineOf(content) : undefined;
}

function outlineOf(content: Content): ContentRecord | undefined {
  const record = recordIn(content);
  const fields =
    record &&
    Object.entries(record).map(([name, field]) => [name, outlineOf(field) ?? goneFor(0, undefined)]);
  return fields && Object.freeze(Object.fromEntries(fields));
}

function goneFor(content: Content, label: Gone[2]): Content {
  const nodes = countNodes(content);
  return Object.freeze(label === undefined ? (['gone', nodes] as const) : (['gone', nodes, label] as const));
}

/** `content` with other contents in its entries. */
function rebuilt(content: ContentRecord | Tagged, names: readonly string[], contents: Content[]): Content {
  const record = (): ContentRecord =>
    Object.freeze(Object.fromEntries(names.map((name, index) => [name, contents[index]])));
  if (!isTagged(content)) return record();
  const [tag, , ...rest] = content;
  const body =
    tag === 'lww' ? contents[0] : tag === 'list' || tag === 'tuple' ? Object.freeze(contents) : record();
  return Object.freeze([tag, body, ...rest]) as unknown as Tagged;
}
