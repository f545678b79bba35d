import type { Node } from 'typescript/ast';

const childLists = new WeakMap<Node, Node[]>();

/** The nodes directly inside a node of TypeScript's tree. */
export function childrenOf(node: Node): Node[] {
  let children = childLists.get(node);
  if (!children) {
    const found: Node[] = [];
    node.forEachChild((child) => void found.push(child));
    childLists.set(node, (children = found));
  }
  return children;
}

/** The child that holds an offset, leading comments included, and where the child before that offset ends. */
export function childAt(node: Node, offset: number): { child?: Node; gapStart: number } {
  const children = childrenOf(node);
  let low = 0;
  for (let high = children.length; low < high;) {
    const middle = (low + high) >> 1;
    if (children[middle].end <= offset) low = middle + 1;
    else high = middle;
  }
  const next: Node | undefined = children[low];
  return {
    child: next && next.pos <= offset ? next : undefined,
    gapStart: children[low - 1]?.end ?? node.pos,
  };
}
