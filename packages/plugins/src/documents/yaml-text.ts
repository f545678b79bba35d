// New values as YAML text, in the style of the file that they go into.
import { Document, Pair, Scalar, YAMLMap, YAMLSeq } from 'yaml';
import { isObject } from '../../../runtime/src/for-plugins.js';
import { MARK, Numeral } from './numerals.js';

/** How a file lays out its YAML. */
export interface Style {
  indent: number;
  /** Whether a sequence is indented under its key. */
  indentSeq: boolean;
  /** Whether `{ "!Ref": value }` is a tag. */
  hasCustomTags: boolean;
  /** Whether strings may be blocks, whose meaning depends on the lines after them. */
  allowsBlocks: boolean;
}

/** What a new value takes over from the one that it replaces. */
export interface Manner {
  anchor?: string;
  type?: Scalar.Type;
  isFlow?: boolean;
}

/** The style of a text, from its first nested mapping and sequence. */
export function styleOf(text: string): Pick<Style, 'indent' | 'indentSeq'> {
  const nested = /^( *)[^\s#-][^\r\n]*:[ \t]*\r?\n\1( +)[^\s#-]/m.exec(text);
  const sequence = /^( *)[^\s#-][^\r\n]*:[ \t]*\r?\n\1( *)- /m.exec(text);
  return { indent: nested?.[2].length ?? (sequence?.[2].length || 2), indentSeq: sequence?.[2] !== '' };
}

/** A document's value. */
export function rootText(value: unknown, style: Style, manner: Manner = {}): string {
  return print(nodeOf(value, style, manner), style);
}

/** `name: value`, or without a name `- value`. In a flow collection, an element has no dash. */
export function memberText(
  name: string | undefined,
  value: unknown,
  style: Style,
  inFlow: boolean,
  manner: Manner = {},
): string {
  const inner = inFlow ? { ...style, allowsBlocks: false } : style;
  const parent = name === undefined ? new YAMLSeq() : new YAMLMap();
  const node = nodeOf(value, inner, manner);
  (parent.items as unknown[]).push(name === undefined ? node : pairOf(name, node));
  parent.flow = inFlow;
  const text = print(parent, inner);
  return inFlow ? text.slice(1, -1) : text;
}

function print(node: Scalar | YAMLMap | YAMLSeq, { indent, indentSeq }: Style): string {
  // Strings such as `no` and `1:30` are quoted, since many readers still follow YAML 1.1.
  const document = new Document(undefined, { compat: 'yaml-1.1' });
  document.contents = node;
  const options = { indent, indentSeq, lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true };
  return document.toString(options).slice(0, -1).replaceAll(MARK, '');
}

function nodeOf(
  value: unknown,
  style: Style,
  { anchor, type, isFlow }: Manner = {},
): Scalar | YAMLMap | YAMLSeq {
  if (typeof value === 'string') return Object.assign(stringOf(value, style.allowsBlocks, type), { anchor });
  if (value instanceof Numeral) return Object.assign(new Scalar(MARK + value.spelling), { anchor });
  if (!isObject(value)) return Object.assign(new Scalar(value), { anchor });
  const entries = Object.entries(value);
  if (style.hasCustomTags && entries.length === 1 && isTagged(...entries[0])) {
    const [[tag, inner]] = entries;
    return Object.assign(nodeOf(inner, style, { anchor, type, isFlow }), {
      tag: tag.replace(/^!<(.*)>$/, '$1'),
    });
  }
  const collection = Array.isArray(value) ? new YAMLSeq() : new YAMLMap();
  const innerStyle = isFlow ? { ...style, allowsBlocks: false } : style;
  collection.items = entries.map(([name, inner]) =>
    Array.isArray(value) ? nodeOf(inner, innerStyle) : pairOf(name, nodeOf(inner, innerStyle)),
  );
  return Object.assign(collection, { anchor, flow: isFlow || entries.length === 0 });
}

/** Under a tag, every scalar is a string, and there is no room for a second tag. */
function isTagged(name: string, inner: unknown): boolean {
  const isCollection =
    isObject(inner) && !(inner instanceof Numeral) && !Object.keys(inner)[0]?.startsWith('!');
  return /^!([\w:./-]+|<[\w:.,/-]+>)$/.test(name) && (typeof inner === 'string' || isCollection);
}

function pairOf(name: string, node: unknown): Pair {
  return new Pair(stringOf(name, false, name === '<<' ? 'QUOTE_DOUBLE' : undefined), node);
}

function stringOf(value: string, allowsBlocks: boolean, type: Scalar.Type | undefined): Scalar {
  const isBlock = type === 'BLOCK_FOLDED' || type === 'BLOCK_LITERAL';
  const hasLines = value.includes('\n');
  // Space at a block's start or end needs indicators, which reach into the lines around it.
  const fitsBlock = allowsBlocks && /^\S/.test(value) && /\S\n?$/.test(value.slice(-3));
  const scalar = new Scalar(value);
  if (/[\r\u0085\u2028\u2029\ufeff]/.test(value)) scalar.type = 'QUOTE_DOUBLE';
  else if (hasLines || isBlock) scalar.type = !fitsBlock ? 'QUOTE_DOUBLE' : isBlock ? type : 'BLOCK_LITERAL';
  else scalar.type = type;
  return scalar;
}
