import type { Run } from './run.js';

const MAX_CHILDREN = 32;

export class Branch {
  size = 0;
  parent: Branch | undefined = undefined;
  /** The visible text below, kept so that reading after an edit joins only the branches above that edit. */
  text: string | undefined = undefined;

  constructor(readonly children: (Branch | Run)[]) {
    for (const child of children) {
      child.parent = this;
      this.size += child.size;
    }
  }
}

/** A B-tree of runs in document order, which counts visible units. Its first run is never removed. */
export class RunTree<Item> {
  #root: Branch;
  /** The run that was found last, while the index that it starts at is known. Typing mostly stays in one run. */
  #found: Run<Item> | undefined;
  #foundAt = 0;

  constructor(first: Run<Item>) {
    this.#root = new Branch([first]);
  }

  get size(): number {
    return this.#root.size;
  }

  /** The run that holds the visible unit at `index`, which must exist, and the unit's offset in it. */
  find(index: number): { run: Run<Item>; offset: number } {
    const isInFound = this.#found && index >= this.#foundAt && index < this.#foundAt + this.#found.size;
    if (!isInFound) this.#seek(index);
    return { run: this.#found!, offset: index - this.#foundAt };
  }

  /** How many visible units come before `run`. */
  indexOf(run: Run<Item>): number {
    let index = 0;
    for (let node: Branch | Run = run; node.parent; node = node.parent) {
      const siblings: (Branch | Run)[] = node.parent.children;
      for (let at = 0; siblings[at] !== node; at++) index += siblings[at].size;
    }
    return index;
  }

  /** The run after `run`, visible or not. There must be one. */
  next(run: Run<Item>): Run<Item> {
    let node: Branch | Run = run;
    while (node.parent!.children.at(-1) === node) node = node.parent!;
    const siblings = node.parent!.children;
    node = siblings[siblings.indexOf(node) + 1];
    while (node instanceof Branch) node = node.children[0];
    return node as Run<Item>;
  }

  /** Puts `run` just before (0) or just after (1) `neighbour`. */
  insert(run: Run<Item>, neighbour: Run<Item>, offset: 0 | 1): void {
    if (neighbour !== this.#found || !offset) this.#found = undefined;
    grow(neighbour.parent, run.size);
    this.#attach(run, neighbour, offset);
  }

  remove(run: Run<Item>): void {
    this.resize(run, 0);
    let node: Branch | Run = run;
    while (node.parent!.children.length === 1) node = node.parent!;
    const siblings = node.parent!.children;
    siblings.splice(siblings.indexOf(node), 1);
  }

  resize(run: Run<Item>, size: number): void {
    if (size === run.size) return;
    if (run !== this.#found) this.#found = undefined;
    grow(run.parent, size - run.size);
    run.size = size;
  }

  text(): string {
    return textOf(this.#root);
  }

  /** The items of the visible runs, in order. */
  items(branch = this.#root, items: Item[] = []): Item[] {
    for (const child of branch.children) {
      if (!child.size) continue;
      if (child instanceof Branch) this.items(child, items);
      else items.push(child.item as Item);
    }
    return items;
  }

  #seek(index: number): void {
    let node: Branch | Run = this.#root;
    let offset = index;
    while (node instanceof Branch) {
      const children: (Branch | Run)[] = node.children;
      let at = 0;
      while (offset >= children[at].size) offset -= children[at++].size;
      node = children[at];
    }
    this.#found = node as Run<Item>;
    this.#foundAt = index - offset;
  }

  /** The branches above `neighbour` already count `node`. */
  #attach(node: Branch | Run, neighbour: Branch | Run, offset: 0 | 1): void {
    const branch = neighbour.parent!;
    node.parent = branch;
    branch.children.splice(branch.children.indexOf(neighbour) + offset, 0, node);
    if (branch.children.length <= MAX_CHILDREN) return;

    const half = new Branch(branch.children.splice(MAX_CHILDREN / 2));
    branch.size -= half.size;
    branch.text = undefined;
    if (branch.parent) this.#attach(half, branch, 1);
    else this.#root = new Branch([branch, half]);
  }
}

function grow(branch: Branch | undefined, units: number): void {
  for (; branch; branch = branch.parent) {
    branch.size += units;
    branch.text = undefined;
  }
}

function textOf(branch: Branch): string {
  if (branch.text !== undefined) return branch.text;
  let text = '';
  for (const child of branch.children) {
    if (child.size) text += child instanceof Branch ? textOf(child) : child.text;
  }
  return (branch.text = text);
}
