import { type Content, isGone } from '../content/content.js';
import { type Id, INITIAL } from '../log/operation.js';
import { lastAtMost } from '../sorted/search.js';
import { SortedList } from '../sorted/sorted-list.js';
import { Clock, type Timestamp } from '../time/clock.js';

/**
 * One write to a last-writer-wins register. A register is all its writes, earliest first. A seed is a write that
 * came with its node: its actor is `INITIAL`, and its tick is its place among the node's entries.
 */
export interface Write<V> extends Id {
  readonly time: Timestamp;
  readonly value: V;
  /** What the value was made from. If compaction dropped that, there is no value. */
  readonly content: Content | undefined;
  inForce: boolean;
  /** For a seed that was dropped: the tick that its first node had, if its nodes had ticks. */
  readonly firstTick?: number;
}

/** The time of the seeds that a write, or an initial value without an `id`, gives. No write is as early. */
export const DAWN: Timestamp = { wall: 0, counter: 0, node: INITIAL };

/** The wall times of the seeds that versions of an app give. Each kind prevails over those below it. */
export const SeedWall = { initial: -1, default: -2, fallback: -3 } as const;

/** Where versions differ, any seed prevails over `null`, which would hide the edits inside an object. */
const NULL_HANDICAP = 2 ** 48;

/** Up to this many writes, looking through them is quicker than keeping a list of those in force. */
const FEW_WRITES = 16;

/** The writes in force of each long register whose latest write has been undone. */
const inForceOf = /* @__PURE__ */ new WeakMap<readonly Write<unknown>[], SortedList<Write<unknown>>>();

export function seedWrite<V>(value: V, content: Content | undefined, place = 0, given = DAWN): Write<V> {
  const time =
    content === null && given !== DAWN ? { ...given, counter: given.counter - NULL_HANDICAP } : given;
  return { actor: INITIAL, tick: place, time, value, content, inForce: true };
}

/** Orders the fields of an object by their first writes: those it was created with, then defaults, then the rest. */
export function compareFirstWrites(a: Write<unknown>, b: Write<unknown>): number {
  if (a.time === b.time) return a.tick - b.tick;
  return stageOf(a) - stageOf(b) || Clock.compare(timeGiven(a), timeGiven(b)) || a.tick - b.tick;
}

function stageOf({ actor, time }: Write<unknown>): number {
  return actor !== INITIAL ? 2 : time.wall < SeedWall.initial ? 1 : 0;
}

/** The time that a seed was given with. */
export function timeGiven({ time }: Write<unknown>): Timestamp {
  return time.counter < 0 ? { ...time, counter: time.counter + NULL_HANDICAP } : time;
}

/** The seeds of a register. They are earlier than its other writes. */
export function seedsOf<V>(register: readonly Write<V>[]): Write<V>[] {
  const end = register.findIndex(({ actor }) => actor !== INITIAL);
  return register.slice(0, end < 0 ? undefined : end);
}

/** The seed that `source` gave: `INITIAL`, or the actor of an initial value. */
export function seedFrom<V>(register: readonly Write<V>[], source: string): Write<V> | undefined {
  return seedsOf(register).find(({ time }) => time.node === source && time.wall >= SeedWall.initial);
}

function compareWrites(a: Pick<Write<unknown>, 'time' | 'tick'>, b: typeof a): number {
  return Clock.compare(a.time, b.time) || a.tick - b.tick;
}

/** Adds `write` in its place. */
export function addWrite<V>(register: Write<V>[], write: Write<V>): void {
  const last = register.at(-1);
  if (!last || compareWrites(last, write) < 0) register.push(write);
  else register.splice(indexOf(register, write) + 1, 0, write);
  if (write.inForce) inForceOf.get(register)?.add(write);
}

export function removeWrite<V>(register: Write<V>[], write: Write<V>): void {
  register.splice(register.lastIndexOf(write), 1);
  if (write.inForce) inForceOf.get(register)?.delete(write);
}

export function setForce<V>(register: readonly Write<V>[], write: Write<V>, inForce: boolean): void {
  write.inForce = inForce;
  inForceOf.get(register)?.[inForce ? 'add' : 'delete'](write);
}

export function winnerOf<V>(register: readonly Write<V>[]): Write<V> | undefined {
  const last = register[register.length - 1];
  if (!last || last.inForce) return last;
  if (register.length <= FEW_WRITES) return register.findLast(({ inForce }) => inForce);
  let list = inForceOf.get(register);
  if (!list) {
    inForceOf.set(register, (list = new SortedList<Write<unknown>>(compareWrites)));
    for (const write of register) if (write.inForce) list.add(write);
  }
  return list.last as Write<V> | undefined;
}

/** Whether the write that should show is one whose value compaction dropped. */
export function showsHole(register: readonly Write<unknown>[]): boolean {
  return isGone(winnerOf(register)?.content);
}

/** The write that was made at `time` and `tick`, if it is there. */
export function findWrite<V>(
  register: readonly Write<V>[],
  time: Timestamp,
  tick: number,
): Write<V> | undefined {
  const write = register[indexOf(register, { time, tick })];
  return write && !compareWrites(write, { time, tick }) ? write : undefined;
}

function indexOf(register: readonly Write<unknown>[], probe: Pick<Write<unknown>, 'time' | 'tick'>): number {
  return lastAtMost(register.length, 0, (index) => compareWrites(register[index], probe));
}
