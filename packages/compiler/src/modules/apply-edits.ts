import MagicString from 'magic-string';
import type { Compilation, Edit, Expanded } from '../contract/compilation.js';
import { gapsOf } from './gaps.js';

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
function applyEdit(text: MagicString, edit: Edit): void {
  for (const gap of gapsOf(edit)) text.update(gap.start, gap.end, gap.text);
}
