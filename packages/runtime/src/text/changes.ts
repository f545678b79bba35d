// The edits of a `text` operation, seen as the changes among them.
import type { TextEdit } from '../patch/types.js';

/** One change to a string, with the unchanged text that is known on either side of it. */
export interface TextChange {
  /** Where it starts, in the string before any change. */
  at: number;
  old: string;
  value: string;
  before: string;
  after: string;
}

/** The length of the string that an edit expects. */
export function spanOf(edit: TextEdit): number {
  return typeof edit === 'number' ? edit : (typeof edit === 'string' ? edit : edit[0]).length;
}

/** The length of the string that some edits are for. */
export function lengthBefore(edits: readonly TextEdit[]): number {
  return edits.reduce((length: number, edit) => length + spanOf(edit), 0);
}

/** Appends an edit, as part of the last one if that is of its sort. */
export function pushEdit(edits: TextEdit[], edit: TextEdit): void {
  if (typeof edit === 'object' && edit[0] === edit[1]) edit = edit[0];
  if (!edit) return;
  const last = edits.at(-1);
  if (typeof last !== typeof edit) return void edits.push(edit);
  edits.pop();
  if (typeof edit === 'object') {
    const [old, value] = last as [string, string];
    pushEdit(edits, [old + edit[0], value + edit[1]]);
  } else edits.push((last as string) + (edit as string));
}

/** The changes among some edits, in order. */
export function changesOf(edits: readonly TextEdit[]): TextChange[] {
  const joined: TextEdit[] = [];
  for (const edit of edits) pushEdit(joined, edit);
  const contextAt = (index: number): string => (typeof joined[index] === 'string' ? joined[index] : '');
  let end = 0;
  return joined.flatMap((edit, index) => {
    const at = end;
    end += spanOf(edit);
    if (typeof edit !== 'object') return [];
    return { at, old: edit[0], value: edit[1], before: contextAt(index - 1), after: contextAt(index + 1) };
  });
}

/** The edits that make some changes, which are in order and don't overlap, to a string of some length. */
export function editsOf(changes: readonly TextChange[], length: number): TextEdit[] {
  const edits: TextEdit[] = [];
  let end = 0;
  let after = '';
  for (const change of [...changes, { at: length, old: '', value: '', before: '', after: '' }]) {
    const head = after.slice(0, change.at - end);
    const room = change.at - end - head.length;
    const tail = change.before.slice(Math.max(change.before.length - room, 0));
    pushEdit(edits, head);
    pushEdit(edits, room - tail.length);
    pushEdit(edits, tail);
    pushEdit(edits, [change.old, change.value]);
    end = change.at + change.old.length;
    after = change.after;
  }
  return edits;
}

/** The edits that undo some others. */
export function reverseEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.map((edit) => (typeof edit === 'object' ? [edit[1], edit[0]] : edit));
}
