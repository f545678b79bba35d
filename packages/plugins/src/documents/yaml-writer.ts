import { type Document, isAlias, isMap, isScalar, isSeq, type ParsedNode } from 'yaml';
import {
  type Change,
  changeOf,
  type Fields,
  isObject,
  type Member,
  own,
  sameMembers,
  type Trace,
} from '../../../runtime/src/for-plugins.js';
import { equal } from '../../../runtime/src/index.js';
import { entriesOf, type Entry, gapsOf } from './list.js';
import { Repeated } from './repeated.js';
import { lineBreakOf, lineEnd, lineStart, reindent } from './source.js';
import { contentIndentOf, withWordsChanged } from './yaml-blocks.js';
import { customTagOf, inheritedFrom, type YAMLContents } from './yaml-reader.js';
import {
  type Collection,
  endOf,
  indentAt,
  isBare,
  isBlockCollection,
  isBlockScalar,
  MERGE,
  spansOf,
  startOf,
  type YAMLSpan,
} from './yaml-spans.js';
import { type Manner, memberText, rootText, type Style, styleOf } from './yaml-text.js';

/** The new text of one stretch of the old. */
interface Edit {
  start: number;
  end: number;
  text: string;
}

/**
 * Rewrites the parts of a YAML text that a patch has changed. It goes through the new text in order, and keeps an alias
 * only where its anchor still has the value that the alias must have.
 */
export class YAMLWriter {
  private readonly text: string;
  private readonly contents: YAMLContents;
  private readonly style: Style;
  private readonly lineBreak: string;
  /** What each anchor written so far stands for. */
  private readonly anchors = new Map<string, unknown>();
  private readonly spansByTrace = new Map<Trace, Map<string | number, YAMLSpan>>();
  private isStream = false;

  constructor(text: string, contents: YAMLContents, allowsBlocks: boolean) {
    this.text = text;
    this.contents = contents;
    this.style = { ...styleOf(text), hasCustomTags: contents.hasCustomTags, allowsBlocks };
    this.lineBreak = lineBreakOf(text);
  }

  /** The text of a file of one document. */
  writeValue(trace: Trace, after: unknown): string {
    const [document] = this.contents.documents;
    if (document) return this.writeDocument(document, 0, this.text.length, trace, after);
    return this.ended(this.text) + this.laidOut(rootText(after, this.style), '') + this.lineBreak;
  }

  /** The text of a file of several. */
  writeStream(trace: Trace, members: Member[]): string {
    const { text, lineBreak } = this;
    const { documents } = this.contents;
    const starts = documents.map(({ range }, index) => {
      const previous = documents[index - 1];
      // Comments above the first `---` head the whole file.
      if (!previous)
        return /^%/m.test(text.slice(0, range[0])) || !documents[0].directives.docStart ? 0 : range[0];
      // After `...`, directives and comments belong to the next document.
      return previous.directives.docEnd ? previous.range[2] : lineStart(text, range[0]);
    });
    this.isStream = true;
    const parts = members.map(({ value, trace: inner }, position) => {
      const index = inner.home === trace ? (inner.slot as number) : -1;
      const document = documents[index];
      const part = document
        ? this.writeDocument(document, starts[index], starts[index + 1] ?? text.length, inner, value)
        : this.laidOut(rootText(value, this.style), '') + lineBreak;
      const needsMarker = position > 0 && !document?.directives.docStart;
      const needsEnd = position > 0 && /^%/m.test(text.slice(starts[index], document?.range[0] ?? 0));
      const opening = needsMarker
        ? `---${lineBreak}`
        : needsEnd && position !== index
          ? `...${lineBreak}`
          : '';
      return opening + (position < members.length - 1 ? this.ended(part) : part);
    });
    return (documents.length ? text.slice(0, starts[0]) : this.ended(text)) + parts.join('');
  }

  private writeDocument(
    document: Document.Parsed,
    from: number,
    to: number,
    trace: Trace,
    after: unknown,
  ): string {
    const { text } = this;
    const node = document.contents!;
    this.anchors.clear();
    const edit = this.edit(node, trace, after, Infinity);
    if (edit) return this.spliced(from, to, edit);
    const marker = document.directives.docStart ? document.range[0] + 3 : undefined;
    const start = marker ?? this.contentStart(from);
    const end = lineEnd(text, Math.max(start, endOf(node, text)));
    const fresh = this.laidOut(rootText(after, this.style, this.mannerOf(node)), '');
    if (isBare(node) && !isObject(after) && !fresh.includes('\n'))
      return this.spliced(from, to, { start: node.range[0], end: node.range[1], text: fresh });
    const comments = this.commentsAround(node, start, end).trimStart();
    const opening = (marker === undefined ? '' : this.lineBreak) + (comments && comments + this.lineBreak);
    return this.spliced(from, to, { start, end, text: opening + fresh });
  }

  /** Where the first line that is more than a comment starts. */
  private contentStart(from: number): number {
    const skipped = /(?:[ \t]*(?:#.*)?\r?\n)*/y;
    skipped.lastIndex = from;
    return from + skipped.exec(this.text)![0].length;
  }

  /** Changes a node where it stands, or gives `undefined` if it must be written anew. Comments from `floor` on are its own. */
  private edit(node: ParsedNode, trace: Trace, after: unknown, floor: number): Edit | undefined {
    const tag = customTagOf(node);
    let change = this.changeAt(node, trace, after);
    let content = after;
    if (tag && change !== 'same') {
      if (change === 'whole' || change.length !== 1 || change[0].slot !== tag) return undefined;
      [{ trace, value: content }] = change;
      if (trace.isMoved) return undefined;
      change = this.changeAt(node, trace, content);
    }
    if (node.anchor) this.anchors.delete(node.anchor);
    const edit = this.editContent(node, trace, content, change, floor);
    if (edit && node.anchor) this.anchors.set(node.anchor, after);
    return edit;
  }

  /** A part that is the same is still gone through if it holds anchors or aliases. */
  private changeAt(node: ParsedNode, trace: Trace, after: unknown): Change {
    const change = changeOf(trace, after);
    const holdsLinks = !isScalar(node) && !isAlias(node) && this.contents.linked.has(node);
    return change === 'same' && holdsLinks ? sameMembers(trace, after as object) : change;
  }

  private editContent(
    node: ParsedNode,
    trace: Trace,
    after: unknown,
    change: Change,
    floor: number,
  ): Edit | undefined {
    const unchanged = { start: node.range[0], end: node.range[0], text: '' };
    if (isAlias(node)) return equal(this.anchors.get(node.source), after) ? unchanged : undefined;
    if (change === 'same') return unchanged;
    if (isScalar(node)) return this.editBlock(node, trace.before, after);
    if (change === 'whole') return undefined;
    // A pair that stands alone in a flow sequence has no braces to hold another.
    if (node.flow && node.srcToken?.type !== 'flow-collection') return undefined;
    return this.editMembers(node, trace, change, after, floor);
  }

  private editBlock(node: ParsedNode, before: unknown, after: unknown): Edit | undefined {
    if (
      !this.style.allowsBlocks ||
      !isBlockScalar(node) ||
      typeof before !== 'string' ||
      typeof after !== 'string'
    )
      return undefined;
    const [start, end] = [node.range[0], endOf(node, this.text)];
    const text = withWordsChanged(this.text.slice(start, end), before, after);
    return text === undefined ? undefined : { start, end, text };
  }

  /** A block string that is written anew keeps its indentation. */
  private styleAt({ start, key }: YAMLSpan, node: ParsedNode): Style {
    if (!key || !isBlockScalar(node)) return this.style;
    const indent =
      (contentIndentOf(this.text.slice(node.range[0], node.range[1])) ?? 0) -
      indentAt(this.text, start).length;
    return indent > 0 ? { ...this.style, indent } : this.style;
  }

  private editMembers(
    node: Collection,
    trace: Trace,
    members: Member[],
    after: unknown,
    floor: number,
  ): Edit | undefined {
    const { text } = this;
    const spans = spansOf(node, text);
    const inFlow = !!node.flow;
    const entries = this.withMerges(spans, entriesOf(spans, trace, members, isSeq(node)), after as Fields);
    if (!inFlow && entries.length === 0) return undefined;
    const indent = inFlow ? '' : indentAt(text, spans[0].start);
    const [start, end] = inFlow
      ? [node.range[0] + 1, node.range[1] - 1]
      : [this.firstCommentAbove(spans[0].start, floor), spans.at(-1)!.end];
    const newLine = this.lineBreak + (inFlow ? this.flowIndent(node, spans) : indent);
    const list = { text, start, end, spans, hasCommas: inFlow, space: inFlow ? ' ' : newLine, newLine };
    const gaps = gapsOf(list, entries);
    let written = gaps[0];
    for (const [position, { member, index }] of entries.entries())
      written += this.writeMember(member, spans[index!], indent, inFlow) + gaps[position + 1];
    return { start, end, text: written };
  }

  /** Only a collection that spans lines can need a line break, and the search for its column is then short. */
  private flowIndent({ range }: Collection, spans: YAMLSpan[]): string {
    const isLong = this.text.slice(range[0], range[1]).includes('\n');
    return isLong ? indentAt(this.text, spans[0]?.start ?? range[0] + 1) : '';
  }

  /** Where the comments on lines of their own between `floor` and the member at `start` begin. */
  private firstCommentAbove(start: number, floor: number): number {
    const lines = this.text.slice(Math.min(floor, start), start).split('\n');
    const indent = lines.pop()!;
    while (lines.length > 1 && lines.at(-1)!.startsWith(`${indent}#`)) start -= lines.pop()!.length + 1;
    return start;
  }

  /** Keeps each `<<` if the mapping still has all that it brings, and leaves out the members that it then says. */
  private withMerges(spans: YAMLSpan[], entries: Entry[], after: Fields): Entry[] {
    const merges = spans.flatMap(({ slot, node }, index) => (slot === MERGE ? { node: node!, index } : []));
    if (merges.length === 0) return entries;
    const sources = merges.flatMap(({ node }) => (isSeq(node) ? (node.items as ParsedNode[]) : node));
    const inherited = inheritedFrom(sources.map((node) => isAlias(node) && this.anchors.get(node.source)));
    if (!inherited || Object.keys(inherited).some((name) => own(after, name) === undefined)) return entries;
    const stated = entries.filter(({ index }) => index !== undefined);
    const kept = merges.map(({ index }) => ({
      index,
      member: { slot: MERGE, value: null, trace: { value: null } },
    }));
    const overrides = entries.filter(
      ({ index, member }) => index === undefined && !equal(own(inherited, member.slot), member.value),
    );
    return [...[...stated, ...kept].sort((a, b) => a.index! - b.index!), ...overrides];
  }

  private writeMember(member: Member, span: YAMLSpan | undefined, indent: string, inFlow: boolean): string {
    const { slot, value, trace } = member;
    const name = typeof slot === 'string' ? slot : undefined;
    if (span && (slot === MERGE || value instanceof Repeated)) return this.text.slice(span.start, span.end);
    const origin = trace.isMoved ? this.spanOf(trace) : span;
    const isAlike = origin?.inFlow === inFlow && !origin.key === (name === undefined);
    const edited = isAlike ? this.editMember(origin, member) : undefined;
    if (edited === undefined) return this.laidOut(memberText(name, value, this.style, inFlow), indent);
    return origin === span || inFlow ? edited : reindent(edited, indentAt(this.text, origin!.start), indent);
  }

  /** The text of a member that stood at `span`, with as much of that as can stay. */
  private editMember(span: YAMLSpan, { slot, value, trace }: Member): string | undefined {
    const { start, end, valueStart, key, node, inFlow } = span;
    const isRenamed = !!key && slot !== span.slot;
    if (!node || valueStart === undefined)
      return value === null && !isRenamed ? this.text.slice(start, end) : undefined;
    if (key?.anchor && !isRenamed) this.anchors.set(key.anchor, slot);
    const head = isRenamed
      ? memberText(slot as string, 0, this.style, inFlow).slice(0, -2)
      : this.text.slice(start, valueStart);
    if (isRenamed && head.includes('\n')) return undefined;
    const edit = this.edit(node, trace, value, valueStart) ?? this.replace(span, node, value);
    return head + this.spliced(valueStart, end, edit);
  }

  private replace(span: YAMLSpan, node: ParsedNode, value: unknown): Edit {
    const { key, inFlow, valueStart, end } = span;
    const whole = memberText(key && 'k', value, this.styleAt(span, node), inFlow, this.mannerOf(node));
    const fresh = whole.slice(key ? 2 : inFlow ? 0 : 1);
    if (node.anchor) this.anchors.set(node.anchor, value);
    const [from, to] = node.range;
    const isOneLine =
      !fresh.includes('\n') && (inFlow || !!key || /^ [[{"']/.test(fresh) || typeof value !== 'object');
    if (isBare(node) && isOneLine) return { start: from, end: to, text: fresh.trimStart() };
    if (inFlow) return { start: valueStart!, end, text: fresh };
    const comments = this.commentsAround(node, valueStart!, end);
    const commented = fresh.replace(/$/m, () => comments);
    return { start: valueStart!, end, text: this.laidOut(commented, indentAt(this.text, span.start)) };
  }

  /** The comments that stand before and after a node, to go on one line. */
  private commentsAround(node: ParsedNode, start: number, end: number): string {
    const { text } = this;
    const header = isBlockScalar(node) ? lineEnd(text, node.range[0]) : startOf(node, text);
    const before = text.slice(
      start,
      isBlockCollection(node) ? Math.min(header, lineEnd(text, start)) : header,
    );
    const comments =
      `${before}\n${text.slice(Math.max(start, endOf(node, text)), end)}`.match(/[ \t]+#.*|^#.*/gm) ?? [];
    return comments.map((comment) => (comment[0] === '#' ? ` ${comment}` : comment)).join('');
  }

  private mannerOf(node: ParsedNode): Manner {
    const isFlow = (isMap(node) || isSeq(node)) && node.flow && node.items.length > 0;
    return { anchor: node.anchor, type: isScalar(node) ? node.type : undefined, isFlow };
  }

  /** Where a part stood at first, unless it was inside an alias, a tag or what `<<` brings. */
  private spanOf({ home, slot }: Trace): YAMLSpan | undefined {
    if (!home) return undefined;
    if (!this.spansByTrace.has(home)) {
      const node = this.nodeOf(home);
      const isOpen =
        node && (node.srcToken?.type === 'flow-collection' || isBlockCollection(node)) && !customTagOf(node);
      const spans = isOpen ? spansOf(node as Collection, this.text) : [];
      this.spansByTrace.set(home, new Map(spans.map((span) => [span.slot, span])));
    }
    return this.spansByTrace.get(home)!.get(slot!);
  }

  private nodeOf(trace: Trace): ParsedNode | null | undefined {
    const { documents } = this.contents;
    if (!trace.home) return this.isStream ? undefined : documents[0].contents;
    return this.isStream && !trace.home.home
      ? documents[trace.slot as number].contents
      : this.spanOf(trace)?.node;
  }

  private spliced(from: number, to: number, { start, end, text }: Edit): string {
    if (start === end && !text) return this.text.slice(from, to);
    return this.text.slice(from, start) + text + this.text.slice(end, to);
  }

  private laidOut(text: string, indent: string): string {
    return reindent(text, '', indent).replaceAll('\n', this.lineBreak);
  }

  private ended(text: string): string {
    return text && !text.endsWith('\n') ? text + this.lineBreak : text;
  }
}
