// Value objects that stand for one number, time or identifier.
import type { Nature, Schema } from '../schema/schema.js';
import { hasOwn, isObject } from '../values/fields.js';
import { descriptorOf } from '../values/properties.js';
import { sameStray } from '../values/stray.js';
import { tagOf } from '../values/tag.js';
import { same } from '../walks/same.js';
import {
  attempt,
  constantsOf,
  hasMethods,
  isAnother,
  membersOf,
  methodOf,
  prototypesOf,
  type Stranger,
} from './classes.js';
import { shallowCopy } from './draft.js';
import { byFields, byPrivateFields, type Comparison, hidesState } from './hidden.js';
import { raised } from './privates.js';
import { copierOfFields, valueNature } from './whole.js';

/** The methods that show a value as a primitive. Two dates at one instant differ if their offsets or locales do. */
const FACES = ['toJSON', 'toString', 'valueOf', 'utcOffset', 'locale'];
const EFFECT_EQUAL = [/* @__PURE__ */ Symbol.for('effect/Equal'), '~effect/Equal'];
const EQUALITIES = ['equals', 'eq', 'isEqual', 'isSame'];
const ORDERINGS = ['cmp', 'compare', 'compareTo', 'comparedTo', 'lt', 'lessThan', 'isBefore'];
const CACHE_NAME = /cache|memo[iA-Z]|^_+hash(Code)?$|Cache/;

/** An assignment to a field of `this`, or a call that changes the list or the Map in one. */
const WRITE =
  /\bthis(\.[#\w$]+|\[[^\]]*\])+\s*(\+\+|--|[-+*/|&?]*=(?!=))|(\+\+|--)this\b|\bthis\.[#\w$.]+\.(push|splice|set|delete)\(/;

/** Temporal's objects, native or polyfilled, are immutable, and their text is exact. */
export function temporalNature(sample: object): Nature | undefined {
  return /^(Temporal\.|Intl\.Locale$)/.test(tagOf(sample))
    ? valueNature((a, b) => `${a}` === `${b}`)
    : undefined;
}

/** Value objects that show no structure to go by: BSON's and Effect's types, and Luxon's intervals and zones. */
export function markedNature(sample: Stranger, inner: Schema): Nature | undefined {
  const isMarked = ['_bsontype', 'isLuxonInterval', 'formatOffset'].some((mark) => mark in sample);
  if (!isMarked && !(methodOf(sample, ...EFFECT_EQUAL) && methodOf(sample, 'pipe'))) return undefined;
  const holdsData =
    'scope' in sample || 'fields' in sample || ('write' in sample && !('toHexString' in sample));
  // An ObjectId caches its text in a WeakMap, which would pass for hidden state.
  return {
    ...valueNature(
      byValue(sample, inner, '_bsontype' in sample),
      holdsData ? copierOfFields(inner) : undefined,
    ),
    draft: shallowCopy,
  };
}

/** Numbers and times: what can be added, subtracted and printed, and has an order or a primitive value. */
export function quantityNature(sample: Stranger, inner: Schema): Nature | undefined {
  const add = methodOf(sample, 'plus', 'add');
  const isScalar = (): boolean => !!methodOf(sample, ...ORDERINGS, 'valueOf') || hasPrimitiveJSON(sample);
  if (!add || !methodOf(sample, 'minus', 'subtract', 'sub') || !methodOf(sample, 'toString'))
    return undefined;
  if (isEntity(sample) || !isScalar()) return undefined;
  const compare = comparisonOf(sample, inner);
  if (!compare) return undefined;
  if (!methodOf(sample, 'clone'))
    return isPure(sample[add]) && !hasSetters(sample) ? valueNature(compare) : undefined;
  // Moment's `add` changes its object, where that of Day.js makes another.
  const trial: Stranger | undefined = attempt(() => sample.clone());
  if (!isAnother(trial, sample)) return undefined;
  const isImmutable = isAnother(
    attempt(() => trial[add](0)),
    trial,
  );
  return valueNature(compare, isImmutable ? undefined : (value: Stranger) => value.clone());
}

/** What JSON shows as one primitive, and no method changes, such as an address or an identifier. */
export function wrapperNature(sample: Stranger, inner: Schema): Nature | undefined {
  if (isEntity(sample) || !hasPrimitiveJSON(sample) || isChangeable(sample)) return undefined;
  const compare = comparisonOf(sample, inner, byFields);
  return compare && valueNature(compare, hidesState(sample) ? undefined : copierOfFields(inner));
}

/** What has `equals` and `hashCode`, no public field and no method that changes it, such as a zone's offset. */
export function sealedNature(sample: Stranger, inner: Schema): Nature | undefined {
  const names = Object.keys(sample);
  const isSealed = names.length > 0 && names.every((name) => name.startsWith('_'));
  if (!isSealed || !hasMethods(sample, 'equals', 'hashCode', 'toString') || isChangeable(sample))
    return undefined;
  const compare = comparisonOf(sample, inner, byFields);
  return compare && valueNature(compare);
}

/** A class that compares and prints, has no method that changes it, and keeps constants that a whole program shares. */
export function constantNature(sample: Stranger, inner: Schema): Nature | undefined {
  const isComparable = methodOf(sample, ...EQUALITIES, ...ORDERINGS) && methodOf(sample, 'toString');
  const constants = new Set(isComparable ? constantsOf(sample) : []);
  if (!constants.size || isEntity(sample) || isChangeable(sample) || hidesState(sample)) return undefined;
  const copy = copierOfFields(inner);
  // The members of an enumeration are told apart by `===`.
  return valueNature(byFields(inner), (value, ...rest) =>
    constants.has(value) ? value : copy(value, ...rest),
  );
}

/** A class with `equals` whose constructor freezes it. */
export function frozenNature(sample: Stranger, inner: Schema): Nature | undefined {
  const freezes = (): boolean =>
    prototypesOf(sample).some(({ constructor }) => /\bfreeze\(this\)/.test(`${constructor}`));
  if (!methodOf(sample, ...EQUALITIES) || !freezes() || isEntity(sample) || hidesState(sample))
    return undefined;
  const copy = copierOfFields(inner);
  return valueNature(byFields(inner), (value, ...rest) =>
    Object.values(value).some(isObject) ? copy(value, ...rest) : value,
  );
}

function isChangeable(value: object): boolean {
  return methodsOf(value).some(([, method]) => writes(method));
}

/** An id beside other fields names a thing that stays the same while they change. */
function isEntity(value: object): boolean {
  return (hasOwn(value, 'id') || hasOwn(value, '_id')) && Object.keys(value).length > 1;
}

function hasPrimitiveJSON(value: Stranger): boolean {
  return !!methodOf(value, 'toJSON') && /^(string|number)$/.test(typeof attempt(() => value.toJSON()));
}

function methodsOf(value: object): [name: string, method: unknown][] {
  return prototypesOf(value)
    .flatMap(membersOf)
    .map(([name, descriptor]) => [name, descriptor.value ?? descriptor.set]);
}

function writes(method: unknown): boolean {
  return WRITE.test(raised(method));
}

function isPure(method: unknown): boolean {
  return /\breturn\b|=>/.test(`${method}`) && !/\bthis\s*;?\s*\}$/.test(`${method}`) && !writes(method);
}

function hasSetters(value: object): boolean {
  return methodsOf(value).some(([name, method]) => /^(re)?set/.test(name) && writes(method));
}

function comparisonOf(
  sample: Stranger,
  inner: Schema,
  readable = byValue.bind(undefined, sample),
): Comparison | undefined {
  return hidesState(sample) ? byPrivateFields(sample, inner) : readable(inner);
}

/**
 * Objects with the same fields are equal. So are those that differ only in caches: their class calls them equal, they
 * print alike, and no public field says otherwise.
 */
function byValue(sample: Stranger, inner: Schema, printsAll = false): Comparison {
  const equals = methodOf(sample, ...EQUALITIES, ...EFFECT_EQUAL);
  const faces = FACES.filter((name) => methodOf(sample, name));
  const sameFields = byFields(inner);
  if (!equals && !(printsAll && faces.length)) return sameFields;

  const show = (value: Stranger, face: string): unknown => attempt(() => value[face]());
  const isEqual = (a: Stranger, b: Stranger): boolean => !equals || !!attempt(() => a[equals](b));
  const mayBeCache = cacheTest(sample, printsAll);
  const agree = (name: string, first: Stranger, second: Stranger, depth: number): boolean =>
    mayBeCache(name, first) ||
    mayBeCache(name, second) ||
    (first && !isEntity(Object(first)) && first.equals?.(second)) ||
    same(inner, first, second, depth);
  // If only the class can tell two objects apart, it keeps their state elsewhere. A NaN isn't even equal to itself.
  const differUnseen = (a: Stranger, b: Stranger): boolean =>
    !Object.values(a).some(isObject) && !isEqual(a, b) && isEqual(a, a);
  return (a, b, depth) =>
    (isEqual(a, b) &&
      faces.every((face) => sameStray(show(a, face), show(b, face))) &&
      Object.keys({ ...a, ...b }).every((name) => agree(name, a[name], b[name], depth))) ||
    (sameFields(a, b, depth) && !differUnseen(a, b));
}

/**
 * Tells which fields may be caches: the private ones, and those that are empty until they are needed. That goes only for
 * a class that shows its whole value as a primitive. An entity's `equals` and text show just its name.
 */
function cacheTest(sample: Stranger, printsAll: boolean): (name: string, value: unknown) => boolean {
  const showsAll = printsAll || !!methodOf(sample, 'valueOf', ...EFFECT_EQUAL);
  const isPrivate = (name: string): boolean => /^[_$]/.test(name) && !descriptorOf(sample, name.slice(1)).get;
  // Where an object counts its own digits or bytes, their list may have room to spare.
  const hasRoom = printsAll || 'length' in sample;
  return (name, value) =>
    typeof value === 'function' ||
    (hasRoom && isObject(value) && 'length' in value) ||
    (value === undefined || value === null ? showsAll || CACHE_NAME.test(name) : showsAll && isPrivate(name));
}
