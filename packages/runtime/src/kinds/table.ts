import type { Kind } from '../schema/schema.js';
import { bagKind } from './bags.js';
import { bytesKind } from './bytes.js';
import { dateKind } from './date.js';
import { mapKind } from './map.js';
import { setKind } from './set.js';
import { boxedKind, geometryKind, regExpKind, searchParamsKind, urlKind } from './simple.js';

/** Every kind that can be copied, by the tags of its objects. A new kind is one line here. */
const KINDS: [tags: RegExp, kind: (tag: never) => Kind][] = [
  [/^Date$/, () => dateKind],
  [/^Map$/, () => mapKind],
  [/^Set$/, () => setKind],
  [/^RegExp$/, () => regExpKind],
  [/^URL$/, () => urlKind],
  [/^URLSearchParams$/, () => searchParamsKind],
  [/^(Headers|FormData)$/, bagKind],
  [/^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|(Shared)?ArrayBuffer|DataView)$/, bytesKind],
  [/^(String|Number|Boolean|BigInt|Symbol)$/, boxedKind],
  [/^DOM(Point|Rect|Quad|Matrix)(ReadOnly)?$/, geometryKind],
];

/** The kind of the objects that have a tag, if there is one. */
export function kindTagged(tag: string): Kind | undefined {
  return KINDS.find(([tags]) => tags.test(tag))?.[1](tag as never);
}
