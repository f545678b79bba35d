import type { Shape, ShapeId, UnionShape } from './shape.js';
import { collect, mapEdges, type ShapeTable } from './edges.js';

/** Flattens every union, drops the members that others cover, and replaces a union of one by that one. */
export function simplifyUnions(table: ShapeTable): ShapeTable {
  const shapes = [...table.shapes];
  const boolean = shapes.push({ kind: 'primitive', type: 'boolean' }) - 1;
  const simple = shapes.map((shape) =>
    shape.kind === 'union'
      ? { ...shape, members: simplify(leavesOf(shape, shapes), shapes, boolean) }
      : shape,
  );
  const resolve = (id: ShapeId): ShapeId => {
    const shape = simple[id];
    return shape.kind === 'union' && shape.members.length === 1 ? shape.members[0] : id;
  };
  return collect(table.roots.map(resolve), (id) => mapEdges(simple[id], resolve));
}

function leavesOf(union: UnionShape, shapes: Shape[]): ShapeId[] {
  const reached = new Set(union.members);
  for (const id of reached) {
    const member = shapes[id];
    if (member.kind === 'union') for (const inner of member.members) reached.add(inner);
  }
  return [...reached].filter((id) => shapes[id].kind !== 'union');
}

function simplify(ids: ShapeId[], shapes: Shape[], boolean: ShapeId): ShapeId[] {
  const members = ids.map((id) => shapes[id]);
  const dynamic = members.findIndex((member) => member.kind === 'dynamic' && !member.objectsOnly);
  // Beside primitives alone, a dynamic member leaves nothing to compile.
  if (dynamic >= 0 && members.every((member) => member.kind === 'dynamic' || primitiveOf(member))) {
    return [ids[dynamic]];
  }
  const whole = new Set<string>(
    members.flatMap((member) => (member.kind === 'primitive' ? [member.type] : [])),
  );
  const has = (value: boolean): boolean =>
    members.some((one) => one.kind === 'literal' && one.value === value);
  const addsBoolean = !whole.has('boolean') && has(true) && has(false);
  if (addsBoolean) whole.add('boolean');
  const kept = ids.filter(
    (id) => shapes[id].kind === 'primitive' || !whole.has(primitiveOf(shapes[id]) ?? ''),
  );
  return addsBoolean ? [...kept, boolean] : kept;
}

function primitiveOf(shape: Shape): string | undefined {
  if (shape.kind === 'primitive') return shape.type;
  if (shape.kind === 'literal') return typeof shape.value;
  return shape.kind === 'template' ? 'string' : undefined;
}
