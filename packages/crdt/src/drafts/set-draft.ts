import type { Fields } from '../../../runtime/src/for-crdt.js';
import { keyNamed, nameOf, sortNames } from '../content/canonical.js';
import type { SetNode } from '../nodes/set-node.js';
import { collectionMember, Draft } from './draft.js';
import type { Edit } from './edit.js';
import type { Plan } from './plan.js';

export class SetDraft extends Draft<SetNode> {
  /** For each name that was added or deleted, whether it is a member now. */
  readonly #changes = new Map<string, boolean>();

  readonly #methods: Fields = {
    has: (member: unknown) => this.#has(nameOf(member)),
    add: (member: unknown) => {
      this.#changes.set(nameOf(member), true);
      return this.proxy;
    },
    delete: (member: unknown) => {
      const name = nameOf(member);
      const had = this.#has(name);
      this.#changes.set(name, false);
      return had;
    },
    clear: () => this.#names().forEach((name) => this.#changes.set(name, false)),
    forEach: (visit: (...args: unknown[]) => void, self: unknown) => {
      this.#copy().forEach((member) => visit.call(self, member, member, this.proxy));
    },
  };

  constructor(node: SetNode, edit: Edit) {
    super(node, edit, new Set());
  }

  settle(plan: Plan): void {
    const { node } = this;
    for (const [name, isMember] of this.#changes) {
      if (isMember === node.content.has(name)) continue;
      plan.add((transaction) => (isMember ? node.add(name, transaction) : node.delete(name, transaction)));
    }
  }

  protected read(blank: object, name: string | symbol): unknown {
    if (name === 'size') return this.#size();
    return collectionMember(blank, name, this.#methods, () => this.#copy());
  }

  #size(): number {
    const { content } = this.node;
    let { size } = content;
    for (const [name, isMember] of this.#changes) size += Number(isMember) - Number(content.has(name));
    return size;
  }

  #has(name: string): boolean {
    return this.#changes.get(name) ?? this.node.content.has(name);
  }

  #names(): string[] {
    return [...new Set([...this.node.content, ...this.#changes.keys()])].filter((name) => this.#has(name));
  }

  #copy(): Set<unknown> {
    return new Set(sortNames(this.#names()).map(keyNamed));
  }
}
