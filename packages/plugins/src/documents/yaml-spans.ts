// Where the parts of a YAML node stand in the text.
import { type CST, isAlias, isMap, isScalar, type ParsedNode, type YAMLMap, type YAMLSeq } from 'yaml';
import type { Span } from './list.js';
import { lineEnd, lineStart } from './source.js';
import { isMergeKey, nameOf } from './yaml-reader.js';

/** A mapping or a sequence. */
export type Collection = YAMLMap.Parsed | YAMLSeq.Parsed;

/** The slot of `<<`, which no name can be. */
export const MERGE = -1;

/** A member in the text. In a block collection, it reaches to the end of its last line. */
export interface YAMLSpan extends Span {
  key?: ParsedNode;
  node: ParsedNode | null;
  /** The position after its colon or dash. A key without a colon has none. */
  valueStart?: number;
  inFlow: boolean;
}

const STARTERS = new Set(['anchor', 'tag', 'explicit-key-ind', 'seq-item-ind']);

/** The members of a collection. */
export function spansOf(collection: Collection, text: string): YAMLSpan[] {
  const inFlow = !!collection.flow;
  const spans: YAMLSpan[] = [];
  for (const item of (collection.srcToken as CST.FlowCollection).items) {
    const comma = item.start.find(({ type }) => type === 'comma');
    if (comma) spans.at(-1)!.comma = comma.offset;
    const starter = item.start.find(({ type }) => STARTERS.has(type));
    const colon = item.sep?.find(({ type }) => type === 'map-value-ind');
    const start = (starter ?? item.key ?? colon ?? item.value)?.offset;
    const member = collection.items[spans.length];
    if (start === undefined || !member) continue;
    const { key, value: node } = isMap(collection)
      ? (member as YAMLMap.Parsed['items'][number])
      : { key: undefined, value: member as ParsedNode };
    const slot = !key ? spans.length : isMergeKey(key) ? MERGE : nameOf(key, text);
    const valueStart = key ? colon && colon.offset + 1 : inFlow ? start : start + 1;
    const end = Math.max(endOf(node ?? key!, text), valueStart ?? start);
    spans.push({ slot, key, node, start, valueStart, inFlow, end: inFlow ? end : lineEnd(text, end) });
  }
  return spans;
}

/** Whether a node is a collection that is laid out in lines. */
export function isBlockCollection(node: ParsedNode): node is Collection {
  return !isScalar(node) && !isAlias(node) && !node.flow;
}

/** Whether a node is a string after `|` or `>`. */
export function isBlockScalar(node: ParsedNode): boolean {
  return isScalar(node) && !!node.type?.startsWith('BLOCK');
}

/** Whether a node is no block, has no anchor or tag, and isn't empty, so that another can simply take its place. */
export function isBare(node: ParsedNode): boolean {
  const [start, end] = node.range;
  return start < end && !node.tag && !node.anchor && !isBlockCollection(node) && !isBlockScalar(node);
}

/** Where a node's own text starts. For a block collection, that is at its first member. */
export function startOf(node: ParsedNode, text: string): number {
  if (!isBlockCollection(node)) return node.range[0];
  const [{ start, key, sep }] = (node.srcToken as CST.FlowCollection).items;
  const colon = sep?.find(({ type }) => type === 'map-value-ind');
  const { offset } = start.find(({ type }) => STARTERS.has(type)) ?? key ?? colon ?? node.srcToken!;
  return Math.min(offset, text.length);
}

/** Where a node's own text ends, before any line break. A block collection ends with its last line. */
export function endOf(node: ParsedNode, text: string): number {
  let isBlock = false;
  for (; isBlockCollection(node); isBlock = true) {
    const last: YAMLMap.Parsed['items'][number] | ParsedNode = node.items.at(-1)!;
    node = 'key' in last ? (last.value ?? last.key) : last;
  }
  let end = node.range[1];
  if (isBlockScalar(node) && text[end - 1] === '\n') end -= text[end - 2] === '\r' ? 2 : 1;
  return isBlock ? lineEnd(text, end) : end;
}

/** Spaces as wide as what stands before `offset` on its line. */
export function indentAt(text: string, offset: number): string {
  return ' '.repeat(offset - lineStart(text, offset));
}
