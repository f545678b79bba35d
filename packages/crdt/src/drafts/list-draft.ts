import type { Fields } from '../../../runtime/src/for-crdt.js';
import { isCount } from '../time/clock.js';
import { lastAtMost } from '../sorted/search.js';
import { keyNameOf } from '../values/to-content.js';
import { errorAt } from '../errors/errors.js';
import type { ListNode } from '../nodes/list-node.js';
import { pathBelow, pathOf } from '../nodes/path.js';
import { PropertiesDraft } from './draft.js';
import type { Edit } from './edit.js';
import { PieceTable } from './piece-table.js';
import type { Plan } from './plan.js';
import { type Part, planList } from './plan-list.js';

/** The methods that would otherwise rewrite every later index, and so lose track of which element is which. */
const STRUCTURAL = ['push', 'pop', 'shift', 'unshift', 'splice', 'sort', 'reverse'] as const;

type Structural = (typeof STRUCTURAL)[number];

/** An element's id is its index in the node, or for a new one a number from the node's length on. */
export class ListDraft extends PropertiesDraft<ListNode> {
  readonly #ids: PieceTable;
  #nextId: number;
  /** Whether an element was written, inserted, removed or moved, and not just changed inside. */
  #isReshaped = false;
  /** The elements that are new, were written or reordered, or were handed out as drafts. */
  readonly #values = new Map<number, unknown>();

  constructor(node: ListNode, edit: Edit) {
    super(node, edit, []);
    this.#nextId = node.length;
    this.#ids = new PieceTable(node.length);
  }

  settle(plan: Plan): void {
    const { node } = this;
    if (this.#isReshaped || !this.#keepsKeys()) return planList(node, this.#parts(), plan);
    for (const [index, value] of this.#values) plan.assign(node, node.at(index).name, value, index);
  }

  #keepsKeys(): boolean {
    const { node } = this;
    if (node.by === undefined) return true;
    for (const [index, value] of this.#values) {
      if (keyNameOf(value, node.by, () => pathBelow(node, index)) !== node.at(index).name) return false;
    }
    return true;
  }

  #parts(): Part[] {
    const touched = [...this.#values.keys()].sort((a, b) => a - b);
    const parts: Part[] = [];
    for (const piece of this.#ids.pieces) {
      const end = piece.id + piece.length;
      let from = piece.id;
      for (
        let at = lastAtMost(touched.length, from - 1, (index) => touched[index]) + 1;
        touched[at] < end;
        at++
      ) {
        const id = touched[at];
        if (from < id) parts.push({ from, to: id });
        parts.push({ value: this.#values.get(id), origin: id < this.node.length ? id : undefined });
        from = id + 1;
      }
      if (from < end) parts.push({ from, to: end });
    }
    return parts;
  }

  protected read(blank: object, name: string | symbol): unknown {
    if (name === 'length') return this.#ids.length;
    const index = indexNamed(name);
    if (index !== undefined) return index < this.#ids.length ? this.#valueOf(this.#ids.at(index)) : undefined;
    if (!STRUCTURAL.includes(name as Structural)) return (blank as Fields)[name];
    return (...args: unknown[]) => this.#call(name as Structural, args);
  }

  protected hasOwn(name: string | symbol): boolean {
    return (indexNamed(name) ?? Infinity) < this.#ids.length;
  }

  set(_blank: object, name: string | symbol, value: unknown): boolean {
    this.edit.checkOpen();
    const index = indexNamed(name);
    if (index !== undefined) {
      if (index >= this.#ids.length) this.#resize(index + 1);
      this.#values.set(this.#ids.at(index), value);
      this.#isReshaped = this.edit.isWritten = true;
    } else if (name === 'length' && isCount(value)) this.#resize(value);
    else
      throw errorAt(
        'UNSUPPORTED_VALUE',
        pathOf(this.node),
        `is an array, and can't take this ${String(name)}`,
      );
    return true;
  }

  deleteProperty(blank: object, name: string | symbol): boolean {
    return !this.hasOwn(name) || this.set(blank, name, undefined);
  }

  ownKeys(): string[] {
    this.edit.checkOpen();
    return [...Array.from({ length: this.#ids.length }, (_, index) => `${index}`), 'length'];
  }

  #call(method: Structural, args: unknown[]): unknown {
    this.edit.checkOpen();
    const { length } = this.#ids;
    switch (method) {
      case 'push':
      case 'unshift':
        this.#replace(method === 'push' ? length : 0, 0, args);
        return this.#ids.length;
      case 'pop':
      case 'shift':
        return this.#splice([method === 'pop' ? -1 : 0, 1])[0];
      case 'splice':
        return this.#splice(args);
      default:
        return this.#reorder(method, args[0] as ((a: unknown, b: unknown) => number) | undefined);
    }
  }

  #splice(args: unknown[]): unknown[] {
    const { length } = this.#ids;
    const [start, count] = [Math.trunc(args[0] as number) || 0, Math.trunc(args[1] as number) || 0];
    const index = start < 0 ? Math.max(0, length + start) : Math.min(start, length);
    const wanted = args.length === 1 ? length : Math.max(0, count);
    const removed = Array.from({ length: Math.min(wanted, length - index) }, (_, offset) => {
      return this.#valueOf(this.#ids.at(index + offset));
    });
    this.#replace(index, removed.length, args.slice(2));
    return removed;
  }

  #reorder(method: 'sort' | 'reverse', compare = compareAsText): object {
    const ids = Array.from({ length: this.#ids.length }, (_, index) => this.#ids.at(index));
    for (const id of ids) this.#values.set(id, this.#valueOf(id));
    if (method === 'reverse') ids.reverse();
    else {
      ids.sort((first, second) => {
        const [a, b] = [this.#values.get(first), this.#values.get(second)];
        // As in any array, `undefined` goes last without being compared.
        return a === undefined || b === undefined
          ? Number(a === undefined) - Number(b === undefined)
          : compare(a, b);
      });
    }
    this.#ids.reorder(ids);
    this.#isReshaped = this.edit.isWritten = true;
    return this.proxy;
  }

  #resize(length: number): void {
    const old = this.#ids.length;
    if (length < old) this.#replace(length, old - length, []);
    else this.#replace(old, 0, Array.from({ length: length - old }));
  }

  #replace(index: number, count: number, values: readonly unknown[]): void {
    this.#isReshaped = this.edit.isWritten = true;
    this.#ids.splice(index, count, this.#nextId, values.length);
    for (const value of values) this.#values.set(this.#nextId++, value);
  }

  #valueOf(id: number): unknown {
    if (this.#values.has(id)) return this.#values.get(id);
    const child = this.node.at(id).child!;
    if (typeof child !== 'object') return child;
    const draft = this.edit.open(child);
    this.#values.set(id, draft);
    return draft;
  }
}

function indexNamed(name: string | symbol): number | undefined {
  const index = typeof name === 'string' ? Number(name) >>> 0 : undefined;
  return `${index}` === name ? index : undefined;
}

function compareAsText(a: unknown, b: unknown): number {
  const [first, second] = [String(a), String(b)];
  return first === second ? 0 : first < second ? -1 : 1;
}
