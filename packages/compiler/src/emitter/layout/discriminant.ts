import type { ObjectShape, Property, Shape, ShapeId } from '../../shapes/shape.js';

/** A property whose value tells the members of a union apart, and the members that each value leaves. */
interface Discriminant {
  name: string;
  groups: Map<unknown, ShapeId[]>;
}

/** The property that narrows a union of objects the most, if every member declares it with literal values. */
export function findDiscriminant(shapes: Shape[], members: ShapeId[]): Discriminant | undefined {
  let best: Discriminant | undefined;
  let largest = members.length;
  for (const { name } of (shapes[members[0]] as ObjectShape).properties) {
    const groups = name in Object.prototype ? undefined : groupBy(shapes, members, name);
    const size = groups ? Math.max(...[...groups.values()].map((group) => group.length)) : Infinity;
    if (size >= largest) continue;
    best = { name, groups: groups! };
    largest = size;
  }
  return best;
}

function groupBy(shapes: Shape[], members: ShapeId[], name: string): Map<unknown, ShapeId[]> | undefined {
  const groups = new Map<unknown, ShapeId[]>();
  for (const member of members) {
    const property = (shapes[member] as ObjectShape).properties.find((candidate) => candidate.name === name);
    const values = property && valuesOf(shapes, property);
    if (!values?.size) return undefined;
    for (const value of values) groups.set(value, [...(groups.get(value) ?? []), member]);
  }
  return groups;
}

/** Every value that a property can have, if they can be listed. */
function valuesOf(shapes: Shape[], { shape, optional }: Property): Set<unknown> | undefined {
  const whole = shapes[shape];
  const values = new Set<unknown>(optional ? [undefined] : []);
  for (const member of whole.kind === 'union' ? whole.members.map((id) => shapes[id]) : [whole]) {
    if (member.kind === 'literal') values.add(member.value);
    else if (member.kind !== 'primitive') return undefined;
    else if (member.type === 'boolean') values.add(true).add(false);
    else if (member.type === 'null') values.add(null);
    else if (member.type === 'undefined') values.add(undefined);
    else return undefined;
  }
  return values;
}
