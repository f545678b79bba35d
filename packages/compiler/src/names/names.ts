import type { UniqueName } from '../contract/request.js';

const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** Everything in a text that could be an identifier. */
export function wordsOf(text: string): string[] {
  return text.match(WORD) ?? [];
}

/** Gives out names that appear nowhere in `source`, so that no scope of it can shadow them. */
export function namesAvoiding(source: string): UniqueName {
  const taken = new Set(wordsOf(source));
  const counts = new Map<string, number>();
  return (wish) => {
    const base = wordsOf(wish).join('_') || '_';
    let count = counts.get(base) ?? 1;
    let name = base;
    while (taken.has(name)) name = `${base}${++count}`;
    counts.set(base, count);
    taken.add(name);
    return name;
  };
}
