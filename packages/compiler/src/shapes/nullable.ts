import type { Shape, ShapeId } from './shape.js';
import { mapEdges, type ShapeTable } from './edges.js';

/**
 * Lets every value be `null` or `undefined`, as it may be without `strictNullChecks`. The literal
 * properties that tell a union's members apart are left as they are.
 */
export function allowNullEverywhere(table: ShapeTable): ShapeTable {
  const shapes = [...table.shapes];
  const add = (shape: Shape): ShapeId => shapes.push(shape) - 1;
  const nothing = [add({ kind: 'primitive', type: 'null' }), add({ kind: 'primitive', type: 'undefined' })];
  const nullable = table.shapes.map(({ name }, id) =>
    add({ kind: 'union', members: [id, ...nothing], name }),
  );
  const variants = new Set(
    table.shapes.flatMap((shape) => {
      const objects =
        shape.kind === 'union' ? shape.members.filter((id) => shapes[id].kind === 'object') : [];
      return objects.length > 1 ? objects : [];
    }),
  );
  table.shapes.forEach((shape, owner) => {
    if (shape.kind === 'union') return;
    const isDiscriminant = (id: ShapeId): boolean => variants.has(owner) && shapes[id].kind === 'literal';
    const loose = mapEdges(shape, (id) => (isDiscriminant(id) ? id : nullable[id]));
    if (loose.kind === 'object') {
      for (const property of loose.properties) property.optional ||= !isDiscriminant(property.shape);
    }
    shapes[owner] = loose;
  });
  return { shapes, roots: table.roots.map((id) => nullable[id]) };
}
