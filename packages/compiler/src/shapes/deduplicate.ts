import type { Shape, ShapeId } from './shape.js';
import { collect, edgesOf, mapEdges, type ShapeTable } from './edges.js';
import { simplifyUnions } from './unions.js';

/** A table with one entry for each distinct structure, recursive ones included. */
export function deduplicate(table: ShapeTable): ShapeTable {
  // Merging members can shrink a union, which can make further shapes alike.
  for (let current = mergeAlike(simplifyUnions(table)); ;) {
    const next = mergeAlike(simplifyUnions(current));
    if (next.shapes.length === current.shapes.length) return next;
    current = next;
  }
}

/** Joins several tables into one, with their roots in order. */
export function joinTables(tables: ShapeTable[]): ShapeTable {
  const joined: ShapeTable = { shapes: [], roots: [] };
  const offsets = new Map<ShapeTable, number>();
  for (const table of tables) {
    const offset = offsets.get(table) ?? joined.shapes.length;
    if (!offsets.has(table))
      for (const shape of table.shapes) joined.shapes.push(mapEdges(shape, (id) => id + offset));
    offsets.set(table, offset);
    joined.roots.push(...table.roots.map((id) => id + offset));
  }
  return offsets.size === 1 ? joined : deduplicate(joined);
}

/** Starts with shapes that look alike on their own in one group, and splits groups until their edges agree. */
function mergeAlike({ shapes, roots }: ShapeTable): ShapeTable {
  const sorted = shapes.map(withSortedProperties);
  const edges = sorted.map((shape) => edgesOf(shape).map(({ id }) => id));
  let groups = firstOfEach(sorted.map(outline));
  for (let isStable = false; !isStable;) {
    const previous = groups;
    groups = firstOfEach(
      edges.map((targets, id) => {
        const reached = targets.map((target) => previous[target]);
        const key = shapes[id].kind === 'union' ? [...new Set(reached)].sort((a, b) => a - b) : reached;
        return `${previous[id]}:${key}`;
      }),
    );
    isStable = groups.every((group, id) => group === previous[id]);
  }
  const names = new Map<ShapeId, string>();
  shapes.forEach(({ name }, id) => name && !names.has(groups[id]) && names.set(groups[id], name));
  return collect(
    roots.map((id) => groups[id]),
    (id) => ({
      ...mapEdges(shapes[id], (target) => groups[target]),
      ...(names.has(id) && { name: names.get(id) }),
    }),
  );
}

/** For each key, the position of the first that equals it. */
function firstOfEach(keys: string[]): ShapeId[] {
  const firsts = new Map<string, ShapeId>();
  return keys.map((key, id) => {
    if (!firsts.has(key)) firsts.set(key, id);
    return firsts.get(key) as ShapeId;
  });
}

function withSortedProperties(shape: Shape): Shape {
  if (shape.kind !== 'object') return shape;
  return { ...shape, properties: shape.properties.toSorted((a, b) => (a.name < b.name ? -1 : 1)) };
}

/** What a shape is, apart from its name and from where its edges lead. */
function outline(shape: Shape): string {
  if (shape.kind === 'union') return 'union';
  if (shape.kind === 'literal') return `${typeof shape.value} ${shape.value}`;
  return JSON.stringify({ ...mapEdges(shape, () => 0), name: undefined });
}
