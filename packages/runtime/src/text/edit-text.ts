import type { TextEdit } from '../patch/types.js';

/** Whether a value from outside is the `edits` of a `text` operation. */
export function areTextEdits(edits: unknown): edits is TextEdit[] {
  return Array.isArray(edits) && edits.findIndex((edit) => !isTextEdit(edit)) < 0;
}

function isTextEdit(edit: unknown): boolean {
  if (Array.isArray(edit))
    return edit.length === 2 && typeof edit[0] === 'string' && typeof edit[1] === 'string';
  return typeof edit === 'string' || (Number.isSafeInteger(edit) && (edit as number) >= 0);
}

/** The string that some edits make of `text`, or `undefined` if it has another length or other text than they expect. */
export function editText(text: string, edits: readonly TextEdit[]): string | undefined {
  let result = '';
  let at = 0;
  for (const edit of edits) {
    if (typeof edit === 'number') result += text.slice(at, (at += edit));
    else {
      const [old, value] = typeof edit === 'string' ? [edit, edit] : edit;
      if (!text.startsWith(old, at)) return undefined;
      result += value;
      at += old.length;
    }
  }
  return at === text.length ? result : undefined;
}
