import type { Node, PropertyDeclaration, SourceFile } from 'typescript/ast';
import { faults, type Fault } from '../../diagnostics/catalogue.js';
import { SourceText } from '../../diagnostics/diagnostics.js';
import { TAGS, type Tag } from '../../shapes/shape.js';
import type { Diagnostic } from '../../contract/compilation.js';
import { isClassNode } from '../members/members.js';
import { childAt } from '../../typescript/syntax.js';
import { ts } from '../../typescript/api.js';

/** The tags that are written in one file. */
interface FileTags {
  byDeclaration: Map<Node, Tag[]>;
  /** The tags that are misspelt or misplaced. */
  diagnostics: Diagnostic[];
}

/** `@deep`, and the slips that are plainly meant as it: `@Deep`, `@deeep key`, `@deep-key`, `@deepKey`. */
const MARK = new RegExp(
  String.raw`(?<=[\s*/])@(?:deep(?![\w/.-])|de+p+(?=[-_:. ]*(?:${TAGS.join('|')})\b(?!/)))`,
  'gi',
);
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;

const read = new WeakMap<SourceFile, FileTags>();

/** Reads the tags from a file's text, since TypeScript drops a comment that shares a line with the token before. */
export function tagsIn(file: SourceFile): FileTags {
  let tags = read.get(file);
  if (!tags) read.set(file, (tags = readTags(file)));
  return tags;
}

function readTags(file: SourceFile): FileTags {
  const tags: FileTags = { byDeclaration: new Map(), diagnostics: [] };
  const source = new SourceText(file.fileName, file.text);
  for (const { index } of file.text.matchAll(MARK)) {
    const comment = commentAt(file, index);
    if (!comment || !isMeantAsTag(comment, index)) continue;
    const written = /^.[^@*\r\n]*/.exec(comment.text.slice(index - comment.start))![0].trimEnd();
    const names = parseTag(written);
    const fault = names ? misplacement(comment, file.text) : faults.unknownTag(written);
    if (fault) {
      tags.diagnostics.push(source.diagnose(fault, { start: index, end: index + written.length }));
    } else if (names && comment.host) {
      tags.byDeclaration.set(comment.host, [...(tags.byDeclaration.get(comment.host) ?? []), ...names]);
    }
  }
  return tags;
}

interface Comment {
  start: number;
  text: string;
  /** The declaration that it stands before. */
  host?: Node;
}

function commentAt(file: SourceFile, offset: number): Comment | undefined {
  let node: Node = file;
  for (;;) {
    const { child, gapStart } = childAt(node, offset);
    if (child && offset >= child.getStart()) {
      node = child;
      continue;
    }
    // Inside a token, such as a string, there are no comments.
    if (!child && node !== file && node.kind <= ts.SyntaxKind.LastToken) return undefined;
    const from = child?.pos ?? gapStart;
    for (const match of file.text.slice(from, child?.getStart() ?? node.end).matchAll(COMMENT)) {
      const start = from + match.index;
      if (start > offset || offset >= start + match[0].length) continue;
      // After a decorator or a modifier, a comment still stands before the property's name.
      const isInHead = isProperty(node) && offset < node.name.getStart();
      return { start, text: match[0], host: isInHead ? node : child };
    }
    return undefined;
  }
}

/** Prose may speak of a tag: in JSDoc as code, and in other comments anywhere but at the start. */
function isMeantAsTag({ start, text }: Comment, offset: number): boolean {
  const before = text.slice(0, offset - start);
  if (!text.startsWith('/**')) return /^[/*\s]*$/.test(before);
  return before.split('`').length % 2 === 1;
}

/** The tags in `@deep readonly atomic - a remark`. One unknown word is a slip; several are a remark. */
function parseTag(written: string): Tag[] | undefined {
  const [mark, ...words] = written
    .replace(/\s[-–—(].*|[.:;](\s.*)?$/, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  const firstOther = words.findIndex((word) => !TAGS.includes(word as Tag));
  const count = firstOther < 0 ? words.length : firstOther;
  if (mark !== '@deep' || count === 0 || words.length === count + 1) return undefined;
  return words.slice(0, count) as Tag[];
}

function isProperty(node: Node): node is PropertyDeclaration {
  const { SyntaxKind } = ts;
  const modifiers = node.getModifiers() ?? [];
  switch (node.kind) {
    case SyntaxKind.PropertySignature:
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.ShorthandPropertyAssignment:
      return true;
    case SyntaxKind.PropertyDeclaration:
      return modifiers.every(({ kind }) => kind !== SyntaxKind.StaticKeyword);
    case SyntaxKind.GetAccessor:
      return !isClassNode(node.parent);
    case SyntaxKind.Parameter:
      return modifiers.length > 0;
    default:
      return false;
  }
}

function misplacement({ start, text, host }: Comment, source: string): Fault | undefined {
  if (!text.startsWith('/**')) return faults.misplacedTag('its comment is not JSDoc');
  if (!host || !isProperty(host)) return faults.misplacedTag('what follows it is not a property');
  const before = source.slice(host.pos, start);
  const after = source.slice(start + text.length, host.getStart());
  const trails = start < host.getStart() && !before.includes('\n') && after.includes('\n');
  if (trails && !'{('.includes(source[host.pos - 1]))
    return faults.misplacedTag('it comes after its property');
  return undefined;
}
