// YAML as JSON data. The `yaml` package parses it; its own conversion would round numbers, and drop tags and repeated names.
import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  type ParsedNode,
  parseAllDocuments,
  type Scalar,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { type Fields, isObject, isPlain, MAX_DEPTH, own, put } from '../../../runtime/src/for-plugins.js';
import type { Numbers } from './numerals.js';
import { addMember } from './repeated.js';
import { errorAt, lineEnd, lineStart, type Source } from './source.js';

/** How many values aliases may stand for, besides ten for each character of the file. */
const ALIASED = 1_000_000;

/** What a YAML text holds. */
export interface YAMLContents {
  documents: Document.Parsed[];
  values: unknown[];
  /** The nodes that are or hold an anchor or an alias. */
  linked: Set<ParsedNode>;
  hasCustomTags: boolean;
}

/** The tag of a node, such as `!Ref`, unless it is one of YAML's own. The node is read as `{ "!Ref": value }`. */
export function customTagOf({ tag }: ParsedNode): string | undefined {
  if (!tag || tag === '!' || tag.startsWith('tag:yaml.org,2002:')) return undefined;
  return tag.startsWith('!') ? tag : `!<${tag}>`;
}

/** Whether a key is `<<`, which brings in the members of other mappings. */
export function isMergeKey(key: ParsedNode): boolean {
  return isScalar(key) && key.type === 'PLAIN' && key.source === '<<' && !key.tag;
}

/** The name that a key stands for: a string's value, and the text of anything else. */
export function nameOf(key: ParsedNode, text: string): string {
  return isScalar(key) ? key.source : text.slice(key.range[0], key.range[1]).trim();
}

/** The members that `<<` brings from a mapping or a list of them, or `undefined` if it names anything else. */
export function inheritedFrom(value: unknown): Fields | undefined {
  const sources = [value].flat();
  if (!sources.every((source) => isObject(source) && isPlain(source))) return undefined;
  const members: Fields = {};
  for (const source of sources as Fields[]) {
    for (const name of Object.keys(source))
      if (own(members, name) === undefined) put(members, name, source[name]);
  }
  return members;
}

/** Reads the documents of a text. */
export function readYAML(source: Source, numbers: Numbers): YAMLContents {
  const { text } = source;
  const contents: YAMLContents = {
    documents: parse(source),
    values: [],
    linked: new Set(),
    hasCustomTags: false,
  };
  const anchors = new Map<string, { value: unknown; size: number } | undefined>();
  let size = 0;
  let links = 0;

  function refuse(node: ParsedNode, message: string): never {
    throw errorAt(source, node.range[0], message, 'INVALID_YAML');
  }

  function read(node: ParsedNode | null, depth: number): unknown {
    if (!node) return null;
    if (depth > MAX_DEPTH) refuse(node, `nested too deeply: over ${MAX_DEPTH} levels`);
    const [sizeBefore, linksBefore] = [size++, links];
    if (node.anchor) anchors.set(node.anchor, undefined);
    const tag = customTagOf(node);
    const inner = isAlias(node) ? resolve(node, node.source) : readContent(node, depth + 1);
    const value = tag ? { [tag]: inner } : inner;
    if (tag) contents.hasCustomTags = true;
    if (node.anchor) anchors.set(node.anchor, { value, size: size - sizeBefore });
    if (node.anchor || isAlias(node)) links++;
    if (links > linksBefore) contents.linked.add(node);
    return value;
  }

  function resolve(node: ParsedNode, name: string): unknown {
    const anchor = anchors.get(name);
    if (!anchor)
      refuse(
        node,
        anchors.has(name) ? `*${name} is inside its own anchor` : `no anchor &${name} comes before`,
      );
    size += anchor.size;
    if (size > ALIASED + 10 * text.length) refuse(node, 'the aliases stand for too many values');
    return anchor.value;
  }

  function readContent(node: Scalar.Parsed | YAMLMap.Parsed | YAMLSeq.Parsed, depth: number): unknown {
    if (isScalar(node)) return readScalar(node, numbers);
    return isMap(node) ? readMap(node as YAMLMap.Parsed, depth) : node.items.map((item) => read(item, depth));
  }

  function readMap(map: YAMLMap.Parsed, depth: number): Fields {
    const object: Fields = {};
    const inherited: Fields[] = [];
    for (const { key, value } of map.items) {
      const keyValue = read(key, depth);
      const inner = read(value, depth);
      if (isMergeKey(key))
        inherited.push(inheritedFrom(inner) ?? refuse(key, '<< needs a mapping, or a list of them'));
      else if (isAlias(key)) refuse(key, `an alias can't be a key here: write ${JSON.stringify(keyValue)}`);
      else addMember(object, nameOf(key, text), inner, source, key.range[0]);
    }
    return inherited.length ? inheritedFrom([object, ...inherited])! : object;
  }

  for (const document of contents.documents) {
    anchors.clear();
    contents.values.push(read(document.contents, 0));
  }
  return contents;
}

function parse(source: Source): Document.Parsed[] {
  // The package looks for repeated keys in quadratic time. Its `!!set`, `!!omap` and dates are no JSON data.
  const documents = parseAllDocuments(source.text, {
    keepSourceTokens: true,
    uniqueKeys: false,
    intAsBigInt: true,
    prettyErrors: false,
    resolveKnownTags: false,
    customTags: (tags) =>
      tags.filter((tag) => !/:(set|omap|pairs|binary|timestamp)$/.test((tag as { tag: string }).tag)),
  });
  const [error] = 'empty' in documents ? documents.errors : documents.flatMap(({ errors }) => errors);
  if (!error) return documents;
  const message = error.code === 'RESOURCE_EXHAUSTION' ? 'nested too deeply' : error.message;
  throw errorAt(source, error.pos[0], message + hintAt(source, error.pos[0]), 'INVALID_YAML');
}

/** A no-break space, as in text that is copied from a web page, can't be seen on the line that it breaks. */
function hintAt({ text }: Source, offset: number): string {
  const line = text.slice(lineStart(text, offset), lineEnd(text, offset));
  return /(^ *-?|:)\u00A0/.test(line)
    ? '; the line has a no-break space (U+00A0) where YAML needs a space'
    : '';
}

function readScalar({ value, source }: Scalar.Parsed, numbers: Numbers): unknown {
  if (typeof value === 'bigint') return numbers.read(source, source === '-0' ? source : `${value}`);
  if (typeof value !== 'number') return typeof value === 'symbol' ? source : value;
  const parts = /^(?:\+|(-))?0*(\d*)(?:\.(\d*))?(e[-+]?\d+)?$/i.exec(source.replaceAll('_', ''));
  if (!parts) return value;
  const [, minus = '', whole, fraction, power = ''] = parts;
  return numbers.read(source, `${minus}${whole || 0}${fraction ? `.${fraction}` : ''}${power}`);
}
