// How alike two rows are. A row is known by its traits: the primitives nearest its top, each with the names that lead
// to it. Their number is bounded, so a comparison costs the same whatever a row holds.
import type { Fields } from '../patch/types.js';
import { atomOf } from '../values/atom.js';
import { isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';

/** How many values of a row are looked at. */
const SAMPLE = 48;

/** A string longer than this is known by its two ends, so that an edit in it leaves something to go by. */
const LONG_TEXT = 100;

/** The names under which programs keep a row's identity. */
export const ID_NAME: RegExp = /^(_?id|uuid|guid|key|sku)$/i;

/** What a trait counts for. Chance makes flags equal more often than numbers, and numbers more often than strings. */
const WEIGHTS = { flag: 1, number: 2, string: 3, id: 8 };

/** One value under one path. */
export interface Trait {
  weight: number;
  /** A number that looks random, so that a sum of them tells one set of traits from another. */
  hash: number;
  /** The old rows that have it. */
  holders: Row[];
  /** The last row that was found to have it. */
  seenIn?: Row;
}

/** An element of an array, with its traits. */
export interface Row {
  index: number;
  traits: Trait[];
  weight: number;
  id?: Trait;
  /** The highest `share` that it has with any row that was tried. */
  best: number;
}

/** The traits met so far under one path, by value, and the paths that go on from it. */
export interface Traits {
  byValue: Map<unknown, Trait>;
  below: Map<string, Traits>;
}

/** What two rows have in common. */
export interface Likeness {
  /** The part of their weight, from 0 to 1. */
  share: number;
  /** How many traits they don't share. */
  changed: number;
  /** Whether they share more than flags. */
  sharesValue: boolean;
  /** Whether they share such a value that no other old row has. */
  sharesRarity: boolean;
  haveOtherIds: boolean;
}

/** An empty collection of traits. */
export function createTraits(): Traits {
  return { byValue: new Map(), below: new Map() };
}

/** Reads the traits of an element, level by level. Elements of an inner array share a path, since they may shift. */
export function readRow(element: object, index: number, all: Traits): Row {
  const row: Row = { index, traits: [], weight: 0, id: undefined, best: 0 };
  const queue: [object, Traits][] = [[element, all]];
  let room = SAMPLE;
  for (const [object, traits] of queue) {
    const names = Array.isArray(object) ? undefined : Object.keys(object);
    const count = Math.min((names ?? (object as unknown[])).length, room);
    room -= count;
    for (let position = 0; position < count; position++) {
      const name = names?.[position] ?? '';
      const value = summarise((object as Fields)[names ? name : position]);
      const place = ensure(traits.below, name, createTraits);
      if (isObject(value)) queue.push([value, place]);
      else if (typeof value === 'string' && value.length > LONG_TEXT) {
        addTrait(row, place, value.slice(0, LONG_TEXT / 2));
        addTrait(row, place, value.slice(-LONG_TEXT / 2));
      } else if (value !== undefined) addTrait(row, place, value, object === element && name);
    }
  }
  return row;
}

/** A primitive for an object that keeps its contents elsewhere than in its properties. */
function summarise(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (value instanceof Map || value instanceof Set) return value.size;
  return ArrayBuffer.isView(value) ? value.byteLength : atomOf(value);
}

function addTrait(row: Row, { byValue }: Traits, value: unknown, topName?: string | false): void {
  let trait = byValue.get(value);
  if (!trait) {
    const hash = scramble(row.index * 128 + row.traits.length + 1 + byValue.size * 0x10001);
    byValue.set(value, (trait = { weight: weightOf(value, topName), hash, holders: [], seenIn: undefined }));
  }
  if (trait.seenIn === row) return;
  trait.seenIn = row;
  row.traits.push(trait);
  row.weight += trait.weight;
  if (trait.weight === WEIGHTS.id) row.id ??= trait;
}

function weightOf(value: unknown, topName?: string | false): number {
  if (typeof value === 'boolean' || value === null || value === '') return WEIGHTS.flag;
  if (topName && ID_NAME.test(topName)) return WEIGHTS.id;
  return typeof value === 'string' ? WEIGHTS.string : WEIGHTS.number;
}

function scramble(number: number): number {
  const mixed = Math.imul(number, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 8;
}

/** Compares an old row with a new one. */
export function compareRows(old: Row, row: Row): Likeness {
  for (const trait of row.traits) trait.seenIn = row;
  let weight = 0;
  let count = 0;
  let sharesRarity = false;
  for (const trait of old.traits) {
    if (trait.seenIn !== row) continue;
    weight += trait.weight;
    count++;
    sharesRarity ||= trait.weight > WEIGHTS.flag && trait.holders.length < 2;
  }
  return {
    share: weight / Math.max(old.weight, row.weight, 1),
    changed: Math.max(old.traits.length, row.traits.length) - count,
    sharesValue: weight > count,
    sharesRarity,
    haveOtherIds: !!old.id && !!row.id && old.id !== row.id,
  };
}

/** Whether two rows are one row, edited. Less is asked of rows that face each other between the same neighbours. */
export function isSameRow(likeness: Likeness, isInPlace: boolean): boolean {
  const { share, changed, sharesValue, sharesRarity, haveOtherIds } = likeness;
  if (changed < 2 || share >= 0.5) return true;
  if (haveOtherIds) return false;
  // Two values with nothing beside them are a point or a range, and have no identity to lose.
  return isInPlace ? sharesValue || (changed === 2 && !share) : sharesRarity;
}
