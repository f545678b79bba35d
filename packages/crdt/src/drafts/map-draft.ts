import type { Fields } from '../../../runtime/src/for-crdt.js';
import { keyNamed, nameOf } from '../content/canonical.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { ABSENT, collectionMember, Draft } from './draft.js';
import type { Edit } from './edit.js';
import type { Plan } from './plan.js';

export class MapDraft extends Draft<FieldsNode> {
  /** The entries that were written, or handed out as drafts. */
  readonly #values = new Map<string, unknown>();

  readonly #methods: Fields = {
    has: (key: unknown) => this.#has(nameOf(key)),
    get: (key: unknown) => this.#get(nameOf(key)),
    set: (key: unknown, value: unknown) => {
      this.#values.set(nameOf(key), value);
      return this.proxy;
    },
    delete: (key: unknown) => {
      const name = nameOf(key);
      const had = this.#has(name);
      this.#values.set(name, ABSENT);
      return had;
    },
    clear: () => this.#names().forEach((name) => this.#values.set(name, ABSENT)),
    forEach: (visit: (...args: unknown[]) => void, self: unknown) => {
      this.#copy().forEach((value, key) => visit.call(self, value, key, this.proxy));
    },
  };

  constructor(node: FieldsNode, edit: Edit) {
    super(node, edit, new Map());
  }

  settle(plan: Plan): void {
    for (const [name, value] of this.#values) plan.assign(this.node, name, value);
  }

  protected read(blank: object, name: string | symbol): unknown {
    if (name === 'size') return this.#size();
    return collectionMember(blank, name, this.#methods, () => this.#copy());
  }

  #size(): number {
    let { size } = this.node;
    for (const [name, value] of this.#values) size += Number(value !== ABSENT) - Number(this.#had(name));
    return size;
  }

  #had(name: string): boolean {
    return this.node.entries.get(name)?.child !== undefined;
  }

  #has(name: string): boolean {
    return this.#values.has(name) ? this.#values.get(name) !== ABSENT : this.#had(name);
  }

  #get(name: string): unknown {
    if (!this.#has(name)) return undefined;
    if (!this.#values.has(name)) this.#values.set(name, this.edit.open(this.node.entries.get(name)!.child!));
    return this.#values.get(name);
  }

  #names(): string[] {
    const names = new Set([...this.node.present().map(({ name }) => name), ...this.#values.keys()]);
    return [...names].filter((name) => this.#has(name));
  }

  #copy(): Map<unknown, unknown> {
    return new Map(this.#names().map((name) => [keyNamed(name), this.#get(name)]));
  }
}
