import { diff } from 'deep/macro';
import type { Board } from '../board.js';
import { find } from './dom.js';
import type { Editor } from './editor.js';

/** Wires up the notes field, and gives the function that draws it. */
export function bindNotes(editor: Editor): (board: Board) => void {
  const field = find<HTMLTextAreaElement>('#notes');
  field.oninput = () => {
    editor.edit(
      ({ notes }) => {
        const { index, deleted, inserted } = typedChange(notes.toString(), field.value, field.selectionEnd);
        notes.delete(index, deleted).insert(index, inserted);
      },
      { isTyping: true },
    );
  };
  return ({ notes }) => showText(field, notes.toString());
}

/** The one stretch that typing has replaced. It ends at the caret, which tells where in "aa" a third "a" went. */
function typedChange(
  before: string,
  after: string,
  caret: number,
): { index: number; deleted: number; inserted: string } {
  const tail = commonStart([...before].reverse(), Array.from(after.slice(caret)).reverse());
  const [oldHead, newHead] = [before, after].map((text) => text.slice(0, text.length - tail));
  const index = commonStart([...oldHead], [...newHead]);
  return { index, deleted: oldHead.length - index, inserted: newHead.slice(index) };
}

/** The length, in UTF-16 units, of the whole characters that two lists start with. */
function commonStart(a: string[], b: string[]): number {
  const differs = a.findIndex((character, index) => character !== b[index]);
  return (differs < 0 ? a : a.slice(0, differs)).join('').length;
}

/** Shows `text`, with the selection on the same characters as before. */
function showText(field: HTMLTextAreaElement, text: string): void {
  if (field.value === text) return;
  let selection = [field.selectionStart, field.selectionEnd];
  for (const { op, path } of diff(field.value.split(''), text.split('')).ops) {
    const growth = op === 'add' ? 1 : op === 'remove' ? -1 : 0;
    selection = selection.map((position) =>
      Number(path.slice(1)) < position ? position + growth : position,
    );
  }
  field.value = text;
  field.setSelectionRange(selection[0], selection[1]);
}
