import { DeepError } from '../../../runtime/src/index.js';
import { type Fields, isObject, isPlain } from '../../../runtime/src/for-crdt.js';

export type Primitive = null | boolean | number | string;

export interface ContentRecord {
  readonly [name: string]: Content;
}

/**
 * A value as operations carry it: frozen JSON that also says how each part merges, so that replicas needn't consult
 * a model to agree. An object stands for itself, and an array is a tag with its content.
 */
export type Content = Primitive | ContentRecord | Tagged;

export type Tagged =
  | readonly ['value', encoded: unknown]
  | readonly ['list', elements: readonly Content[], by?: string]
  | readonly ['tuple', elements: readonly Content[]]
  | readonly ['map' | 'lwwmap', entries: ContentRecord]
  | readonly ['set' | 'orset', members: readonly string[]]
  | readonly ['lww', value: Content]
  | readonly ['text', text: string | Stretches]
  | readonly ['counter', count: number]
  | Gone;

/**
 * Stands for content that compaction dropped: how many nodes it had, and the `label` that others still need. That is the
 * name of an element of a keyed array, or for an object of the initial value its fields, with holes for their values.
 */
export type Gone = readonly ['gone', nodes: number, label?: string | ContentRecord];

/** Text that compaction dropped parts of. A number stands for so many dropped units. */
export type Stretches = readonly (string | number)[];

/** How many containers may nest in a replica. Every walk over one is recursive. */
export const MAX_NESTING = 256;

export function tooDeep(): DeepError {
  return new DeepError('LIMIT_EXCEEDED', `a replica's value nests over ${MAX_NESTING} deep, or has a cycle`);
}

/** The values of the ignored fields of objects that were written here. They never leave this replica. */
export const ignoredFields = /* @__PURE__ */ new WeakMap<ContentRecord, Map<string, unknown>>();

export function isTagged(content: Content): content is Tagged {
  return Array.isArray(content);
}

export function isRecord(content: Content | undefined): content is ContentRecord {
  return typeof content === 'object' && content !== null && !Array.isArray(content);
}

export function isGone(content: Content | undefined): content is Gone {
  return Array.isArray(content) && content[0] === 'gone';
}

/** The fields of an object, or what is left of them. */
export function recordIn(content: Content | undefined): ContentRecord | undefined {
  const record = isGone(content) ? content[2] : content;
  return isRecord(record) ? record : undefined;
}

export function stretchesOf(text: string | Stretches): Stretches {
  return typeof text !== 'string' ? text : text ? [text] : [];
}

export function lengthOf(stretch: string | number): number {
  return typeof stretch === 'string' ? stretch.length : stretch;
}

export function isPrimitive(value: unknown): value is Primitive {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function isPlainObject(value: unknown): value is Fields {
  return isObject(value) && isPlain(value);
}

/** Whether `content` is written and replaced whole. */
export function isWhole(content: Content): boolean {
  return isPrimitive(content) || (isTagged(content) && content[0] === 'value');
}

/** How many ticks writing `content` takes: one for each node, and at least one. */
export function ticksFor(content: Content | undefined): number {
  return content === undefined ? 1 : Math.max(1, countNodes(content));
}

export function countNodes(content: Content): number {
  if (isWhole(content)) return 0;
  if (isGone(content)) return content[1];
  let count = 1;
  for (const child of childrenOf(content)) count += countNodes(child);
  return count;
}

/** Whether compaction dropped any part of `content`. */
export function hasHoles(content: Content | undefined): boolean {
  if (typeof content !== 'object' || !content) return false;
  if (isTagged(content) && content[0] === 'text') return typeof content[1] !== 'string';
  return isGone(content) || childrenOf(content).some(hasHoles);
}

/** The contents directly inside `content`. */
export function childrenOf(content: Content): readonly Content[] {
  if (!isTagged(content)) return isRecord(content) ? Object.values(content) : [];
  if (content[0] === 'list' || content[0] === 'tuple') return content[1];
  if (content[0] === 'lww') return [content[1]];
  return content[0] === 'map' || content[0] === 'lwwmap' ? Object.values(content[1]) : [];
}
