import { digest } from '../content/canonical.js';
import {
  type Content,
  type ContentRecord,
  ignoredFields,
  isGone,
  isPrimitive,
  isTagged,
  MAX_NESTING,
  stretchesOf,
  type Tagged,
  tooDeep,
} from '../content/content.js';
import { keyNameIn, Whole } from '../content/whole.js';
import { badDelta } from '../errors/errors.js';
import { type Id, INITIAL, keyOfId } from '../log/operation.js';
import type { Timestamp } from '../time/clock.js';
import type { Child } from './child.js';
import { CounterNode } from './counter-node.js';
import { FieldsNode } from './fields-node.js';
import { ListNode } from './list-node.js';
import type { Node } from './node.js';
import type { ParentNode } from './parent-node.js';
import { DAWN, seedWrite, type Write } from './register.js';
import { ONLY, RegistersNode } from './registers-node.js';
import { SetNode } from './set-node.js';
import { TextNode } from './text-node.js';

/** The id of the node that any version of an app gives to the entry `name` of `owner`. */
export function idBelow(owner: Id, name: string): Id {
  return { actor: INITIAL, tick: digest(`${keyOfId(owner)}/${name}`, 49) };
}

/** The entries that `content` has, by name and in order. A Set, a text and a counter have none. */
export function entriesOf(content: ContentRecord | Tagged): [name: string, content: Content][] {
  if (!isTagged(content)) return Object.entries(content);
  switch (content[0]) {
    case 'list':
    case 'tuple':
      return content[1].map((element, index) => [nameOfElement(element, index, content[2]), element]);
    case 'map':
    case 'lwwmap':
      return Object.entries(content[1]);
    default:
      return content[0] === 'lww' ? [[ONLY, content[1]]] : [];
  }
}

function nameOfElement(element: Content, index: number, by: string | undefined): string {
  const name = by === undefined ? `${index}` : keyNameIn(element, by);
  if (name === undefined) throw badDelta('a keyed array has a missing or repeated key');
  return name;
}

/** The places of the entries that may hold nodes, in the order in which those get their ticks. */
export function buildOrder(owner: Node, entries: readonly [string, Content][]): number[] {
  const places = entries.map((_, place) => place).filter((place) => !isPrimitive(entries[place][1]));
  return owner.kind === 'list' ? places : places.sort((a, b) => (entries[a][0] < entries[b][0] ? -1 : 1));
}

/** Makes the nodes of some content. */
export class Builder {
  /** The nodes made so far. */
  readonly nodes: Node[] = [];
  /** Whether compaction had dropped any of the content. */
  sawHole = false;

  /**
   * The nodes get `actor`'s ticks from `tick` on, in an order that the order of keys has no part in. Without a tick they
   * get the ids of their places, and `time` is that of the version that they come from.
   */
  constructor(
    private readonly actor: string,
    private tick: number | undefined,
    readonly time: Timestamp = DAWN,
  ) {}

  /** Makes what is to stand in the entry `name` of `owner`. There is nothing to make of a hole. */
  build(content: Content, owner: Node, name: string): Child | undefined {
    if (isPrimitive(content)) return content;
    if (isTagged(content) && content[0] === 'value') return new Whole(content[1]);
    if (isGone(content)) {
      this.sawHole = true;
      if (this.tick !== undefined) this.tick += content[1];
      return undefined;
    }
    if (owner.depth >= MAX_NESTING) throw tooDeep();
    const id = this.tick === undefined ? idBelow(owner, name) : { actor: this.actor, tick: this.tick++ };
    const node = isTagged(content) ? this.#tagged(content, id) : objectNode(content, id);
    node.depth = owner.depth + 1;
    this.#fill(node as ParentNode, entriesOf(content));
    this.nodes.push(node);
    return node;
  }

  /** Like `build`, and gives the seed that holds the result. `place` is that of the entry among its owner's. */
  seed(content: Content, owner: Node, name: string, place: number): Write<Child | undefined> {
    const firstTick = this.tick;
    const write = seedWrite(this.build(content, owner, name), content, place, this.time);
    return write.value === undefined ? { ...write, firstTick } : write;
  }

  #tagged(content: Tagged, { actor, tick }: Id): Node {
    switch (content[0]) {
      case 'list':
        return new ListNode(actor, tick, content[2]);
      case 'tuple':
      case 'map':
        return new FieldsNode(content[0], actor, tick);
      case 'lwwmap':
      case 'lww':
        return new RegistersNode(content[0], actor, tick);
      case 'set':
      case 'orset':
        return new SetNode(content[0], actor, tick, content[1]);
      case 'text':
        if (typeof content[1] !== 'string') this.sawHole = true;
        return new TextNode(actor, tick, stretchesOf(content[1]));
      default:
        return new CounterNode(actor, tick, { count: content[1] as number, time: this.time });
    }
  }

  #fill(node: ParentNode, entries: readonly [string, Content][]): void {
    const writes: Write<Child | undefined>[] = new Array(entries.length);
    for (const place of buildOrder(node, entries))
      writes[place] = this.seed(entries[place][1], node, entries[place][0], place);
    for (const [place, [name, content]] of entries.entries())
      node.seed(name, writes[place] ?? this.seed(content, node, name, place));
  }
}

function objectNode(content: ContentRecord, { actor, tick }: Id): Node {
  const node = new FieldsNode('object', actor, tick);
  node.ignored = ignoredFields.get(content);
  node.records = [content];
  return node;
}
