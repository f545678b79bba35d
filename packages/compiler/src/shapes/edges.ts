import { escapeSegment } from '../../../runtime/src/for-compiler.js';
import type { Shape, ShapeId } from './shape.js';

/**
 * A copy of a shape with each reference to another replaced. `step` is the way there as a pointer,
 * with `*` for any element. It is empty for a member of a union.
 */
export function mapEdges(shape: Shape, replace: (id: ShapeId, step: string) => ShapeId): Shape {
  const any = (id: ShapeId): ShapeId => replace(id, '/*');
  switch (shape.kind) {
    case 'union':
      return { ...shape, members: shape.members.map((id) => replace(id, '')) };
    case 'object':
      return {
        ...shape,
        properties: shape.properties.map((property) => ({
          ...property,
          shape: replace(property.shape, `/${escapeSegment(property.name)}`),
        })),
        indexes: shape.indexes.map((index) => ({ ...index, shape: any(index.shape) })),
        ...(shape.symbols !== undefined && { symbols: any(shape.symbols) }),
      };
    case 'array':
      return {
        ...shape,
        head: shape.head.map((id, index) => replace(id, `/${index}`)),
        ...(shape.rest !== undefined && { rest: any(shape.rest) }),
        tail: shape.tail.map(any),
      };
    case 'map':
      return { ...shape, key: any(shape.key), value: any(shape.value) };
    case 'set':
      return { ...shape, member: any(shape.member) };
    default:
      return shape;
  }
}

/** The shapes that a shape refers to, in a fixed order. */
export function edgesOf(shape: Shape): { id: ShapeId; step: string }[] {
  const edges: { id: ShapeId; step: string }[] = [];
  mapEdges(shape, (id, step) => {
    edges.push({ id, step });
    return id;
  });
  return edges;
}

/** A table of shapes, and the entries that someone asked for. */
export interface ShapeTable {
  shapes: Shape[];
  roots: ShapeId[];
}

/** Collects what some roots lead to into a table, numbered breadth first, so that equal graphs give equal tables. */
export function collect(roots: ShapeId[], shapeAt: (id: ShapeId) => Shape): ShapeTable {
  const numbers = new Map<ShapeId, ShapeId>();
  const number = (id: ShapeId): ShapeId => {
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    return numbers.get(id) as ShapeId;
  };
  const table: ShapeTable = { roots: roots.map(number), shapes: [] };
  for (const id of numbers.keys()) table.shapes.push(mapEdges(shapeAt(id), number));
  return table;
}
