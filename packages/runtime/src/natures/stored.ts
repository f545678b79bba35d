// Value objects as data, and back. deep imports no library, so it builds a value by the example of another of its class.
import { DeepError } from '../errors/deep-error.js';
import type { Copying, Form, Nature, Surroundings } from '../schema/schema.js';
import { isObject } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { hasHooks, registrationNamed } from '../values/hooks.js';
import { reach } from '../values/reach.js';
import { sameStray } from '../values/stray.js';
import { classNameOf } from '../values/tag.js';
import { attempt, constantsOf, hasMethods, methodOf, type Stranger } from './classes.js';

/** Stands in for a value object that was read from a stored patch, until `apply` finds its class. */
export class StoredValue {
  declare readonly className: string;
  declare readonly data: unknown;

  constructor(className: string, data: unknown) {
    this.className = className;
    this.data = data;
  }

  /** The tag keeps it from passing for an instance of a declared type. */
  get [Symbol.toStringTag](): string {
    return 'StoredValue';
  }

  toJSON(): unknown {
    return this.data;
  }

  toString(): string {
    return typeof this.data === 'string' ? this.data : JSON.stringify(this.data);
  }
}

/** The data that may stand for a value object, the plainest first. */
export function formsOf(value: Stranger): unknown[] {
  const forms = [
    () => (Symbol.iterator in value ? value.size !== Infinity && Array.from(value as []) : value.toJSON()),
    () => `${value}`,
    () => value.toISO({ extendedZone: true }),
    () => hasMethods(value, 'utcOffset') && value.format('YYYY-MM-DDTHH:mm:ss.SSSZ'),
    () => value.toExtendedJSON(),
  ];
  return forms.map(attempt).filter((form) => form !== undefined && form !== false && form !== null);
}

/** The ways in which libraries build a value from data. */
const MAKERS: ((Class: Stranger, data: Stranger & string, example: Stranger) => unknown)[] = [
  (_Class, data, example) => constantsOf(example).find((constant) => `${constant}` === data),
  (Class, data) => Class.fromISO(data),
  (Class, data) => Class.fromISO(data, { setZone: true }),
  (Class, data) => Class.from(data),
  (Class, data) => Class.fromString(data),
  (Class, data) => Class.parse(data),
  (Class, data) => Class.fromExtendedJSON(data),
  (_Class, data, example) => {
    const instant = example.clone().add(Date.parse(data) - +example, 'ms');
    return data.endsWith('Z') ? (instant.local?.() ?? instant) : instant.utcOffset(data.slice(-6));
  },
  (Class, data) => new (Class as unknown as new (data: unknown) => object)(data),
  (_Class, data, example) => zeroLike(example)![methodOf(example, 'plus', 'add')!](data),
];

/** The zero of a number whose class can't be reached. One that carries settings would pass them on to a stranger. */
function zeroLike(example: Stranger): Stranger | undefined {
  if (Object.values(example).some(isObject) || methodOf(example, 'clone')) return undefined;
  const zero: Stranger = example[methodOf(example, 'minus', 'subtract', 'sub')!](example);
  return `${zero}` === '0' ? zero : undefined;
}

/** The name under which a value's class is stored. A class that has none goes by its fields. */
export function storedNameOf(value: object): string {
  const name = classNameOf(value);
  return name === 'Object' ? `{${Object.keys(value).sort()}}` : name;
}

/** A value of the class of `example`, made from data. `accepts` says whether one of its forms stands for that data. */
export function build(
  example: Stranger,
  data: unknown,
  accepts = (form: unknown): boolean => sameStray(form, data),
): object | undefined {
  for (const make of MAKERS) {
    const made = attempt(() => make(example.constructor, data as never, example));
    const isOfClass = isObject(made) && Object.getPrototypeOf(made) === Object.getPrototypeOf(example);
    if (isOfClass && formsOf(made).some(accepts)) return made;
  }
  return undefined;
}

/** Whether a stored value stands for an object. */
export function sameAsStored({ className, data }: StoredValue, other: object): boolean {
  if (other instanceof StoredValue) return className === other.className && sameStray(data, other.data);
  return className === storedNameOf(other) && formsOf(other).some((form) => sameStray(form, data));
}

/** A stored value becomes a real one as it is written to a target. */
export function storedNature(copyData: (data: unknown, how: Copying) => unknown): Nature {
  return {
    isValue: true,
    isPending: true,
    same: (a, b) => sameAsStored(a as StoredValue, b),
    key: String,
    copy(value, form, _depth, how) {
      if (!how.revives) return value;
      const { className, data } = value as StoredValue;
      const contents = copyData(data, how);
      const isValue = (object: object): boolean => !!form.natureOf!(object)?.isValue;
      for (const example of examplesOf(className, how.surroundings ?? { target: {} }, isValue)) {
        const made = build(example, contents);
        if (made && isValue(made) && resembles(made, form)) return made;
      }
      const advice = className.startsWith('{')
        ? 'its class has no name, so register it with a name, encode and decode before the patch is stored'
        : `call register(${className.replace(/[^\w$.]/g, '')}, {}) first`;
      throw new DeepError(
        'UNSUPPORTED_VALUE',
        `it holds a stored ${JSON.stringify(className)} that no class at hand can build: ${advice}`,
      );
    },
  };
}

function resembles(value: object, { props }: Form): boolean {
  return !props || Object.keys(props).some((name) => name in value);
}

/** For each patch under way, one value of each class that its target holds. The target is searched only once. */
const surveys = /* @__PURE__ */ new WeakMap<object, Stranger[]>();

function* examplesOf(
  name: string,
  { replaced, target }: Surroundings,
  isValue: (object: object) => boolean,
): Generator<object> {
  const isNamed = (value: unknown): value is object =>
    isObject(value) && storedNameOf(value) === name && isValue(value);
  if (isNamed(replaced)) yield replaced;
  // A class with hooks or a stored form of its own is not built from a stranger's data by a guess.
  const { prototype, decode } = registrationNamed(name) ?? {};
  if (prototype && !decode && !hasHooks(prototype)) yield Object.create(prototype) as object;
  yield* ensure(surveys, target, () => {
    const values = [...reach([replaced, target.root]).keys()].filter(isObject).filter(isValue);
    return [...new Map(values.map((value) => [Object.getPrototypeOf(value), value])).values()];
  }).filter(isNamed);
  const Native = name.startsWith('Temporal.') && (globalThis as Stranger).Temporal?.[name.slice(9)];
  if (Native?.prototype) yield Object.create(Native.prototype) as object;
}
