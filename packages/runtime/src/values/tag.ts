/** The name that `Object.prototype.toString` gives a value. Unlike `instanceof`, it holds across realms. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/** The name of an object's class. A tag comes first, since minifiers leave it alone. */
export function classNameOf(value: object): string {
  const tag = tagOf(value);
  return (tag === 'Object' && value.constructor?.name) || tag;
}
