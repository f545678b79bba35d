import {
  type Content,
  type ContentRecord,
  ignoredFields,
  isPrimitive,
  isTagged,
  MAX_NESTING,
  type Tagged,
  tooDeep,
} from '../content/content.js';
import { Whole } from '../content/whole.js';
import type { Child } from './child.js';
import { CounterNode } from './counter-node.js';
import { FieldsNode } from './fields-node.js';
import { ListNode } from './list-node.js';
import type { Node } from './node.js';
import type { ParentNode } from './parent-node.js';
import { ONLY, RegistersNode } from './registers-node.js';
import { SetNode } from './set-node.js';
import { TextNode } from './text-node.js';

/** Makes the nodes of some content, giving them `actor`'s ticks in an order that the order of keys has no part in. */
export class Builder {
  /** The nodes made so far. */
  readonly nodes: Node[] = [];

  constructor(
    readonly actor: string,
    private tick: number,
  ) {}

  /** `depth` is how many nodes the content is inside. */
  build(content: Content, depth: number): Child {
    if (isPrimitive(content)) return content;
    if (isTagged(content) && content[0] === 'value') return new Whole(content[1]);
    if (depth > MAX_NESTING) throw tooDeep();
    const tick = this.tick++;
    const node = isTagged(content)
      ? this.#tagged(content, tick, depth + 1)
      : this.#object(content, tick, depth + 1);
    node.depth = depth;
    this.nodes.push(node);
    return node;
  }

  #object(content: ContentRecord, tick: number, depth: number): Node {
    const node = new FieldsNode('object', this.actor, tick);
    node.ignored = ignoredFields.get(content);
    return this.#fill(node, content, depth);
  }

  #tagged(content: Tagged, tick: number, depth: number): Node {
    const { actor } = this;
    switch (content[0]) {
      case 'list': {
        const list = new ListNode(actor, tick, content[2]);
        for (const element of content[1]) list.seedElement(this.build(element, depth));
        return list;
      }
      case 'tuple':
        return this.#fill(
          new FieldsNode('tuple', actor, tick),
          { ...content[1] } as unknown as ContentRecord,
          depth,
        );
      case 'map':
        return this.#fill(new FieldsNode('map', actor, tick), content[1], depth);
      case 'lwwmap':
        return this.#fill(new RegistersNode('lwwmap', actor, tick), content[1], depth);
      case 'lww':
        return this.#fill(new RegistersNode('lww', actor, tick), { [ONLY]: content[1] }, depth);
      case 'set':
      case 'orset':
        return new SetNode(content[0], actor, tick, content[1]);
      case 'text':
        return new TextNode(actor, tick, content[1]);
      default:
        return new CounterNode(actor, tick, content[1] as number);
    }
  }

  #fill(node: ParentNode, record: ContentRecord, depth: number): Node {
    const names = Object.keys(record);
    const built = new Map<string, Child>();
    for (const name of names.filter((each) => !isPrimitive(record[each])).sort()) {
      built.set(name, this.build(record[name], depth));
    }
    for (const name of names) node.seed(name, built.get(name) ?? (record[name] as Child));
    return node;
  }
}
