// Bun takes no source map from a plugin, so the expansion must leave each of the user's lines where it was.
import { applyEdits, type Edit } from '../../../compiler/src/index.js';
import type { Outcome } from '../expansion/outcome.js';

declare const Bun: {
  Transpiler: new (options: object) => { transformSync(code: string): string };
};

/** A file's expanded text, with the same lines as its source. */
export function expandedInPlace({ file, source, compilation }: Outcome): string {
  const edits = compilation.edits.map((edit) => withItsLineBreaks(edit, source));
  const hoisted = { ...compilation.hoisted, code: onOneLine(compilation.hoisted.code) };
  return applyEdits(file, source, { ...compilation, edits, hoisted }).code;
}

function onOneLine(code: string): string {
  const options = { loader: 'js', target: 'bun', minifyWhitespace: true, deadCodeElimination: false };
  const line = new Bun.Transpiler(options).transformSync(code).trim();
  return line && `${line};`;
}

/** Gives each stretch of new text the line breaks of the text that it replaces. */
function withItsLineBreaks({ start, end, parts }: Edit, source: string): Edit {
  const breaksIn = (from: number, to: number): string => source.slice(from, to).replace(/[^\n]/g, '');
  const padded: Edit['parts'] = [];
  let from = start;
  for (const part of parts) {
    if (typeof part !== 'string') {
      padded.push(breaksIn(from, part.start));
      from = part.end;
    }
    padded.push(part);
  }
  const rest = breaksIn(from, end);
  // TypeScript allows no line break ahead of these.
  const mustClose = rest && /^[ \t]*(!|as\b|satisfies\b)/.test(source.slice(end));
  return { start, end, parts: mustClose ? ['(', ...padded, `${rest})`] : [...padded, rest] };
}
