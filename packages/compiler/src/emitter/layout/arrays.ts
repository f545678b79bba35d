import { escapeSegment } from '../../../../runtime/src/for-compiler.js';
import type { ArrayShape, ShapeId } from '../../shapes/shape.js';
import type { Layout, Slot } from './layout.js';
import type { Lowering } from './lower.js';

/** Gives a layout the elements of some array types. With a rest element it is aligned, and without, a tuple. */
export function fillArray(lowering: Lowering, layout: Layout, members: ArrayShape[]): void {
  const hint = `${layout.name} element`;
  if (members.every(({ rest }) => rest === undefined)) {
    layout.props = positionsOf(lowering, members, hint);
    layout.min = Math.min(...members.map(({ minLength }) => minLength));
    return;
  }
  const elements = members.flatMap(({ head, rest, tail }) => [...head, rest ?? [], ...tail].flat());
  layout.rest = lowering.slot(elements, hint);
  const key = keyOf(lowering, elements);
  if (key !== undefined) layout.key = key;

  const [{ head, rest, tail, minLength }] = members;
  if (members.length > 1 || head.length + tail.length === 0) return;
  const ends = [rest!, ...tail].map((id) => lowering.slot([id], hint));
  const exact: Layout = { name: `${layout.name}Tuple`, array: true, min: minLength, tail: ends };
  if (head.length) exact.props = positionsOf(lowering, members, hint);
  layout.oneOf = [exact];
}

function positionsOf(lowering: Lowering, members: ArrayShape[], hint: string): Record<string, Slot> {
  const length = Math.max(...members.map(({ head }) => head.length));
  const positions = Array.from({ length }, (_, index) =>
    lowering.slot(
      members.flatMap(({ head }) => head[index] ?? []),
      hint,
      {
        optional: members.some(({ head, minLength }) => index >= minLength && index < head.length),
      },
    ),
  );
  return Object.fromEntries(positions.entries());
}

/** The properties that some of the elements tag as their key. Elements without any are matched in order. */
function keyOf(lowering: Lowering, elements: ShapeId[]): Layout['key'] {
  const members = lowering.membersOf(elements).map((id) => {
    const shape = lowering.shapes[id];
    return shape.kind === 'object' ? shape.properties : [];
  });
  const isHidden = (name: string): boolean =>
    members.flat().some((other) => other.name === name && other.tags.includes('ignore'));
  const names = members
    .map((properties) => properties.filter(({ tags }) => tags.includes('key')).map(({ name }) => name))
    .find((parts) => parts.length && !parts.some(isHidden));
  if (!names || names.length === 1) return names?.[0];
  return names.map((name) => (name.startsWith('/') ? `/${escapeSegment(name)}` : name));
}
