// Finds the state that a class keeps out of reach. Reflection can't see it, so this reads the class's source.
import { hasOwn } from '../values/fields.js';
import { attempt, isPlatform, membersOf, prototypesOf, type Stranger } from './classes.js';

/** A private field, and how its class shows it. */
export interface PrivateField {
  /** As in `#cents`. */
  name: string;
  /** The accessor that gives exactly what the field holds. */
  shownAs?: string;
  /** Whether that accessor also stores exactly what it is given. */
  isSettable: boolean;
  /** Whether it holds a computation, such as Svelte's `$derived`, and so no state. */
  isDerived: boolean;
  /** Whether it holds a signal that notices only a new value, such as Svelte's `$state.raw`. */
  isShallow?: boolean;
}

/** What TypeScript, Babel and esbuild make of a private field for older engines. A private method ends in "m" or "a". */
const LOWERED =
  /[\w$.]*[pP]rivate(?:Field)?(Get|Set|Add|Init)[\w$]*\)?\((?:this, ?([\w$]+)|([\w$]+), ?this)(?!, ?["'][ma]["'])(?:(?:, ?["']f["'])?\)|, ?)/g;

const WEAK_MAP = /([\w$]+)\.(get|set)\(this(?:\)|, ?)/g;

/** A write to the record that a function keeps for each object, as in `internal(this).size = 0`. */
const HELPER = /[^\w$.]([\w$]+)\(this\)\.[\w$]+ ?=(?!=)/g;

/** A private name, with what shows that it is a use, or declares no field of an instance. */
const PRIVATE_NAME = /(\b(?:static|get|set)\s*)?(\.)?(#[\w$]+)(\s*\()?/g;

/** The private fields of an object's classes, whether they are written with `#`, lowered, or kept in a WeakMap. */
export function privateFieldsOf(value: object): PrivateField[] {
  return prototypesOf(value)
    .filter((prototype) => hasOwn(prototype, 'constructor') && !isPlatform(prototype))
    .flatMap(fieldsOfClass);
}

function fieldsOfClass(prototype: object): PrivateField[] {
  const members = membersOf(prototype);
  const written = `${prototype.constructor}`;
  const bodies = members.flatMap(([, { value, get, set }]) => [value, get, set].filter(Boolean).map(String));
  const whole = [written, ...bodies].join('\n');
  const setUp = setUpIn(written, bodies);
  const lowered = [
    ...Array.from(whole.matchAll(LOWERED), (match) => match[2] ?? match[3]),
    ...weakMapsIn(setUp, whole),
    ...Array.from(setUp.matchAll(HELPER), (match) => match[1]).filter((name) => !/^_*assertThis/.test(name)),
  ];
  const names = new Set([...nativeFieldsIn(written), ...lowered.map((name) => `#${name}`)]);
  const source = raised(written);
  return Array.from(names, (name) => describeField(name, members, source));
}

/** What is left of a class's source without the bodies of its members: the constructor and the fields. */
function setUpIn(written: string, bodies: string[]): string {
  return bodies.reduce((source, body) => source.replace(body, ''), written);
}

/** The WeakMaps that a class reads. One that only its methods fill is a cache, and one in a field is in plain sight. */
function weakMapsIn(setUp: string, whole: string): string[] {
  const fills = (source: string, map: string): boolean => source.includes(`${map}.set(`);
  return Array.from(whole.matchAll(/([\w$.#]+)\.get\(this\)/g), (match) => match[1])
    .filter((map) => fills(setUp, map) || !(fills(whole, map) || /^(this)?\./.test(map)))
    .map((map) => map.split('.').pop()!);
}

function nativeFieldsIn(source: string): string[] {
  const matches = [...source.matchAll(PRIVATE_NAME)];
  const used = new Set(matches.filter(([, , dot]) => dot).map((match) => match[3]));
  const declared = matches.filter(([, , dot, name]) => !dot && used.has(name));
  const others = new Set(
    declared.filter(([, modifier, , , call]) => modifier || call).map((match) => match[3]),
  );
  return declared.map((match) => match[3]).filter((name) => !others.has(name));
}

/** Source with every private field written as `this.#name`. */
export function raised(source: unknown): string {
  const access = (name: string, isRead: boolean): string => `this.#${name}${isRead ? '' : ' = '}`;
  return `${source}`
    .replace(LOWERED, (_, verb, first, second) => access(first ?? second, verb === 'Get'))
    .replace(WEAK_MAP, (_, map, verb) => access(map, verb === 'get'));
}

function describeField(name: string, members: [string, PropertyDescriptor][], source: string): PrivateField {
  const field = `${name.replaceAll('$', '\\$')}(?![\\w$])`;
  const isDerived = RegExp(`${field} ?= ?[\\w$.]+\\(\\(\\) ?=>`).test(source);
  const gives = (expression: string, getter: unknown): boolean =>
    RegExp(`^[^{]*\\{\\s*return ${expression};?\\s*\\}$`).test(raised(getter));
  for (const [shownAs, { get, set }] of members) {
    if (!get) continue;
    const given = /\(([\w$]+)/.exec(`${set}`)?.[1].replaceAll('$', '\\$');
    const stores = (link: string): boolean =>
      RegExp(`this\\.${field}${link}${given}\\s*[;,)}\\n]`).test(raised(set));
    if (gives(`this\\.${field}`, get)) return { name, shownAs, isSettable: stores(' ?= ?'), isDerived };
    // The field may hold a signal, or a decorator may have replaced the accessor that the compiler wrote for it.
    const isBoxed = gives(`[\\w$.]+\\(this\\.${field}\\)`, get) && stores(', ?');
    const isDecorated = set && !source.includes(raised(get)) && stemOf(name).endsWith(shownAs);
    const isShallow = isBoxed && !/, ?(true|!0)\)/.test(`${set}`);
    if (isBoxed || isDecorated) return { name, shownAs, isSettable: true, isDerived, isShallow };
  }
  return { name, isSettable: false, isDerived };
}

function stemOf(name: string): string {
  return name.replace(/(_accessor_storage|\d+)$/, '');
}

/** Whether an object has no property, though its constructor and its methods hand it to functions that keep them. */
export function keepsStateElsewhere(value: object): boolean {
  const handsOver = (source: unknown): boolean =>
    Array.from(`${source}`.matchAll(/[^\w$.]([\w$]+)\(this[,)]/g)).some(
      ([, callee]) => !/assign|extend|merge|defaults|copy|^_|^(if|super)$/i.test(callee),
    );
  const isKeeper = (prototype: object): boolean => {
    const members = membersOf(prototype).filter(([name]) => name !== 'toJSON');
    const bodies = members.map(([, { value, get }]) => `${value ?? get}`);
    const setUp = setUpIn(`${prototype.constructor}`, bodies);
    return handsOver(setUp) && bodies.some(handsOver) && !/\bthis\.[\w$]+(?![\w$(])/.test(`${bodies}`);
  };
  return !Reflect.ownKeys(value).length && prototypesOf(value).some(isKeeper);
}

/** The properties that an object's constructor made unlisted, and that its class reads. Loose private fields are such. */
export function unlistedFieldsOf(value: object): [name: string, descriptor: PropertyDescriptor][] {
  const prototypes = prototypesOf(value).filter((prototype) => !isPlatform(prototype));
  if (!prototypes.some(({ constructor }) => /\bdefinePropert(y|ies)\(this\b/.test(`${constructor}`)))
    return [];
  const bodies = prototypes.flatMap(membersOf).map(([, { value, get }]) => value ?? get);
  const read = new Set(Array.from(`${bodies}`.matchAll(/\bthis\.([\w$]+)/g), (match) => match[1]));
  return Object.entries(Object.getOwnPropertyDescriptors(value)).filter(
    ([name, { enumerable, value: item }]) =>
      !enumerable && typeof item !== 'function' && (read.has(name) || name.startsWith('__private_')),
  );
}

/**
 * Whether a getter fails on a copy of an object's enumerable properties, as with a host's objects and with minified
 * private fields. Getters may have effects, so only those that give cause for doubt are run.
 */
export function breaksWhenCopied(value: Stranger): boolean {
  const copy: Stranger = Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value));
  const isBare = !Reflect.ownKeys(copy).length;
  if (isBare && Object.getOwnPropertyNames(value).some((name) => typeof value[name] !== 'function'))
    return true;
  return prototypesOf(value).some((prototype) =>
    membersOf(prototype).some(([name, { get }]) => {
      const isDoubtful = get && (isBare || isPlatform(prototype) || /[(,]\s*this\s*[,)]/.test(`${get}`));
      return (
        isDoubtful && attempt(() => copy[name]) === undefined && attempt(() => value[name]) !== undefined
      );
    }),
  );
}
