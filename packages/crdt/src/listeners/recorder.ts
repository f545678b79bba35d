import { formatPointer, segmentOf } from '../../../runtime/src/for-crdt.js';
import type { Operation, SegmentKey } from '../../../runtime/src/index.js';
import { keyNamed } from '../content/canonical.js';
import type { Child } from '../nodes/child.js';
import { isConvergent, type Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import type { Witness } from '../nodes/transaction.js';
import { copyOf, frozenConvergent } from '../values/from-nodes.js';

/** Where an operation of a patch acts. */
interface Place {
  path: string;
  keys?: SegmentKey[];
}

/** One step of a path. `key` says what it stands for, where its text alone can't. */
interface Step {
  segment: string;
  key?: Omit<SegmentKey, 'at'>;
}

/** Writes down changes to what a document shows, as they happen, as the operations of a patch. */
export class Recorder implements Witness {
  /** Whether an ignored field changed, which no operation tells. */
  sawIgnored = false;
  readonly #ops: Operation[] = [];
  /** The convergent values that are changing, as they were. Each becomes one `replace`, however often it changes. */
  readonly #before = new Map<Node, unknown>();

  /** `compare` notes the value as it is, and gives a function that tells how it has changed since. */
  constructor(private readonly compare: () => () => readonly Operation[]) {}

  /** The operations so far. */
  finish(): Operation[] {
    for (const [node, old] of this.#before) {
      const place = locate(node.home!);
      const value = frozenConvergent(node);
      if (place && node.parent && !value.hasStateOf(old))
        this.#ops.push({ op: 'replace', ...place, value, old });
    }
    this.#before.clear();
    return this.#ops;
  }

  mark(): number {
    return this.finish().length;
  }

  rewind(mark: number): void {
    this.#before.clear();
    this.#ops.length = mark;
  }

  wholesale<T>(work: () => T): T {
    this.finish();
    const changes = this.compare();
    const result = work();
    for (const op of changes()) this.#ops.push(op);
    return result;
  }

  touch(node: Node): void {
    // Paths are only good until the structure changes.
    if (!isConvergent(node.kind)) this.finish();
    else if (!this.#before.has(node)) this.#before.set(node, node.snapshot ?? frozenConvergent(node));
  }

  write(entry: Entry, old: Child | undefined, child: Child | undefined): void {
    const place = locate(entry);
    if (!place) return;
    if (old === undefined) this.#ops.push({ op: 'add', ...place, value: copyOf(child!) });
    else if (child === undefined) this.#ops.push({ op: 'remove', ...place, old: copyOf(old) });
    else this.#ops.push({ op: 'replace', ...place, value: copyOf(child), old: copyOf(old) });
  }

  move(entry: Entry): () => void {
    const from = locate(entry);
    return () => {
      const place = locate(entry)!;
      if (!from || place.path === from.path) return;
      this.#ops.push({ op: 'move', from: from.path, ...place, ...(from.keys && { fromKeys: from.keys }) });
    };
  }

  member(set: Node, name: string, isAdded: boolean): void {
    const member = keyNamed(name);
    const place = placeBelow(set, keyStep(set, name));
    if (!place) return;
    this.#ops.push(
      isAdded ? { op: 'add', ...place, value: member } : { op: 'remove', ...place, old: member },
    );
  }
}

/** Where `entry` is now, or `undefined` if it is inside something that was removed or replaced. */
function locate(entry: Entry): Place | undefined {
  return entry.owner.kind === 'root' ? { path: '' } : placeBelow(entry.owner, stepTo(entry));
}

function placeBelow(owner: Node, last: Step): Place | undefined {
  const steps = [last];
  for (let node = owner; node.parent?.kind !== 'root'; node = node.parent) {
    if (!node.parent) return undefined;
    steps.push(stepTo(node.home!));
  }
  steps.reverse();
  const path = formatPointer(steps.map(({ segment }) => segment));
  const keys = steps.flatMap(({ key }, at) => (key ? { at, ...key } : []));
  return keys.length ? { path, keys } : { path };
}

function stepTo(entry: Entry): Step {
  const { owner, name } = entry;
  if (owner.kind === 'map') return keyStep(owner, name);
  const segment = owner.segmentOf(entry);
  return owner.by === undefined ? { segment } : { segment, key: { by: owner.by, is: keyNamed(name) } };
}

/** The step to a Map's entry or a Set's member. Among other keys a string is named too, or `'1'` could be taken for `1`. */
function keyStep(collection: Node, name: string): Step {
  const key = keyNamed(name);
  const segment = segmentOf(key);
  return typeof key === 'string' && !collection.hasOtherKeys ? { segment } : { segment, key: { is: key } };
}
