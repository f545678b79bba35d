// How the initial values and defaults of several versions of an app become one tree. Each gives seeds to the entries
// that it has. Scalars compete as writes do, and collections at one place are one node, so that no edit is lost.
import type { DeepError } from '../../../runtime/src/index.js';
import {
  type Content,
  type ContentRecord,
  isGone,
  isPrimitive,
  isRecord,
  isWhole,
  stretchesOf,
  type Tagged,
} from '../content/content.js';
import { errorAt } from '../errors/errors.js';
import { INITIAL } from '../log/operation.js';
import { Builder, entriesOf } from '../nodes/build.js';
import type { Child } from '../nodes/child.js';
import type { CounterNode } from '../nodes/counter-node.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { ListNode } from '../nodes/list-node.js';
import { Node } from '../nodes/node.js';
import type { Entry, ParentNode } from '../nodes/parent-node.js';
import { pathOf, pathOfEntry } from '../nodes/path.js';
import { seedsOf, seedWrite, type Write } from '../nodes/register.js';
import type { SetNode } from '../nodes/set-node.js';
import type { TextNode } from '../nodes/text-node.js';
import type { Timestamp } from '../time/clock.js';
import type { OpenTransaction } from './open-transaction.js';

/** For a seed that comes back with an undo. */
interface Refill {
  readonly dropped?: Write<Child | undefined>;
  readonly knows?: readonly string[];
}

/** Gives `entry` the seed of a version, which has it at `place` among its owner's entries. */
export function plantSeed(
  entry: Entry,
  content: Content,
  place: number,
  time: Timestamp,
  transaction: OpenTransaction,
): void {
  plant(entry, content, place, new Builder(INITIAL, undefined, time), transaction, {});
}

/** Gives `entry` a seed. `builder` makes its nodes, unless another seed has made them. */
export function plant(
  entry: Entry,
  content: Content,
  place: number,
  builder: Builder,
  transaction: OpenTransaction,
  { dropped, knows }: Refill,
): void {
  const { owner } = entry;
  const seeds = seedsOf(entry.values);
  for (const seed of seeds) checkSameSort(seed.content!, content, entry);
  const node =
    isWhole(content) || isGone(content) ? undefined : seeds.find(({ value }) => value instanceof Node)?.value;
  let write: Write<Child | undefined>;
  if (node instanceof Node) {
    write = seedWrite(node, content, place, builder.time);
    merge(node, content as ContentRecord | Tagged, builder.time, transaction);
  } else {
    write = builder.seed(content, owner, entry.name, place);
    transaction.adopt(builder, write.value, entry, knows);
  }
  transaction.touch(owner);
  owner.write(entry, entry.values, write, transaction, dropped);
  transaction.noteSeeded(entry);
}

function merge(
  node: Node,
  content: ContentRecord | Tagged,
  time: Timestamp,
  transaction: OpenTransaction,
): void {
  if (isRecord(content)) addRecord(node as FieldsNode, content, transaction);
  else if (content[0] === 'counter') (node as CounterNode).reseed(content[1], time, transaction);
  else if (content[0] === 'set' || content[0] === 'orset') (node as SetNode).reseed(content[1], transaction);
  else if (content[0] === 'text' && !(node as TextNode).reseed(stretchesOf(content[1]), transaction))
    throw unbridgeable(pathOf(node), 'starts with different text in two versions');

  const entries = entriesOf(content);
  if (node instanceof ListNode) checkElements(node, entries);
  for (const [place, [name, inner]] of entries.entries()) {
    const isAppended = node instanceof ListNode && place >= node.seeded.length;
    const entry = isAppended
      ? node.extend(name, transaction)
      : (node as ParentNode).entryFor(name, transaction);
    plantSeed(entry, inner, place, time, transaction);
  }
  if (isRecord(content)) transaction.document.upgrades!.complete([node], transaction);
}

function addRecord(object: FieldsNode, record: ContentRecord, transaction: OpenTransaction): void {
  const { records } = object;
  object.records = [...records!, record];
  transaction.onRollback(() => (object.records = records));
}

/** Edits name the elements of an initial array by their places, so versions may only differ in how many there are. */
function checkElements(list: ListNode, elements: readonly [string, Content][]): void {
  const isResized = elements.length !== list.seeded.length;
  const differs = ([name, content]: [string, Content], index: number): boolean => {
    const entry = list.seeded[index];
    if (!entry) return false;
    const isShifted = (seed: Write<unknown>): boolean =>
      isPrimitive(content) && isPrimitive(seed.content) && seed.content !== content;
    return entry.name !== name || (isResized && seedsOf(entry.values).some(isShifted));
  };
  if (elements.some(differs))
    throw unbridgeable(pathOf(list), 'starts with different elements in two versions');
}

function checkSameSort(a: Content, b: Content, entry: Entry): void {
  const [first, second] = [sortOf(a), sortOf(b)];
  if (first && second && first !== second)
    throw unbridgeable(pathOfEntry(entry), `is ${first} in one version and ${second} in another`);
}

const SORTS: Record<string, string> = {
  value: 'a value that is replaced whole',
  map: 'a Map',
  set: 'a Set',
  text: 'a Text',
  counter: 'a Counter',
  lww: 'an LWW',
  lwwmap: 'an LWWMap',
  orset: 'an ORSet',
};

/** How `content` merges, in words. `null` and a hole go with anything. */
function sortOf(content: Content): string | undefined {
  if (content === null || isGone(content)) return undefined;
  if (isPrimitive(content)) return `a ${typeof content}`;
  if (isRecord(content)) return 'an object';
  if (content[0] === 'tuple') return `a tuple of ${content[1].length}`;
  if (content[0] === 'list')
    return content[2] === undefined ? 'an array' : `an array keyed by "${content[2]}"`;
  return SORTS[content[0]];
}

function unbridgeable(path: string, problem: string): DeepError {
  return errorAt(
    'INCOMPATIBLE_VERSIONS',
    path,
    `${problem}: leave it as it was, and add a field with a new name`,
  );
}
