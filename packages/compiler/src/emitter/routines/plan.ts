// What the routines share: which sort of code a position gets, and how that code reads properties.
import { SHALLOW } from '../../../../runtime/src/for-compiler.js';
import { type Layout, type Slot, variantsOf } from '../layout/layout.js';
import type { Definition, Output } from '../output/output.js';
import { block, call, type Lines, literal, member } from '../code/syntax.js';

/**
 * - `either`: an array or an object.
 * - `cases`: a discriminated union.
 * - `guided`: too rare or too large to deserve code of its own, so the runtime walks it by its schema.
 */
export type Plan =
  | 'primitive'
  | 'any'
  | 'guided'
  | 'either'
  | 'cases'
  | 'object'
  | 'array'
  | 'tuple'
  | 'date'
  | 'map';

export function planOf({ any, rules, unordered, forms = [] }: Slot): Plan {
  if (unordered) return 'guided';
  if (any) return rules ? 'guided' : 'any';
  if (!forms.length) return 'primitive';
  if (forms.some(isTable)) return 'guided';
  if (forms.length > 1) return forms.some(({ kind }) => kind) ? 'guided' : 'either';
  const [{ kind, array, props, index = [], rest, keys, symbols, cases }] = forms;
  const entries = [...index.map(([, slot]) => slot), ...(rest ? [rest] : [])];
  if (symbols || entries.length > 1 || entries[0]?.ignore) return 'guided';
  if (kind?.name === 'Date') return 'date';
  if (kind) return kind.name === 'Map' && !props && planOf(keys!) === 'primitive' ? 'map' : 'guided';
  if (array) return !props ? 'array' : rest ? 'guided' : 'tuple';
  return cases ? 'cases' : 'object';
}

function isTable(layout: Layout): boolean {
  return !!layout.isTable;
}

/** The runtime's walk for a position that has no code of its own. Those for tables are quicker on plain data. */
export function walkFor({ output, slot }: Subject, walk: 'equalBy' | 'cloneBy' | 'diffBy'): string {
  return output.use(slot.forms?.some(isTable) ? `${walk}Table` : walk);
}

/** The function being written for one position. */
export interface Subject {
  output: Output;
  slot: Slot;
  layout: Layout;
  /** `'depth'` if the function takes one. */
  depth: 'depth' | false;
}

/** The name of the function that `define` writes for the objects of a position. */
export function routineFor(
  output: Output,
  verb: string,
  position: Slot,
  define: (subject: Subject) => Definition,
): string {
  const slot = output.coreOf(position);
  const layout: Layout = slot.forms?.[0] ?? {};
  const name = (slot.forms?.length === 1 && layout.name) || slot.name;
  return output.routine(verb, slot, verb + name, () =>
    define({ output, slot, layout, depth: output.isDeep(slot) && 'depth' }),
  );
}

/** The position that holds just one form. */
export function slotFor(layout: Layout): Slot {
  return { name: layout.name, forms: [layout] };
}

/** The depth argument for a child's routine, if it takes one. */
export function childDepth({ output }: Subject, child: Slot): string | false {
  return output.isDeep(child) && 'depth + 1';
}

/** The statement that stops a walk in a cycle, or too deep. */
export function watchStatement({ output, depth }: Subject, object: string): Lines {
  return depth && `if (depth > ${SHALLOW}) ${output.use('watch')}(${object}, depth);`;
}

/** The declared properties that aren't ignored. */
export function visibleProps({ props = {} }: Layout): [name: string, slot: Slot][] {
  return Object.entries(props).filter(([, slot]) => !slot.ignore);
}

/** Tests that an object, which isn't `null`, is a literal. */
export function hasPlainPrototype({ output }: Subject, object: string): string {
  return `${output.use('hasPlainPrototype')}(${object}, ${object}.constructor)`;
}

/** Whether an absent property would be found on a prototype. */
export function isInheritable(name: string, slot: Slot): boolean {
  return name in Object.prototype || !!slot.types?.includes('function');
}

/** Reads a declared property. */
export function read({ output }: Subject, object: string, name: string, slot: Slot): string {
  return isInheritable(name, slot) ? call(output.use('own'), object, literal(name)) : member(object, name);
}

/** Past this many literals, a value is looked up in the schema's list, which a bundle holds anyway. */
const MAX_SPELT_LITERALS = 8;

/** The tests, one of which holds if `value` is among a position's literals. */
export function literalTests(output: Output, slot: Slot, value: string): string[] {
  const { literals = [] } = slot;
  if (literals.length > MAX_SPELT_LITERALS) return [`${output.schema(slot)}.literals.includes(${value})`];
  return literals.map((one) => `${value} === ${literal(one)}`);
}

/** The schema of the entries under an object's one index signature. */
export function entrySlotOf({ index, rest }: Layout): Slot | undefined {
  return index?.[0][1] ?? rest;
}

/** Whether an object is a record with any names, of which it may have thousands. */
export function isOpenRecord({ array, props, index, rest }: Layout): boolean {
  return !!rest && !array && !props && !index;
}

/** The conditions under which the variable `name` is no entry under the index signature. */
export function nonEntryTests({ output, layout }: Subject, name: string): string[] {
  const declared = Object.keys(layout.props ?? {}).map((property) => `${name} === ${literal(property)}`);
  return layout.index ? [...declared, `!${output.pattern(layout.index[0][0])}.test(${name})`] : declared;
}

/** A loop over the entries of `object`, with `name` for each. */
export function forEachEntry(subject: Subject, object: string, ...body: Lines[]): string {
  const skips = [`!${subject.output.use('hasOwn')}(${object}, name)`, ...nonEntryTests(subject, 'name')];
  return block(`for (const name in ${object})`, `if (${skips.join(' || ')}) continue;`, body);
}

/** A `switch` over the discriminant of `object`. */
export function switchVariants(
  layout: Layout,
  object: string,
  statement: (variant: Slot, values: unknown[]) => string,
): string {
  const branches = [...variantsOf(layout)].map(
    ([variant, values]) =>
      `${values.map((value) => `case ${literal(value)}:`).join(' ')} ${statement(slotFor(variant), values)}`,
  );
  return block(`switch (${member(object, layout.by!)})`, branches);
}
