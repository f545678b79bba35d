// Objects whose fields lie behind accessors. Their own properties are machinery, which tracks changes or subscribers.
import type { Fields } from '../patch/types.js';
import type { Nature, Schema } from '../schema/schema.js';
import { hasOwn, isLiteral, keepPrototype, put } from '../values/fields.js';
import { descriptorOf, propertyOf } from '../values/properties.js';
import { CLONING } from '../walks/clone.js';
import { copyFields, copyWhole } from '../walks/copy.js';
import { equalWith } from '../walks/same.js';
import { attempt, hasMethods, isAnother, prototypesOf, type Stranger } from './classes.js';
import { privateFieldsOf } from './privates.js';

/** What sets one sort of facade apart. */
interface Facade {
  names(value: Stranger): string[];
  read(value: Stranger, name: string): unknown;
  /** An object that shares no state with `value`, for its fields to be written to. */
  create(value: Stranger): object | undefined;
  write(result: Stranger, name: string, item: unknown): void;
}

/** The documents of an ORM, such as Mongoose's and Sequelize's. They keep their fields in one plain object. */
export function documentNature(sample: Stranger, inner: Schema): Nature | undefined {
  const isDocument =
    hasMethods(sample, 'get', 'set') &&
    (hasMethods(sample, 'save') || '$isMongooseDocumentPrototype' in sample);
  if (!isDocument) return undefined;
  const read = (value: Stranger, name: string): unknown =>
    descriptorOf(value, name).set ? value[name] : hasOwn(storeOf(value), name) ? value.get(name) : undefined;
  // A part of a document reports each change to its owner, so only plain data is a true copy of it.
  const isPart = (value: Stranger): boolean => !!value.$isSubdocument || !('save' in value);
  const everything = { rest: inner, symbols: inner };
  const nature = natureOf({
    names: (value) => Object.keys(storeOf(value)).filter((name) => storeOf(value)[name] !== undefined),
    read,
    create(value) {
      if (isPart(value)) return {};
      if ('hydrate' in value.constructor) return hydrated(value);
      return keepPrototype(copyWhole({ forms: [everything] }, { ...value }, CLONING) as object, value);
    },
    write(result, name, item) {
      if (isLiteral(result)) put(result, name, item);
      else if (!equalWith(inner, read(result, name), item)) result.set(name, item);
    },
  });
  return { ...nature, isClassless: isPart };
}

/** A copy of a Mongoose document that would save the same changes. Its own `$clone` has stale nested paths. */
function hydrated(document: Stranger): object {
  const raw = { transform: false, virtuals: false, getters: false, minimize: false, depopulate: true };
  const copy: Stranger = (document.constructor as Stranger).hydrate(document.toObject(raw));
  copy.isNew = document.isNew;
  for (const path of document.directModifiedPaths()) copy.markModified(path);
  return copy;
}

const stores = /* @__PURE__ */ new WeakMap<object, string>();

/** The own property with the most names that are accessors of the document. A nested path is its own store. */
function storeOf(document: Stranger): Fields {
  const prototype = Object.getPrototypeOf(document) as object;
  if (!stores.has(prototype)) {
    let most = 0;
    for (const [name, item] of Object.entries(Object.getOwnPropertyDescriptors(document))) {
      if (!item.enumerable || !isLiteral(item.value)) continue;
      const count = Object.keys(item.value).filter((field) => descriptorOf(prototype, field).set).length;
      if (count > most) stores.set(prototype, name);
      most = Math.max(most, count);
    }
  }
  return stores.has(prototype) ? document[stores.get(prototype)!] : 'save' in document ? {} : document;
}

/** Refs and signals, whose one field is `value`. */
export function cellNature(sample: Stranger): Nature | undefined {
  const isCell = '__v_isRef' in sample || hasMethods(sample, 'peek', 'subscribe');
  if (!isCell || !descriptorOf(sample, 'value').get) return undefined;
  return natureOf({
    names: () => ['value'],
    read: propertyOf,
    create(value) {
      // A computed cell, or one that is a view of something else, holds no value of its own.
      const cell = construct(value, 0, value.__v_isShallow);
      return attempt(() => cell!.value) === 0 ? cell : undefined;
    },
    write: assign,
  });
}

/** MobX's boxes, which are cells with `get` and `set` in place of `value`. */
export function boxNature(sample: Stranger): Nature | undefined {
  if (!('isMobXObservableValue' in sample)) return undefined;
  return natureOf({
    names: () => ['value'],
    read: (box, name) => (name === 'value' ? box.get() : undefined),
    create: (box) => construct(box, undefined, (item: unknown) => item),
    write: (box, name, item) => (name === 'value' ? box.set(item) : assign(box, name, item)),
  });
}

/** Classes whose private fields can all be read and written through accessors, such as those with Svelte's runes. */
export function accessorNature(sample: Stranger): Nature | undefined {
  const fields = privateFieldsOf(sample).filter(({ isDerived }) => !isDerived);
  if (!fields.length || !fields.every(({ isSettable }) => isSettable)) return undefined;
  const accessors = fields.map(({ shownAs }) => shownAs!);
  return natureOf({
    names: (value) => [...Object.keys(value).filter((name) => !isMethod(value, name)), ...accessors],
    read: propertyOf,
    // Only the constructor can make private fields. One that needs an argument mostly takes the fields.
    create: (value) => construct(value) ?? construct(value, value),
    write: assign,
  });
}

function assign(result: Stranger, name: string, item: unknown): void {
  result[name] = item;
}

/** A new object of the class of `example`, if its constructor takes these arguments. */
function construct(example: object, ...all: unknown[]): Stranger | undefined {
  const made: unknown = attempt(() => Reflect.construct(example.constructor, all));
  return isAnother(made, example) ? made : undefined;
}

/** A function that the constructor makes, such as an arrow function in a field, is bound to its own object. */
function isMethod(value: Stranger, name: string): boolean {
  const item: unknown = value[name];
  return (
    typeof item === 'function' &&
    prototypesOf(value).some(({ constructor }) => `${constructor}`.includes(`${item}`))
  );
}

function natureOf(facade: Facade): Nature {
  return {
    fields: facade,
    copy(value, form, depth, how, copies) {
      const result = facade.create(value);
      if (!result) return undefined;
      copies?.set(value, result);
      const names = facade.names(value);
      const source = Object.fromEntries(names.map((name) => [name, facade.read(value, name)]));
      const fields = copyFields({}, source, form, depth, how) as Fields;
      for (const name of new Set([...facade.names(result), ...names])) {
        if (fields[name] !== undefined || facade.read(result, name) !== undefined)
          facade.write(result, name, fields[name]);
      }
      return result;
    },
  };
}
