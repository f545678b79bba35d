import { escapeSegment } from '../../../runtime/src/for-compiler.js';
import { edgesOf } from './edges.js';
import type { Shape, ShapeId, Tag } from './shape.js';

/** A tag, and the pointer to its property. */
export interface PlacedTag {
  tag: Tag;
  path: string;
}

/** The tags inside some shapes, each at the shortest way to it. */
export function tagsBelow(shapes: Shape[], roots: ShapeId[]): PlacedTag[] {
  const paths = new Map(roots.map((id) => [id, '']));
  const placed: PlacedTag[] = [];
  for (const [id, path] of paths) {
    const shape = shapes[id];
    for (const { name, tags } of shape.kind === 'object' ? shape.properties : [])
      placed.push(...tags.map((tag) => ({ tag, path: `${path}/${escapeSegment(name)}` })));
    for (const edge of edgesOf(shape)) if (!paths.has(edge.id)) paths.set(edge.id, path + edge.step);
  }
  return placed;
}

/** Whether a tag means anything where it is. A key doesn't, outside an array. */
export function takesEffect({ tag, path }: PlacedTag): boolean {
  return tag !== 'key' || /\/\*\/[^/]*$/.test(path);
}
