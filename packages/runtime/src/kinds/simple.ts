// The built-in classes whose objects hold no other objects.
import type { Kind } from '../schema/schema.js';
import { sameStray } from '../values/stray.js';
import { tagOf } from '../values/tag.js';
import { isLookalike } from './lookalikes.js';

/** A kind that is known by its tag, and compared by the primitive that `contentOf` gives. */
function simpleKind<T>(
  name: string,
  contentOf: (value: T) => unknown,
  create: (value: T) => object,
  isStandIn?: (value: T) => boolean,
): Kind<T> {
  return {
    name,
    is: (value) => tagOf(value) === name,
    isLookalike: isStandIn,
    same: (a, b) => sameStray(contentOf(a), contentOf(b)),
    create,
  };
}

/** Regular expressions, by their source and flags. */
export const regExpKind: Kind<RegExp> = /* @__PURE__ */ simpleKind('RegExp', String, (value: RegExp) =>
  Object.assign(new RegExp(value.source, value.flags), { lastIndex: value.lastIndex }),
);

/** URLs, by their text. */
export const urlKind: Kind<URL> = /* @__PURE__ */ simpleKind(
  'URL',
  String,
  (value: URL) => new URL(value.href),
  (value) => isLookalike(value, URL, 'href'),
);

/** Query strings, by their text. */
export const searchParamsKind: Kind<URLSearchParams> = /* @__PURE__ */ simpleKind(
  'URLSearchParams',
  String,
  (value: URLSearchParams) => new URLSearchParams(`${value}`),
  (value) => isLookalike(value, URLSearchParams, 'toString'),
);

/** The kind of a boxed `String`, `Number`, `Boolean`, `BigInt` or `Symbol`. */
export function boxedKind(name: string): Kind<object> {
  return simpleKind<object>(
    name,
    (value) => value.valueOf(),
    (value) => Object(value.valueOf()),
  );
}

/** The kind of a `DOMPoint`, `DOMRect`, `DOMQuad` or `DOMMatrix`, which shows all its numbers to JSON. */
export function geometryKind(name: string): Kind<object> {
  return simpleKind<object>(name, JSON.stringify, (value) => structuredClone(value));
}

/** The kind of what can't be copied or looked into, such as a `Promise`. Such objects are equal only to themselves. */
export function opaqueKind(name: string): Kind<object> {
  return { name, is: (value) => tagOf(value) === name, same: (a, b) => a === b };
}
