import { Clock, type Timestamp } from '../time/clock.js';
import { lastAtMost } from '../sorted/search.js';
import { type Id, INITIAL } from '../log/operation.js';

/** One write to a last-writer-wins register. A register is all its writes, earliest first. */
export interface Write<V> extends Id {
  readonly time: Timestamp;
  readonly value: V;
  inForce: boolean;
}

/** Earlier than any write, since no actor's name is empty. */
const DAWN: Timestamp = { wall: 0, counter: 0, node: INITIAL };

/** The write that a node is created with. */
export function firstWrite<V>(value: V): Write<V> {
  return { actor: INITIAL, tick: 0, time: DAWN, value, inForce: true };
}

export function compareWrites(a: Write<unknown>, b: Write<unknown>): number {
  return Clock.compare(a.time, b.time) || a.tick - b.tick;
}

/** Adds `write` in its place, and gives that place. */
export function addWrite<V>(register: Write<V>[], write: Write<V>): number {
  const last = register.at(-1);
  if (!last || compareWrites(last, write) < 0) return register.push(write) - 1;
  const at = lastAtMost(register.length, 0, (index) => compareWrites(register[index], write)) + 1;
  register.splice(at, 0, write);
  return at;
}

export function winnerOf<V>(register: readonly Write<V>[]): Write<V> | undefined {
  let at = register.length - 1;
  while (at >= 0 && !register[at].inForce) at--;
  return at < 0 ? undefined : register[at];
}

/** The write that `actor` made at `tick`, which must be there. */
export function findWrite<V>(register: readonly Write<V>[], actor: string, tick: number): Write<V> {
  let at = register.length - 1;
  while (register[at].tick !== tick || register[at].actor !== actor) at--;
  return register[at];
}
