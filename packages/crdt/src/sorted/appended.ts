/** `list` with `item` at its end. A first `push` makes room for 17, and most lists in a keystroke's way hold one. */
export function appended<T>(list: T[], item: T): T[] {
  if (!list.length) return [item];
  list.push(item);
  return list;
}
