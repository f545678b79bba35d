// The documents of an ORM, such as Mongoose's and Sequelize's. They keep their fields in one plain object, the store.
import type { Fields } from '../patch/types.js';
import type { Nature, Schema } from '../schema/schema.js';
import { hasOwn, isLiteral, isObject, keepPrototype, own, put } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { descriptorOf } from '../values/properties.js';
import { CLONING } from '../walks/clone.js';
import { copyWhole } from '../walks/copy.js';
import { equalWith } from '../walks/same.js';
import { attempt, hasMethods, type Stranger } from './classes.js';
import { facadeNature } from './facades.js';

/** A document is known by `get`, `set` and `save`. */
export function documentNature(sample: Stranger, inner: Schema): Nature | undefined {
  const isDocument =
    hasMethods(sample, 'get', 'set') &&
    (hasMethods(sample, 'save') || '$isMongooseDocumentPrototype' in sample);
  if (!isDocument) return undefined;
  const read = readerOf(inner);
  const nature = facadeNature({
    names: (value) => Object.keys(storeOf(value)).filter((name) => storeOf(value)[name] !== undefined),
    read,
    create: (value) => (isPart(value) ? {} : copyOf(value, inner)),
    write(result, name, item) {
      if (isLiteral(result)) put(result, name, item);
      else if (!equalWith(inner, read(result, name), item)) result.set(name, item);
    },
    prepare,
  });
  return { ...nature, isClassless: isPart };
}

/** A part of a document reports each change to its owner, so only plain data is a true copy of it. */
function isPart(document: Stranger): boolean {
  return !!document.$isSubdocument || !('save' in document);
}

/**
 * Reads a field through its getter, unless that only dresses the stored value up, or masks it. What such a getter
 * gives can't be written back, and may stay the same while the field changes.
 */
function readerOf(inner: Schema): (document: Stranger, name: string) => unknown {
  const undoesSetter = new Map<string, boolean>();
  return (document, name) => {
    const store = storeOf(document);
    if (!descriptorOf(document, name).set) return hasOwn(store, name) ? document.get(name) : undefined;
    const [shown, stored]: unknown[] = [document[name], own(store, name)];
    const isDressed = typeof shown === typeof stored || shown === undefined || shown === null;
    if (Object.is(shown, stored) || stored === undefined || typeof stored === 'object' || !isDressed)
      return shown;
    const tryOnCopy = (): boolean => {
      const trial: Stranger = copyOf(document, inner);
      trial[name] = stored;
      return trial[name] === stored;
    };
    return ensure(undoesSetter, name, () => !!attempt(tryOnCopy)) ? shown : stored;
  };
}

/** Keeps the store true where a write would miss it, or where a setter can't take the old value back. */
function prepare(document: Stranger, name: string, item: unknown): () => void {
  const store = storeOf(document);
  const old = own(store, name);
  // Sequelize holds an included association both in a property and in the store.
  const isHeldTwice = store !== document && isObject(old) && own(document, name) === old;
  if (isHeldTwice) store[name] = item;
  return () => {
    if (isHeldTwice || (store !== document && old !== undefined && !isObject(old))) store[name] = old;
  };
}

function copyOf(document: Stranger, inner: Schema): object {
  if (document.$isSubdocument)
    return new (document.constructor as new (data: object) => object)(document.toObject(RAW));
  if ('hydrate' in document.constructor) return hydrated(document);
  const everything = { rest: inner, symbols: inner };
  return keepPrototype(copyWhole({ forms: [everything] }, { ...document }, CLONING) as object, document);
}

const RAW = { transform: false, virtuals: false, getters: false, minimize: false, depopulate: true };

/** A copy of a Mongoose document that would save the same changes. Its own `$clone` has stale nested paths. */
function hydrated(document: Stranger): object {
  const copy: Stranger = (document.constructor as Stranger).hydrate(document.toObject(RAW));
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
