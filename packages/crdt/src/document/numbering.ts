import { ensure } from '../../../runtime/src/for-crdt.js';
import { type ContentRecord, countNodes, type Tagged } from '../content/content.js';
import type { Id } from '../log/operation.js';
import { buildOrder, entriesOf } from '../nodes/build.js';
import { Node } from '../nodes/node.js';
import type { Entry, ParentNode } from '../nodes/parent-node.js';
import { seedFrom } from '../nodes/register.js';

/**
 * Without an `id`, the nodes of an initial value are numbered in order. An edit made that way names a node by the actor
 * of its initial value and that number. This finds the id that the node has with an `id`.
 */
export class Numbering {
  readonly #ids = new Map<string, Map<number, Id>>();

  constructor(private readonly top: Entry) {}

  idOf({ actor, tick }: Id): Id | undefined {
    return ensure(this.#ids, actor, () => number(this.top, actor, 1, new Map())).get(tick);
  }

  /** Says that there may be more nodes now. */
  forget(): void {
    this.#ids.clear();
  }
}

function number(entry: Entry, source: string, tick: number, ids: Map<number, Id>): Map<number, Id> {
  const seed = seedFrom(entry.values, source);
  const node = seed?.value;
  if (!(node instanceof Node)) return ids;
  ids.set(tick++, { actor: node.actor, tick: node.tick });
  const entries = entriesOf(seed!.content as ContentRecord | Tagged);
  for (const place of buildOrder(node, entries)) {
    const [name, content] = entries[place];
    number((node as ParentNode).entries.get(name)!, source, tick, ids);
    tick += countNodes(content);
  }
  return ids;
}
