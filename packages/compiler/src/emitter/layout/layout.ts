import { type Form, type Schema, escapeSegment } from '../../../../runtime/src/for-compiler.js';
import type { PlacedTag } from '../../shapes/placed-tags.js';

/** A schema as the emitter holds it. */
export interface Slot extends Schema {
  /** The type's name, or one made from its position. */
  name?: string;
  /** Why the dynamic engine is needed here. */
  reason?: string;
  /** The tags inside, which the dynamic engine won't see. */
  unseenTags?: PlacedTag[];
}

/** A form as the emitter holds it. */
export interface Layout extends Form {
  /** The properties that may be computed by a getter which a spread doesn't see, as MobX's are. */
  computed?: string[];
  name?: string;
  /** Set where straight-line code would cost more than it gains, so that the runtime walks the schema instead. */
  isTable?: boolean;
}

/** The positions directly inside a form, each with its path segment. */
export function slotsOf({ props, index, rest, keys, symbols, tail }: Form): [segment: string, slot: Slot][] {
  const unnamed = [...(index ?? []).map(([, slot]) => slot), rest, keys, symbols, ...(tail ?? [])];
  return [
    ...Object.entries(props ?? {}).map(([name, slot]): [string, Slot] => [escapeSegment(name), slot]),
    ...unnamed.filter((slot) => slot !== undefined).map((slot): [string, Slot] => ['*', slot]),
  ];
}

/** The distinct forms that a discriminated form dispatches to, each with the values that lead to it. */
export function variantsOf({ cases = [] }: Form): Map<Layout, unknown[]> {
  const variants = new Map<Layout, unknown[]>();
  for (const [value, variant] of cases) variants.set(variant, [...(variants.get(variant) ?? []), value]);
  return variants;
}

/** The forms that a walk can go to next. */
export function successorsOf(form: Form): Layout[] {
  const inner = slotsOf(form).flatMap(([, slot]) => (slot.ignore ? [] : (slot.forms ?? [])));
  return [...variantsOf(form).keys(), ...inner];
}

/** Those, and the members of a merged union, against which a value is checked. */
export function innerFormsOf(form: Form): Layout[] {
  return [...successorsOf(form), ...(form.oneOf ?? [])];
}

/** Whether a position hands over to the dynamic engine. An Error does, for its cause. */
export function isDynamic({ any, forms, ignore }: Slot): boolean {
  return !ignore && (!!any || !!forms?.some((form) => form.fields));
}
