import MagicString from 'magic-string';
import type { Compilation, Edit, Expanded } from '../contract/compilation.js';

/** The text of a compiled file, with a source map that points at the user's lines. */
export function applyEdits(file: string, source: string, { edits, hoisted }: Compilation): Expanded {
  const text = new MagicString(source);
  for (const edit of edits) applyEdit(text, edit);
  if (hoisted.code) text.appendLeft(hoisted.at, hoisted.code);
  const { version, names, mappings } = text.generateMap({ hires: 'boundary' });
  return {
    code: text.toString(),
    map: { version, sources: [file], sourcesContent: [source], names, mappings },
  };
}

/** Overwrites the gaps between the spans that stay, so that edits inside those are untouched. */
function applyEdit(text: MagicString, { start, end, parts }: Edit): void {
  let from = start;
  let pending = '';
  for (const part of [...parts, { start: end, end }]) {
    if (typeof part === 'string') {
      pending += part;
      continue;
    }
    text.update(from, part.start, pending);
    from = part.end;
    pending = '';
  }
}
