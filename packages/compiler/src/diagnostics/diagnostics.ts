import { DeepError } from '../../../runtime/src/index.js';
import type { Fault } from './catalogue.js';
import type { Diagnostic, Span } from '../contract/compilation.js';

const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;
const CONTEXT_LINES = 2;

/** A file's text, which turns offsets into places that people can find. */
export class SourceText {
  #lineStarts: number[] | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** The line and column of an offset, both from 1. */
  locate(offset: number): { line: number; column: number } {
    const starts = this.#starts();
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: Math.max(offset - starts[low], 0) + 1 };
  }

  /** Places a fault in this file. */
  diagnose(fault: Fault, span: Span, severity: Diagnostic['severity'] = 'error'): Diagnostic {
    const { line, column } = this.locate(span.start);
    const frame = this.#frame(line, column, span.end - span.start);
    return { severity, ...fault, file: this.file, line, column, frame };
  }

  #starts(): number[] {
    this.#lineStarts ??= [
      this.text.startsWith('\uFEFF') ? 1 : 0,
      ...Array.from(this.text.matchAll(LINE_BREAK), (match) => match.index + match[0].length),
    ];
    return this.#lineStarts;
  }

  #frame(line: number, column: number, length: number): string {
    const starts = this.#starts();
    const last = Math.min(line + CONTEXT_LINES, starts.length);
    const width = `${last}`.length;
    const rows: string[] = [];
    for (let number = Math.max(line - CONTEXT_LINES, 1); number <= last; number++) {
      const text = this.text.slice(starts[number - 1], starts[number]).trimEnd();
      rows.push(`${number === line ? '>' : ' '} ${`${number}`.padStart(width)} | ${text}`.trimEnd());
      if (number !== line) continue;
      const indent = text.slice(0, column - 1).replace(/[^\t]/g, ' ');
      const marker = '^'.repeat(Math.max(Math.min(length, text.length - indent.length), 1));
      rows.push(`  ${' '.repeat(width)} | ${indent}${marker}`);
    }
    return rows.join('\n');
  }
}

/** A diagnostic as a terminal shows it: place, code, message, frame and the way to mend it. */
export function formatDiagnostic({ file, line, column, code, message, frame, mend }: Diagnostic): string {
  return `${file}:${line}:${column}: [deep ${code}] ${message}\n\n${frame}\n\n${mend}`;
}

/** Whether any of the diagnostics must fail the build. */
export function hasError(diagnostics: Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** Throws one `DeepError` that shows every error among the diagnostics, and has the code of the first. */
export function throwIfFailed(diagnostics: Diagnostic[]): void {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new DeepError(errors[0].code, errors.map(formatDiagnostic).join('\n\n'));
}
