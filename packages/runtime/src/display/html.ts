import { traceOf } from '../algebra/change.js';
import type { Trace } from '../algebra/trace.js';
import { diffText } from '../diff/text.js';
import { patched } from '../dynamic/routines.js';
import { DeepError } from '../errors/deep-error.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Patch, TextEdit } from '../patch/types.js';
import { editText } from '../text/edit-text.js';
import { isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { type Line, open, type Opened, showLines } from './lines.js';
import { count, editedText, escapeText, note, row, type RowKind } from './markup.js';
import { stylesheet } from './stylesheet.js';

/** The options of `toHTML`. */
export interface HTMLOptions {
  /** How many unchanged members stay in sight on each side of a change. The default is 1. */
  context?: number;
  /** How many characters of unchanged data one fold may hold; the rest is left out. The default is 20,000. */
  foldLimit?: number;
  /** `false` leaves out the `<style>` element, for a page that has `stylesheet` already. */
  style?: boolean;
  /** Gives a whole page in place of one element. */
  page?: boolean;
  /** That page's title and heading. */
  title?: string;
}

/** Where a row goes: its indentation, the text before its value, and its path in the new value. */
interface Position {
  depth: number;
  label: string;
  path: string;
}

/** What is known while the rows are written. */
interface View {
  context: number;
  foldLimit: number;
  /** A row that says where a member went is a function, since that may be found only further down. */
  rows: (string | (() => string))[];
  destinations: Map<Trace, Map<unknown, string>>;
  /** The containers being shown, and in data with cycles all that have been. */
  entered: Set<unknown>;
  isCyclic: boolean;
}

/** A shorter string that is replaced is shown whole, before and after. */
const SHORT_TEXT = 40;

/** How long an unchanged string may be before it is folded. */
const LONG_TEXT = 120;

/**
 * The change that `patch` makes to `before`, in its context, as HTML that needs no script. Unchanged parts are folded,
 * moves are marked, and text edits are shown inline. Throws an `ApplyError` if the patch doesn't apply.
 */
export function toHTML<T>(before: T, patch: Patch<NoInfer<T>>, options: HTMLOptions = {}): string {
  const { context = 1, foldLimit = 20_000, style = true, page, title = 'Changes' } = options;
  if (!(context >= 0 && foldLimit >= 0))
    throw new DeepError('INVALID_OPTIONS', '"context" and "foldLimit" are numbers, 0 or more');
  // The `old` of a patch that was made under rules lacks what they ignore.
  const after = patched(before, { ...patch, strict: false }, { logger() {} });
  const view: View = {
    context,
    foldLimit,
    rows: [],
    destinations: new Map(),
    entered: new Set(),
    isCyclic: !!patch.cyclic,
  };
  const trace = traceOf(before, patch.ops);
  const change = open(trace, after);
  const position = { depth: 0, label: '', path: '' };
  if (change === 'same')
    view.rows.push(row('same', 0, note('No changes.')), unchanged(view, after, position));
  else addChange(view, trace, after, change, position);

  const rows = view.rows.map((html) => (typeof html === 'string' ? html : html()));
  const html = `${style ? `<style>${stylesheet}</style>\n` : ''}<div class="deep-diff">\n${rows.join('\n')}\n</div>`;
  return page ? pageOf(html, escapeText(`${title}`)) : html;
}

function pageOf(html: string, title: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<style>body { margin: 1rem; } h1 { font: 600 1rem system-ui, sans-serif; overflow-wrap: anywhere; }</style>
<h1>${title}</h1>
${html}
</html>`;
}

/** Adds the rows of a part that has changed or moved. */
function addChange(
  view: View,
  trace: Trace,
  after: unknown,
  change: ReturnType<typeof open>,
  position: Position,
): void {
  const { depth, label } = position;
  const origin = trace.isMoved && trace.home ? ` ${note(`moved from ${pathOf(trace)}`)}` : '';
  const add = (kind: RowKind, html: string): void =>
    void view.rows.push(row(origin ? 'moved' : kind, depth, label + html + origin));
  if (origin) ensure(view.destinations, trace.home!, () => new Map()).set(trace.slot, position.path);

  const edits = change === 'whole' && editsOf(trace, after);
  if (change === 'same') add('same', shown(after));
  else if (change !== 'whole') {
    add('open', change.brackets[0]);
    view.entered.add(after);
    addLines(view, change, position);
    if (!view.isCyclic) view.entered.delete(after);
    view.rows.push(row('open', depth, change.brackets[1]));
  } else if (!('before' in trace)) add('added', `<ins>${shown(after)}</ins>`);
  else if (edits) add('changed', editedText(trace.before as string, edits, view.foldLimit));
  else add('changed', `<del>${shown(trace.before)}</del> → <ins>${shown(after)}</ins>`);
}

/** The patch's own edits to a string. For prose that it replaced, they are found, if most of it stays. */
function editsOf({ before, edits }: Trace, after: unknown): TextEdit[] | undefined {
  if (typeof before !== 'string' || typeof after !== 'string') return undefined;
  if (edits && editText(before, edits) === after) return edits;
  if (before.length < SHORT_TEXT) return undefined;
  const found = diffText(before, after);
  const changed = found.reduce<number>((sum, edit) => sum + (Array.isArray(edit) ? edit[0].length : 0), 0);
  return changed < before.length / 2 ? found : undefined;
}

function addLines(view: View, { home, lines, labelOf }: Opened, outer: Position): void {
  const positionOf = ({ slot }: Line): Position => {
    const label = escapeText(labelOf(slot));
    return {
      depth: outer.depth + 1,
      label: typeof slot === 'number' ? `<span class="deep-index">${label}</span>` : label,
      path: `${outer.path}/${escapeSegment(slot)}`,
    };
  };
  let run: Line[] = [];
  let isFirstRun = true;
  const endRun = (isLast: boolean): void => {
    addUnchanged(view, run, isFirstRun ? 0 : view.context, isLast ? 0 : view.context, positionOf);
    [run, isFirstRun] = [[], false];
  };

  for (const line of lines) {
    const change = line.trace && (view.entered.has(line.value) ? 'same' : open(line.trace, line.value));
    if (change === 'same' && line.trace!.home && !line.trace!.isMoved) {
      run.push(line);
      continue;
    }
    endRun(false);
    if (line.trace) addChange(view, line.trace, line.value, change!, positionOf(line));
    else view.rows.push(() => gone(line.old, view.destinations.get(home)?.get(line.slot), positionOf(line)));
  }
  endRun(true);
}

function gone(old: unknown, destination: string | undefined, { depth, label }: Position): string {
  if (destination !== undefined) return row('moved', depth, label + note(`moved to ${destination}`));
  return row('removed', depth, `${label}<del>${shown(old)}</del>`);
}

/** Adds unchanged members, all folded but for `head` at the start and `tail` at the end. */
function addUnchanged(
  view: View,
  run: Line[],
  head: number,
  tail: number,
  positionOf: (line: Line) => Position,
): void {
  const valueOf = (line: Line): unknown => line.trace && line.value;
  const add = (line: Line): number => view.rows.push(unchanged(view, valueOf(line), positionOf(line)));
  const folded = run.slice(head, Math.max(head, run.length - tail));
  // A fold takes a row itself.
  if (folded.length < (view.context ? 2 : 1)) return run.forEach(add);

  const { depth } = positionOf(run[0]);
  const rows: string[] = [];
  let room = view.foldLimit;
  for (const line of folded) {
    const text = room > 0 ? showLines(valueOf(line)) : ' ';
    if ((room -= text.length) < 0) break;
    rows.push(row('same', depth, positionOf(line).label + escapeText(text)));
  }
  const label = note(`⋯ ${folded.length} unchanged`);
  if (rows.length && rows.length < folded.length)
    rows.push(row('same', depth, note(`⋯ ${folded.length - rows.length} left out`)));
  run.slice(0, head).forEach(add);
  view.rows.push(rows.length ? fold(depth, label, rows.join('\n')) : row('same', depth, label));
  run.slice(head + folded.length).forEach(add);
}

/** One unchanged value: as it is if it is short, and otherwise folded. */
function unchanged({ foldLimit }: View, value: unknown, { depth, label }: Position): string {
  const text = showLines(value);
  if (text.length <= LONG_TEXT && !text.includes('\n')) return row('same', depth, label + escapeText(text));
  const heading = label + note(`⋯ ${sizeOf(value)} unchanged`);
  return text.length > foldLimit
    ? row('same', depth, heading)
    : fold(depth, heading, row('same', depth, escapeText(text)));
}

function sizeOf(value: unknown): string {
  if (Array.isArray(value)) return count(value.length, 'element');
  if (typeof value === 'string') return count(value.length, 'character');
  const { length } = isObject(value) ? Object.keys(value) : [];
  return length ? count(length, 'property', 'properties') : 'a value';
}

function fold(depth: number, heading: string, rows: string): string {
  return `<details class="deep-fold">${row(undefined, depth, heading)}\n${rows}</details>`;
}

function shown(value: unknown): string {
  return escapeText(showLines(value));
}

/** Where a part stood at first. */
function pathOf({ home, slot }: Trace): string {
  return home ? `${pathOf(home)}/${escapeSegment(slot!)}` : '';
}
