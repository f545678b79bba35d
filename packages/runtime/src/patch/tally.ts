// A sequence of leaves that each count for some elements. It is a B-tree, so that finding the leaf at an index, the
// index of a leaf, and changing a leaf all take logarithmic time.

/** A leaf, or a branch above some. */
export interface Tally {
  /** How many elements it counts for. */
  size: number;
  parent?: Tally;
  children?: Tally[];
}

const MAX_CHILDREN = 16;

/** A branch above these nodes. */
export function branchOf(children: Tally[]): Tally {
  const branch = { size: 0, children };
  for (const child of children) {
    child.parent = branch;
    branch.size += child.size;
  }
  return branch;
}

/** Sets how many elements a leaf counts for. */
export function resize(leaf: Tally, size: number): void {
  const change = size - leaf.size;
  for (let node: Tally | undefined = leaf; node; node = node.parent) node.size += change;
}

/** How many elements come before a node. */
export function rankOf(node: Tally): number {
  const { parent } = node;
  if (!parent) return 0;
  let rank = rankOf(parent);
  for (const sibling of parent.children!) {
    if (sibling === node) break;
    rank += sibling.size;
  }
  return rank;
}

/** The leaf that counts for the element at `index`. */
export function leafAt(node: Tally, index: number): Tally {
  const child = node.children?.find(({ size }) => (index -= size) < 0);
  return child ? leafAt(child, index + child.size) : node;
}

/** Puts `node` right after `previous`. Its size must be counted in their parent already, or be zero. */
export function attach(previous: Tally, node: Tally): void {
  const parent = (node.parent = previous.parent!);
  const children = parent.children!;
  children.splice(children.indexOf(previous) + 1, 0, node);
  if (children.length <= MAX_CHILDREN) return;
  // The root stays the root: its children move down a level.
  if (!parent.parent) (parent.children = [branchOf(children)])[0].parent = parent;
  const left = previous.parent!;
  const right = branchOf(children.splice(MAX_CHILDREN / 2));
  left.size -= right.size;
  attach(left, right);
}
