import { type Content, isPrimitive } from '../content/content.js';
import { schemaBelow } from '../model/schema.js';
import type { ParentNode } from '../nodes/parent-node.js';
import { pathBelow } from '../nodes/path.js';
import { toContent } from '../values/to-content.js';

/** The content of `value` as an entry of `owner`. */
export function contentFor(owner: ParentNode, name: string, value: unknown, index?: number): Content {
  if (isPrimitive(value)) return value === 0 ? 0 : value;
  const segment = index ?? owner.segmentOf({ name });
  return toContent(value, schemaBelow(owner, segment), () => pathBelow(owner, segment), owner.by);
}
