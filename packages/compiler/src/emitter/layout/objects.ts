import { natureOf } from '../../../../runtime/src/for-compiler.js';
import type { ObjectShape, Property, ShapeId } from '../../shapes/shape.js';
import type { Layout, Slot } from './layout.js';
import type { Lowering } from './lower.js';

/** Gives a layout what any of some object types declares. */
export function fillObject(lowering: Lowering, layout: Layout, members: ObjectShape[]): void {
  const declarations = members.map(
    ({ properties }) => new Map(properties.map((property) => [property.name, property])),
  );
  const names = [...new Set(declarations.flatMap((properties) => [...properties.keys()]))];
  if (names.length) {
    layout.props = Object.fromEntries(
      names.map((name) => [
        name,
        propertySlot(
          lowering,
          name,
          members,
          declarations.map((properties) => properties.get(name)),
        ),
      ]),
    );
  }

  const signatures = members.flatMap(({ indexes }) => indexes);
  const entrySlot = (pattern: string | undefined): Slot =>
    lowering.slot(
      members.flatMap((member) => signatureFor(member, (other) => other === pattern)),
      `${layout.name} entry`,
    );
  const patterns = [...new Set(signatures.flatMap(({ pattern }) => pattern ?? []))];
  if (patterns.length) layout.index = patterns.map((pattern) => [new RegExp(pattern), entrySlot(pattern)]);
  if (signatures.some(({ pattern }) => pattern === undefined)) layout.rest = entrySlot(undefined);

  const symbols = members.flatMap((member) => member.symbols ?? []);
  if (symbols.length) layout.symbols = lowering.slot(symbols, `${layout.name} symbol`);
  if (members.some((member) => member.class)) layout.instance = true;
  const computed = members.flatMap((member) => member.computed ?? []);
  if (computed.length) layout.computed = computed;
  if (members.some((member) => member.mayHaveNature)) layout.natureOf = natureOf;
  if (members.every((member) => member.class === 'behaviour')) layout.behaviour = true;
}

/** A member that doesn't declare the property may still hold it under an index signature. */
function propertySlot(
  lowering: Lowering,
  name: string,
  members: ObjectShape[],
  declared: (Property | undefined)[],
): Slot {
  const shapes = members.flatMap(
    (member, position) =>
      declared[position]?.shape ?? signatureFor(member, (pattern) => new RegExp(pattern).test(name)),
  );
  return lowering.slot(shapes, name, {
    optional: declared.some((property) => !property || property.optional),
    tags: declared.flatMap((property) => property?.tags ?? []),
  });
}

/** The shape of the first signature whose pattern is accepted, or else of the one for all strings. */
function signatureFor({ indexes }: ObjectShape, accepts: (pattern: string) => boolean): ShapeId | [] {
  const patterned = indexes.find(({ pattern }) => pattern !== undefined && accepts(pattern));
  return (patterned ?? indexes.find(({ pattern }) => pattern === undefined))?.shape ?? [];
}
