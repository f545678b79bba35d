import { compact } from '../compaction/compact.js';
import { readDelta } from '../formats/read-delta.js';
import { writeDelta } from '../formats/write-delta.js';
import { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import { TextNode } from '../nodes/text-node.js';
import { Document } from './document.js';

/** A document built anew from the compacted history of `old`, so that all the rest can be freed. */
export function compacted(old: Document): Document {
  const { initial, changes } = compact(old, old.top, old.initial);
  const document = new Document(initial, old.lineage, old.author);
  // The trip through a delta leaves no reference to the old nodes, nor to the strings that text was cut from.
  document.apply(readDelta(writeDelta(changes, old.lineage)));
  return document;
}

/** Lets `document` take the place of `old`, with all that only this replica knows. */
export function handOver(old: Document, document: Document): void {
  for (const actor of old.upgrades?.own ?? []) document.upgrades!.own.add(actor);
  document.guard = old.guard;
  for (const node of old.nodes()) handOverNode(node, document.find(node));
}

function handOverNode(old: Node, node: Node | undefined): void {
  if (old instanceof TextNode) old.handle.node = node as TextNode | undefined;
  if (!node) return;
  const { form, schema, isReadonly, isUnchecked, hasOtherKeys } = old;
  Object.assign(node, { form, schema, isReadonly, isUnchecked, hasOtherKeys });
  if (node.isShown) node.snapshot = old.snapshot;
  if (old instanceof FieldsNode) (node as FieldsNode).ignored = old.ignored;
  else if (old instanceof TextNode) (node as TextNode).handle = old.handle;
}
