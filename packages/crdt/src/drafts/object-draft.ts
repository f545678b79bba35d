import type { Fields } from '../../../runtime/src/for-crdt.js';
import { checkFieldName } from '../values/to-content.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { pathOf } from '../nodes/path.js';
import { ABSENT, PropertiesDraft } from './draft.js';
import type { Edit } from './edit.js';
import type { Plan } from './plan.js';

export class ObjectDraft extends PropertiesDraft<FieldsNode> {
  /** The fields that were written, or handed out as drafts. */
  readonly #fields = new Map<string, unknown>();

  constructor(node: FieldsNode, edit: Edit) {
    super(node, edit, {});
  }

  settle(plan: Plan): void {
    for (const [name, value] of this.#fields) plan.assignField(this.node, name, value);
  }

  protected read(blank: object, name: string | symbol): unknown {
    if (typeof name !== 'string') return (blank as Fields)[name];
    const value = this.#fields.get(name);
    if (value === ABSENT) return (blank as Fields)[name];
    if (value !== undefined || this.#fields.has(name)) return value;

    const child = this.node.entries.get(name)?.child;
    if (child === undefined)
      return this.node.ignored?.has(name) ? this.node.ignored.get(name) : (blank as Fields)[name];
    if (typeof child !== 'object') return child;
    const draft = this.edit.open(child);
    this.#fields.set(name, draft);
    return draft;
  }

  protected hasOwn(name: string | symbol): boolean {
    if (typeof name !== 'string') return false;
    if (this.#fields.has(name)) return this.#fields.get(name) !== ABSENT;
    return this.node.entries.get(name)?.child !== undefined || this.node.ignored?.has(name) === true;
  }

  set(_blank: object, name: string | symbol, value: unknown): boolean {
    this.edit.checkOpen();
    checkFieldName(name, () => pathOf(this.node));
    this.edit.isWritten = true;
    this.#fields.set(name, value);
    return true;
  }

  deleteProperty(blank: object, name: string | symbol): boolean {
    return !this.hasOwn(name) || this.set(blank, name, ABSENT);
  }

  ownKeys(): string[] {
    this.edit.checkOpen();
    const stored = this.node.present().map(({ name }) => name);
    const names = [...stored, ...(this.node.ignored?.keys() ?? []), ...this.#fields.keys()];
    // An object lists names that are indexes first.
    return Object.keys(
      Object.fromEntries(names.filter((name) => this.hasOwn(name)).map((name) => [name, true])),
    );
  }
}
