import { clone, equal } from '../../../runtime/src/index.js';
import type { Fields } from '../../../runtime/src/for-crdt.js';
import { canonical, nameOf } from '../content/canonical.js';
import { type Content, isPlainObject, isPrimitive, isTagged } from '../content/content.js';
import { checkFieldName } from '../values/to-content.js';
import type { OpenTransaction } from '../document/open-transaction.js';
import { holdsForeign, isForeign, knownCopyOf } from '../model/foreign.js';
import type { Transaction } from '../nodes/transaction.js';
import { localCopyOf } from '../values/from-nodes.js';
import { childOf } from '../values/forms.js';
import { keepsForm } from '../model/schema.js';
import { Whole } from '../content/whole.js';
import type { Child } from '../nodes/child.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import type { ListNode } from '../nodes/list-node.js';
import { isConvergent, Node } from '../nodes/node.js';
import type { ParentNode } from '../nodes/parent-node.js';
import { pathOf } from '../nodes/path.js';
import { Convergent } from '../types/convergent.js';
import { contentFor } from './content-for.js';
import { ABSENT, draftOf } from './draft.js';
import { planAssignedList } from './plan-list.js';

/** The writes that make a document like its drafts. All are worked out first, since drafts read through to nodes. */
export class Plan {
  readonly #steps: ((transaction: Transaction) => void)[] = [];

  constructor(private readonly transaction: OpenTransaction) {}

  add(step: (transaction: Transaction) => void): void {
    this.#steps.push(step);
  }

  perform(): void {
    for (const step of this.#steps) step(this.transaction);
  }

  /** Makes an entry hold `value`, or be `ABSENT`. `index` is where an element of a list ends up. */
  assign(owner: ParentNode, name: string, value: unknown, index?: number): void {
    const child = owner.entries.get(name)?.child;
    if (value === ABSENT) {
      if (child !== undefined) this.add((transaction) => owner.set(name, undefined, transaction));
      return;
    }
    if (child instanceof Node && this.#update(child, value)) return;
    const content = contentFor(owner, name, value, index);
    if (!holds(child, content, value)) this.add((transaction) => owner.set(name, content, transaction));
  }

  assignField(object: FieldsNode, name: string, value: unknown): void {
    // An element is matched by its key, so that is as it was.
    if (name === object.home!.owner.by) return;
    if (!childOf(object.form, name)?.ignore) this.assign(object, name, value === undefined ? ABSENT : value);
    else {
      const kept = value === ABSENT ? undefined : detached(value);
      if (kept !== object.ignored?.get(name))
        this.add((transaction) => object.setIgnored(name, kept, transaction));
    }
  }

  /** `child` without the fields of other versions, if it has any. */
  knownPartOf(child: Child): unknown {
    return this.#holdsForeign(child) ? knownCopyOf(child, this.transaction.document.upgrades!) : undefined;
  }

  /** Changes `node` to be like `value`, unless `value` is something else that has to replace it. */
  #update(node: Node, value: unknown): boolean {
    if (isConvergent(node.kind)) return value instanceof Convergent && value.node === node;
    if (typeof value !== 'object' || !value || !keepsForm(node, value)) return false;
    const draft = draftOf(value);
    if (draft?.node === node) draft.settle(this);
    else if (Array.isArray(value)) return this.#updateArray(node, value);
    else if (node.kind === 'map') return this.#updateMap(node as FieldsNode, value);
    else if (node.kind === 'object' && isPlainObject(value) && this.#outlivesAssignment(node)) {
      this.#updateFields(node as FieldsNode, value);
    } else return false;
    return true;
  }

  #updateArray(node: Node, values: unknown[]): boolean {
    if (node.kind === 'list') planAssignedList(node as ListNode, values, this);
    else if (node.kind === 'tuple' && values.length === (node as FieldsNode).entries.size) {
      for (const [index, value] of values.entries()) this.assign(node as FieldsNode, `${index}`, value);
    } else return false;
    return true;
  }

  /** An object with an element's key is that element. And replacing an object would erase what later versions keep in it. */
  #outlivesAssignment(object: Node): boolean {
    return object.home!.owner.by !== undefined || this.#holdsForeign(object);
  }

  #holdsForeign(child: Child): boolean {
    const { upgrades } = this.transaction.document;
    return upgrades !== undefined && child instanceof Node && holdsForeign(child, upgrades);
  }

  /** A Map is replaced, unless that would erase what other versions keep in its values. */
  #updateMap(map: FieldsNode, value: object): boolean {
    if (Object.getPrototypeOf(value) !== Map.prototype || !this.#holdsForeign(map)) return false;
    const entries = [...(value as Map<unknown, unknown>)];
    const items = new Map(entries.map(([key, item]) => [nameOf(key), item]));
    // Two keys are equal, which the replacement will refuse.
    if (items.size < entries.length) return false;
    for (const name of map.entries.keys()) if (!items.has(name)) this.assign(map, name, ABSENT);
    for (const [name, item] of items) this.assign(map, name, item);
    return true;
  }

  /** Writes only the fields that differ, and removes none that this version doesn't know. */
  #updateFields(element: FieldsNode, value: Fields): void {
    const { upgrades } = this.transaction.document;
    const names = [
      ...element.entries.keys(),
      ...(element.ignored?.keys() ?? []),
      ...Reflect.ownKeys({ ...value }),
    ];
    for (const name of new Set(names)) {
      checkFieldName(name, () => pathOf(element));
      if (Object.hasOwn(value, name)) this.assignField(element, name, value[name]);
      else if (!upgrades || !isForeign(element, name, upgrades)) this.assignField(element, name, ABSENT);
    }
  }
}

/** Whether writing `value`, whose content is given, would change nothing. */
function holds(child: Child | undefined, content: Content, value: unknown): boolean {
  if (isPrimitive(content)) return child === content;
  if (child instanceof Node) return equal(localCopyOf(child), value);
  return (
    child instanceof Whole && isTagged(content) && canonical(content) === canonical(['value', child.encoded])
  );
}

/** An ignored field holds what it is given, but a draft wouldn't outlive the edit. */
function detached(value: unknown): unknown {
  return draftOf(value) ? clone(value) : value;
}
