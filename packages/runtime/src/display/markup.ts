// The pieces of HTML that `toHTML` is made of. Text gets into them only through `escapeText`.
import { escapeInvisible } from '../errors/escape.js';
import type { TextEdit } from '../patch/types.js';

/** What a row says of its part. `open` is the bracket of a container with changes inside. */
export type RowKind = 'same' | 'open' | 'added' | 'removed' | 'changed' | 'moved';

const SIGNS: Partial<Record<RowKind, string>> = { added: '+', removed: '−', changed: '~', moved: '⇅' };

/** Deeper rows are indented no further. */
const MAX_INDENT = 40;

/** How many characters of a string are shown on each side of an edit. */
const TEXT_CONTEXT = 40;

/** Text as HTML, with what is invisible or turns the direction of text spelt out. Line breaks stay. */
export function escapeText(text: string): string {
  return text
    .replace(/[^\n -~]+/g, escapeInvisible)
    .replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

/** One line. Without a kind, it is the heading of a fold. */
export function row(kind: RowKind | undefined, depth: number, html: string): string {
  const sign = kind && SIGNS[kind];
  const gutter = `<span class="deep-sign"${sign ? ` role="img" aria-label="${kind}"` : ''}>${sign ?? ''}</span>`;
  const cells = `${gutter}${'&nbsp;&nbsp;'.repeat(Math.min(depth, MAX_INDENT))}`;
  if (!kind) return `<summary class="deep-row">${cells}<span class="deep-text">${html}</span></summary>`;
  return `<div class="deep-row deep-${kind}">${cells}<div class="deep-text">${html}</div></div>`;
}

/** A remark that is not part of the data. */
export function note(text: string): string {
  return `<span class="deep-note">${escapeText(text)}</span>`;
}

/** `3 items`, or `1 item`. */
export function count(number: number, one: string, many = `${one}s`): string {
  return `${number} ${number === 1 ? one : many}`;
}

/** A string with its edits marked. A long stretch between two is folded, or left out if it is longer than `foldLimit`. */
export function editedText(text: string, edits: TextEdit[], foldLimit: number): string {
  let html = '';
  let start = 0;
  let at = 0;
  for (const edit of edits) {
    if (!Array.isArray(edit)) {
      at += typeof edit === 'number' ? edit : edit.length;
      continue;
    }
    const [old, value] = edit;
    html += stretch(text.slice(start, at), html ? TEXT_CONTEXT : 0, TEXT_CONTEXT, foldLimit);
    html += (old && `<del>${quoted(old)}</del>`) + (value && `<ins>${quoted(value)}</ins>`);
    start = at += old.length;
  }
  return `"${html}${stretch(text.slice(start), TEXT_CONTEXT, 0, foldLimit)}"`;
}

function stretch(text: string, head: number, tail: number, foldLimit: number): string {
  if (text.length <= head + tail + TEXT_CONTEXT) return quoted(text);
  const [from, to] = [head, text.length - tail].map((at) =>
    /[\udc00-\udfff]/.test(text[at] ?? '') ? at + 1 : at,
  );
  const label = note(`⋯ ${count(to - from, 'character')} ⋯`);
  const gap =
    to - from > foldLimit
      ? label
      : `<details class="deep-gap"><summary>${label}</summary>${quoted(text.slice(from, to))}</details>`;
  return quoted(text.slice(0, from)) + gap + quoted(text.slice(to));
}

/** A piece of a string as JSON spells it, with a real line break after each `\n`. */
function quoted(text: string): string {
  const lines = text.split('\n').map((line) => JSON.stringify(line).slice(1, -1));
  return escapeText(lines.join('\\n\n'));
}
