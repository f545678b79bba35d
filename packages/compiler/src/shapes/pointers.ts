// Following the pointers of rules, in which `*` is any segment and `**` any number of them.

const ANY_DEPTH = /^\/\*\*(?=\/|$)/;

/** What is left of some pointers after the steps of a path. An empty pointer has been met. */
export function advance(pointers: string[], path: string): string[] {
  let left = withoutDepth(pointers);
  for (const step of path.match(/\/[^/]*/g) ?? []) {
    if (left.includes('')) break;
    left = withoutDepth(
      left.flatMap((pointer) => {
        const [first] = /^\/[^/]*/.exec(pointer) ?? [''];
        if (first === '/**') return pointer;
        return first === step || first === '/*' ? pointer.slice(first.length) : [];
      }),
    );
  }
  return left;
}

/** Adds what each pointer is if its leading `**` stands for no segment. */
function withoutDepth(pointers: string[]): string[] {
  const all = new Set(pointers);
  for (const pointer of all) all.add(pointer.replace(ANY_DEPTH, ''));
  return [...all].sort();
}
