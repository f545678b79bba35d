// How alike two rows are. A row is known by its traits: hashes of the primitives nearest its top, each with the names
// that lead to it. Only a few from below the top count, so nested rows aren't read again at every level.
import type { Fields } from '../patch/types.js';
import { atomOf } from '../values/atom.js';
import { isObject } from '../values/fields.js';
import { hashText, mix } from './hash.js';

/** How many values of a row are looked at besides its own properties. */
export const SAMPLE = 48;

/** A string longer than this is known by its two ends, so that an edit in it leaves something to go by. */
const LONG_TEXT = 100;

/** The sorts of trait, which a trait's two lowest bits tell. */
const FLAG = 0;
const NUMBER = 1;
const STRING = 2;
const ID = 3;

/** What each sort counts for. Chance makes flags equal more often than numbers, and numbers more often than strings. */
const WEIGHTS = [1, 2, 3, 8];

/** An element of an array, with its traits. */
export interface Row {
  index: number;
  /** In rising order. */
  traits: number[];
  weight: number;
  /** The trait that is its id, or 0. */
  id: number;
  /** The highest `share` that it has with any row that was tried. */
  best: number;
}

/** What two rows have in common. */
export interface Likeness {
  /** The part of their weight, from 0 to 1. */
  share: number;
  /** How many traits they don't share. */
  changed: number;
  /** Whether they share more than flags. */
  sharesValue: boolean;
  haveOtherIds: boolean;
}

/** Whether programs keep a row's identity under this name. */
export function isIdName(name: string): boolean {
  return name.length > 1 && name.length < 5 && /^(_?id|[ug]uid|key|sku)$/i.test(name);
}

/** Whether a trait is more than a flag. */
export function isValue(trait: number): boolean {
  return (trait & 3) !== FLAG;
}

/** Reads the traits of an element, level by level. Elements of an inner array share a path, since they may shift. */
export function readRow(element: object, index: number): Row {
  const row: Row = { index, traits: [], weight: 0, id: 0, best: 0 };
  // Each object is followed by the hash of its path.
  const queue: unknown[] = [element, 0];
  for (let next = 0, room = SAMPLE; next < queue.length && room; next += 2) {
    const object = queue[next] as Fields;
    const names = Array.isArray(object) ? undefined : Object.keys(object);
    const isTop = names && !next;
    const count = isTop ? names.length : Math.min((names ?? (object as object as unknown[])).length, room);
    if (!isTop) room -= count;
    for (let position = 0; position < count; position++) {
      const name = names ? names[position] : '';
      const value = summarise(names ? object[name] : object[position]);
      const path = mix((queue[next + 1] as number) ^ hashText(name));
      if (isObject(value)) queue.push(value, path);
      else if (typeof value === 'string' && value.length > LONG_TEXT) {
        addTrait(row, path, value.slice(0, LONG_TEXT / 2), false);
        addTrait(row, path, value.slice(-LONG_TEXT / 2), false);
      } else if (value !== undefined) addTrait(row, path, value, !next && isIdName(name));
    }
  }
  settle(row);
  return row;
}

/** Puts a row's traits in order, each once, and weighs them. */
function settle(row: Row): void {
  const { traits } = row;
  // Sorting by insertion is far quicker for the few traits that most rows have, and costs nothing once they are in order.
  if (traits.length > SAMPLE) traits.sort((a, b) => a - b);
  let count = 0;
  for (let next = 0; next < traits.length; next++) {
    const trait = traits[next];
    let slot = count;
    while (slot && traits[slot - 1] > trait) slot--;
    if (slot && traits[slot - 1] === trait) continue;
    for (let last = count++; last > slot; last--) traits[last] = traits[last - 1];
    traits[slot] = trait;
    row.weight += WEIGHTS[trait & 3];
  }
  if (count < traits.length) traits.length = count;
}

/** A primitive for an object that keeps its contents elsewhere than in its properties. */
function summarise(value: unknown): unknown {
  if (!isObject(value) || value.constructor === Object) return value;
  if (value instanceof Map || value instanceof Set) return value.size;
  return ArrayBuffer.isView(value) ? value.byteLength : atomOf(value);
}

function addTrait(row: Row, path: number, value: unknown, isId: boolean): void {
  const isFlag = typeof value === 'boolean' || value === null || value === '';
  const sort = isFlag ? FLAG : isId ? ID : typeof value === 'string' ? STRING : NUMBER;
  const hash =
    typeof value === 'number'
      ? value ^ mix((value % 1) * 2 ** 31) ^ mix(value / 2 ** 32)
      : hashText(typeof value === 'function' ? '' : String(value));
  // Thirty bits stay a small integer in every engine.
  const trait = ((mix(path + mix(hash)) >> 2) & ~3) | sort;
  row.traits.push(trait);
  if (sort === ID) row.id ||= trait;
}

/** Compares an old row with a new one. */
export function compareRows(old: Row, row: Row): Likeness {
  let weight = 0;
  let count = 0;
  for (let x = 0, y = 0; x < old.traits.length && y < row.traits.length;) {
    const difference = old.traits[x] - row.traits[y];
    if (!difference) {
      weight += WEIGHTS[old.traits[x] & 3];
      count++;
    }
    if (difference <= 0) x++;
    if (difference >= 0) y++;
  }
  return {
    share: weight / Math.max(old.weight, row.weight, 1),
    changed: Math.max(old.traits.length, row.traits.length) - count,
    sharesValue: weight > count,
    haveOtherIds: !!old.id && !!row.id && old.id !== row.id,
  };
}

/**
 * Whether two rows are one row, edited. Less is asked of rows that face each other between the same neighbours, or
 * share a value that no other old row has.
 */
export function isSameRow(likeness: Likeness, isInPlace: boolean, sharesRarity?: boolean): boolean {
  const { share, changed, sharesValue, haveOtherIds } = likeness;
  if (changed < 2) return true;
  if (haveOtherIds) return false;
  if (share >= 0.5) return true;
  // Two values with nothing beside them are a point or a range, and have no identity to lose.
  return isInPlace ? sharesValue || (changed === 2 && !share) : !!sharesRarity;
}
