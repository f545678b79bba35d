// Changes to a string after `|` or `>`, which keep its indentation and the way that it is wrapped.

/** The new text of a block string whose value goes from `before` to `after`, if that is a change of words in a line. */
export function withWordsChanged(block: string, before: string, after: string): string | undefined {
  const [old, words] = [before, after].map((text) => text.split(/(\s+)/));
  let start = 0;
  let kept = 0;
  // Words are at the even positions. The changed stretch starts and ends with one, on both sides.
  const room = Math.min(old.length, words.length) - 1;
  const areSame = (a: number, b: number): boolean => old.at(a) === words.at(a) && old.at(b) === words.at(b);
  while (start + 2 <= room && areSame(start, start + 1)) start += 2;
  while (start + kept + 2 <= room && areSame(-1 - kept, -2 - kept)) kept += 2;
  const [gone, brought] = [old, words].map((parts) => parts.slice(start, parts.length - kept));
  if (
    [gone, brought].some((parts) => !parts[0] || !parts.at(-1) || parts.some((part) => /[\r\n]/.test(part)))
  )
    return undefined;

  const header = block.indexOf('\n');
  const found = [...block.slice(header).matchAll(/\S+/g)];
  const first = start / 2 - (old[0] ? 0 : 1);
  const last = found[first + (gone.length - 1) / 2];
  return (
    block.slice(0, header + found[first].index) +
    brought.join('') +
    block.slice(header + last.index + last[0].length)
  );
}

/** How many spaces stand before a block string's first line. */
export function contentIndentOf(block: string): number | undefined {
  return /\n( *)\S/.exec(block)?.[1].length;
}
