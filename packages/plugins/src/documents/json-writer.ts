import { createScanner } from 'jsonc-parser';
import { changeOf, isObject, type Member, type Trace } from '../../../runtime/src/for-plugins.js';
import { Token } from './json-reader.js';
import { entriesOf, type Entry, gapsOf, type Span } from './list.js';
import { Numeral, stringifyExactly } from './numerals.js';
import { lineBreakOf, lineStart, reindent } from './source.js';

/** A member in the text. An element has no name, so its value starts where it does. */
interface JSONSpan extends Span {
  nameEnd: number;
  valueStart: number;
}

/** How to lay out a new value. */
interface Layout {
  /** The indentation of its line. */
  indent: string;
  isInline: boolean;
}

/** Text, or a function that gives its pieces. Calling those in a loop keeps the stack short, however deep the file nests. */
type Piece = string | (() => Piece[]);

function textOf(pieces: Piece[]): string {
  const done: string[] = [];
  for (const waiting = pieces.reverse(); waiting.length > 0;) {
    const piece = waiting.pop()!;
    if (typeof piece === 'string') done.push(piece);
    else for (const inner of piece().reverse()) waiting.push(inner);
  }
  return done.join('');
}

/** Rewrites the parts of a JSON text that a patch has changed. */
export class JSONWriter {
  private readonly text: string;
  private readonly ends: Map<number, number>;
  private readonly lineBreak: string;
  /** One level of indentation, which is empty where each value is on one line. */
  private readonly unit: string;
  /** What follows a colon or a comma inside a line. */
  private readonly pad: string;
  private readonly records: JSONSpan[];
  private readonly spansByTrace = new Map<Trace, Map<string | number, JSONSpan>>();
  private isLines = false;

  constructor(text: string, ends: Map<number, number>) {
    this.text = text;
    this.ends = ends;
    this.lineBreak = lineBreakOf(text);
    this.records = this.scan(0, false);
    const first = text.slice(this.records[0]?.start, this.records[0]?.end ?? 0);
    this.unit = /[\r\n]([ \t]+)[^\s*]/.exec(first)?.[1] ?? (/[\r\n]/.test(first) ? '  ' : '');
    this.pad = (/":( ?)|[\]}"\del],( ?)/.exec(first)?.slice(1).join('') ?? '') || (this.unit && ' ');
  }

  /** The text of a file of one value. */
  writeValue(trace: Trace, after: unknown): string {
    const [root] = this.records;
    const layout = { indent: this.indentAt(root.start), isInline: !this.unit };
    return textOf([
      this.text.slice(0, root.start),
      this.write(root, trace, after, layout),
      this.text.slice(root.end),
    ]);
  }

  /** The text of a file of records. */
  writeLines(trace: Trace, members: Member[]): string {
    const { text, lineBreak, records: spans } = this;
    this.isLines = true;
    const list = {
      text,
      start: 0,
      end: text.length,
      spans,
      hasCommas: false,
      space: lineBreak,
      newLine: lineBreak,
    };
    const entries = entriesOf(spans, trace, members, true);
    const gaps =
      spans.length > 0
        ? gapsOf(list, entries)
        : [/[^\r\n]$/.test(text) ? text + lineBreak : text, ...entries.map(() => lineBreak)];
    const layout = { indent: '', isInline: !this.unit };
    return textOf([
      gaps[0],
      ...entries.flatMap((entry, at) => [this.writeEntry(entry, spans, layout), gaps[at + 1]]),
    ]);
  }

  private write(span: JSONSpan, trace: Trace, after: unknown, layout: Layout): Piece {
    const change = changeOf(trace, after);
    if (change === 'same') return this.text.slice(span.valueStart, span.end);
    return change === 'whole'
      ? this.format(after, layout)
      : () => this.writeMembers(span, trace, change, layout);
  }

  private writeMembers(
    { valueStart, end }: JSONSpan,
    trace: Trace,
    members: Member[],
    outer: Layout,
  ): Piece[] {
    const { text, lineBreak } = this;
    const isArray = text[valueStart] === '[';
    const spans = this.scan(valueStart + 1, !isArray);
    const newLine = lineBreak + outer.indent + this.unit;
    const opensUp =
      spans.length === 0 &&
      members.length > 0 &&
      (!outer.isInline || /[\r\n]/.test(text.slice(valueStart, end)));
    const list = {
      text,
      start: valueStart + 1,
      end: end - 1,
      spans,
      hasCommas: true,
      newLine,
      space: opensUp ? newLine : this.pad,
    };
    const entries = entriesOf(spans, trace, members, isArray);
    const gaps = gapsOf(list, entries);
    const pieces: Piece[] = [text[valueStart]];
    let { indent } = outer;
    entries.forEach((entry, position) => {
      const ownIndent = /[\r\n]([ \t]*)[^\r\n]*$/.exec(gaps[position])?.[1];
      indent = ownIndent ?? indent;
      const { slot } = entry.member;
      const isRow =
        isArray &&
        spans.length > 0 &&
        this.isOneLiner(spans[entry.index ?? Math.min(position, spans.length - 1)]);
      const name = typeof slot === 'string' ? this.nameOf(slot, spans[entry.index!], spans.at(-1)) : '';
      pieces.push(
        gaps[position] + name,
        this.writeEntry(entry, spans, { indent, isInline: ownIndent === undefined || isRow }),
      );
    });
    const last = gaps.at(-1)!;
    pieces.push(
      opensUp && !/[\r\n][ \t]*$/.test(last) ? last.trimEnd() + lineBreak + outer.indent : last,
      text[end - 1],
    );
    return pieces;
  }

  private writeEntry({ member: { value, trace }, index }: Entry, spans: JSONSpan[], layout: Layout): Piece {
    if (!trace.home) return this.format(value, layout);
    if (index !== undefined && !trace.isMoved) return this.write(spans[index], trace, value, layout);
    const origin = this.spanOf(trace);
    // The search for a line's start is long where many values share the line, and then none of them has lines to indent.
    const hasLines = /[\r\n]/.test(this.text.slice(origin.valueStart, origin.end));
    const indent = hasLines ? this.indentAt(origin.start) : layout.indent;
    const moved = this.write(origin, trace, value, { ...layout, indent });
    return indent === layout.indent ? moved : reindent(textOf([moved]), indent, layout.indent);
  }

  /** A property's name with its colon. A new one is spaced like `model`. */
  private nameOf(name: string, span: JSONSpan | undefined, model: JSONSpan | undefined): string {
    const { text } = this;
    if (span?.slot === name) return text.slice(span.start, span.valueStart);
    if (span) return JSON.stringify(name) + text.slice(span.nameEnd, span.valueStart);
    const colon = model && /^ ?: ?/.exec(text.slice(model.nameEnd, model.valueStart))?.[0];
    return JSON.stringify(name) + (colon ?? `:${this.pad}`);
  }

  private format(value: unknown, { indent, isInline }: Layout): string {
    if (!isObject(value) || value instanceof Numeral || (isInline && !this.pad))
      return stringifyExactly(value);
    if (!isInline)
      return stringifyExactly(value, this.unit || '  ').replaceAll('\n', this.lineBreak + indent);
    return stringifyExactly(value, '\t').replace(/(,?)\n\t*/g, (_, comma: string) => comma && ', ');
  }

  private isOneLiner({ valueStart, end }: JSONSpan): boolean {
    // A row is short. Reading a long neighbour for each new element would take quadratic time.
    return end - valueStart < 2000 && /^[[{][^\r\n]{2,}$/.test(this.text.slice(valueStart, end));
  }

  private indentAt(offset: number): string {
    if (!this.unit) return '';
    const start = lineStart(this.text, offset);
    return /^[ \t]*/.exec(this.text.slice(start, offset))![0];
  }

  /** Where a part stood at first. */
  private spanOf({ home, slot }: Trace): JSONSpan {
    if (!home) return this.records[0];
    let spans = this.spansByTrace.get(home);
    if (!spans) {
      const isTop = this.isLines && !home.home;
      const start = isTop ? 0 : this.spanOf(home).valueStart;
      const found = isTop ? this.records : this.scan(start + 1, this.text[start] === '{');
      this.spansByTrace.set(home, (spans = new Map(found.map((span) => [span.slot, span]))));
    }
    return spans.get(slot!)!;
  }

  /** Finds the members from `start` to the end of their container. The reader has checked the text. */
  private scan(start: number, hasNames: boolean): JSONSpan[] {
    const scanner = createScanner(this.text, true);
    const spans: JSONSpan[] = [];
    scanner.setPosition(start);

    const passValue = (): number => {
      for (let depth = 0, token: number = scanner.getToken(); ; token = scanner.scan()) {
        if (token === Token.openBrace || token === Token.openBracket) {
          const end = this.ends.get(scanner.getTokenOffset());
          if (end === undefined) depth++;
          else scanner.setPosition(end);
        } else if (token === Token.closeBrace || token === Token.closeBracket) depth--;
        if (depth === 0) return scanner.getPosition();
      }
    };

    for (;;) {
      const token: number = scanner.scan();
      const at = scanner.getTokenOffset();
      if (token === Token.end || token === Token.closeBrace || token === Token.closeBracket) return spans;
      if (token === Token.comma) {
        spans.at(-1)!.comma = at;
        continue;
      }
      const slot = hasNames ? scanner.getTokenValue() : spans.length;
      const nameEnd = hasNames ? scanner.getPosition() : at;
      for (let step = 0; hasNames && step < 2; step++) scanner.scan();
      spans.push({
        slot,
        start: at,
        nameEnd,
        valueStart: scanner.getTokenOffset(),
        end: passValue(),
        comma: undefined,
      });
    }
  }
}
