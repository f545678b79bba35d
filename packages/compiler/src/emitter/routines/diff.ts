import { escapeSegment } from '../../../../runtime/src/for-compiler.js';
import type { Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import { block, call, type Lines, literal, member, pascalCase } from '../code/syntax.js';
import { admitRoutine } from './admit.js';
import { equalRoutine, instanceTest } from './equal.js';
import {
  childDepth,
  entrySlotOf,
  nonEntryTests,
  type Plan,
  planOf,
  read,
  routineFor,
  slotFor,
  type Subject,
  switchVariants,
  visibleProps,
  walkFor,
  watchStatement,
} from './plan.js';

/** The name of a `DiffRoutine` for a position. Its caller has checked that the two values aren't identical. */
export function diffRoutine(output: Output, slot: Slot): string {
  const plan = planOf(slot);
  const isText = slot.text && !slot.atomic;
  if (plan === 'primitive') return output.use(isText ? 'diffTextField' : 'diffPrimitive');
  if (plan === 'any' && !slot.atomic && !isText) return output.use('diffAny');
  const body = isText ? BODIES.guided : plan === 'any' || slot.atomic ? replaceWhole : BODIES[plan];
  return routineFor(output, slot.atomic ? 'replace' : 'diff', slot, (subject) => [
    ['a', 'b', 'ops', 'at', subject.depth],
    [body(subject)],
  ]);
}

const BODIES: Record<Exclude<Plan, 'primitive' | 'any'>, (subject: Subject) => Lines> = {
  object: diffObjects,
  array: diffArrays,
  tuple: diffTuples,
  cases: diffVariants,
  either: diffEither,
  date: replaceWhole,
  map: diffMaps,
  guided: (subject) => `${guided(subject)};`,
};

function guided(subject: Subject): string {
  const { output, slot, depth } = subject;
  return call(walkFor(subject, 'diffBy'), output.schema(slot), 'a', 'b', 'ops', 'at', depth);
}

function mismatch({ output, slot, depth }: Subject): string {
  return call(output.use('diffMismatch'), 'a', 'b', 'ops', 'at', output.schema(slot), depth);
}

/** The last arguments of a step that copies a position's values: its depth, then its `QuickCopy`, if it has one. */
function copying(output: Output, { any, forms = [] }: Slot, depth: string | false): (string | false)[] {
  const quick = !any && forms.length === 1 && admitRoutine(output, forms[0]);
  return quick ? [depth || '0', quick] : [depth];
}

/** The statement that diffs a property. An object that comes or goes is copied by its own code. */
function diffProperty(subject: Subject, slot: Slot, a: string, b: string, at: string): string {
  const { output } = subject;
  const depth = childDepth(subject, slot);
  const inside = call(diffRoutine(output, slot), a, b, 'ops', at, depth);
  const comesAndGoes = slot.types && !slot.text && planOf(slot) === 'object';
  const [, quick] = comesAndGoes ? copying(output, slot, depth) : [];
  if (!quick) return `if (${a} !== ${b}) ${inside};`;
  const whole = call(output.use('diffMismatch'), a, b, 'ops', at, output.schema(slot), depth || '0', quick);
  return block(`if (${a} !== ${b})`, `if (${a} && ${b}) ${inside};`, `else ${whole};`);
}

function unlessBoth(subject: Subject, test: string, otherwise = mismatch(subject)): string {
  const name = subject.output.use(test);
  return `if (!${name}(a) || !${name}(b)) return ${otherwise};`;
}

function replacement({ output, slot, depth }: Subject): string {
  return call(output.use('replaceValue'), 'ops', 'at', 'a', 'b', output.schema(slot), depth);
}

function replaceWhole(subject: Subject): Lines {
  const { output, slot, depth } = subject;
  return `if (!${call(equalRoutine(output, slot), 'a', 'b', depth)}) ${replacement(subject)};`;
}

/** Gives the operations on an object's children the object's own segment. */
function nesting({ output }: Subject): string {
  return `if (ops.length > start) ${output.use('nest')}(ops, start, at);`;
}

function diffObjects(subject: Subject): Lines {
  const test = instanceTest(subject.layout);
  return [
    test
      ? `if (!${subject.output.use(test)}(a, b)) return ${guided(subject)};`
      : unlessBoth(subject, 'isRecord'),
    diffFields(subject),
  ];
}

/** The statements for two objects of the right sort. `known` names a property that they are known to have alike. */
function diffFields(subject: Subject, known?: string): Lines {
  const { output, layout } = subject;
  const entry = entrySlotOf(layout);
  // A child that may hold changes further down gets only its own segment, so that no path is built in vain.
  const isFlat = visibleProps(layout).every(([, slot]) => planOf(slot) === 'primitive');
  const props = visibleProps(layout).map(([name, slot]) => {
    if (name === known) return undefined;
    const [a, b] = ['a', 'b'].map((object) => read(subject, object, name, slot));
    const at = `${isFlat ? 'at + ' : ''}${literal(`/${escapeSegment(name)}`)}`;
    return diffProperty(subject, slot, a, b, at);
  });
  return [
    watchStatement(subject, 'a'),
    'const start = ops.length;',
    props,
    !isFlat && nesting(subject),
    entry && diffEntries(subject, entry),
    `if (ops.length > start && typeof a.toJSON === 'function') ${output.use('markUnshown')}(ops, start, at, a, b);`,
  ];
}

function diffEntries(subject: Subject, entry: Slot): Lines {
  const { output } = subject;
  const misses = nonEntryTests(subject, 'name');
  const isEntry = misses.length > 0 && `(name) => !(${misses.join(' || ')})`;
  const depth = childDepth(subject, entry) || (isEntry && '0');
  return `${call(output.use('diffEntries'), 'a', 'b', 'ops', 'at', diffRoutine(output, entry), depth, isEntry)};`;
}

function diffArrays(subject: Subject): Lines {
  return [unlessBoth(subject, 'isArray'), watchStatement(subject, 'a'), `${diffElements(subject)};`];
}

function diffElements(subject: Subject): string {
  const { output, layout, slot } = subject;
  const element = layout.rest!;
  const step = (name: string, by: string, ...rest: (string | false)[]): string =>
    call(output.use(name), 'a', 'b', 'ops', 'at', by, diffRoutine(output, element), ...rest);
  if (planOf(element) === 'primitive')
    return `if (!${equalRoutine(output, slot)}(a, b)) ${step('diffArrays', equalRoutine(output, element))}`;

  const schema = output.schema(element);
  const [depth, quick] = copying(output, element, childDepth(subject, element));
  if (layout.key !== undefined) return step('diffKeyed', literal(layout.key), schema, depth, quick);
  const rows = output.use(layout.guarded ? 'guardedRows' : 'plainRows');
  return step('diffRows', equalRoutine(output, element), schema, depth || '0', rows, quick);
}

function diffTuples(subject: Subject): Lines {
  const { output, layout } = subject;
  const elements = visibleProps(layout).map(([index, slot]) => {
    const [a, b] = ['a', 'b'].map((tuple) => member(tuple, index));
    const args = [a, b, 'ops', `'/${index}'`, diffRoutine(output, slot), childDepth(subject, slot)];
    return `if (${a} !== ${b}) ${call(output.use('diffElement'), ...args)};`;
  });
  return [
    unlessBoth(subject, 'isArray'),
    `if (a.length !== b.length) return ${replacement(subject)};`,
    `if (a.length > ${Object.keys(layout.props!).length}) return ${guided(subject)};`,
    watchStatement(subject, 'a'),
    'const start = ops.length;',
    elements,
    nesting(subject),
  ];
}

function delegate({ output }: Subject, slot: Slot): string {
  return call(diffRoutine(output, slot), 'a', 'b', 'ops', 'at', output.isDeep(slot) && 'depth');
}

function diffVariants(subject: Subject): Lines {
  const { output, slot, layout, depth } = subject;
  const other = member('b', layout.by!);
  const whole = ['ops', 'at', 'a', 'b', output.schema(slot), ...copying(output, slot, depth)];
  return [
    unlessBoth(subject, 'isRecord'),
    switchVariants(subject.layout, 'a', (variant, values) => {
      const isSameVariant = values.map((value) => `${other} === ${literal(value)}`).join(' || ');
      return `if (${isSameVariant}) return ${diffVariant(subject, variant, values)}; break;`;
    }),
    `if (${output.use('sameStray')}(${member('a', layout.by!)}, ${other})) ${mismatch(subject)};`,
    `else ${call(output.use('replaceValue'), ...whole)};`,
  ];
}

/** The call for two objects of one variant. A plain one has a routine that doesn't check again what led to it. */
function diffVariant(subject: Subject, variant: Slot, values: unknown[]): string {
  const { output, layout } = subject;
  if (values.length > 1 || planOf(variant) !== 'object' || instanceTest(variant.forms![0]))
    return delegate(subject, variant);
  const routine = routineFor(output, `diffSame${pascalCase(layout.by!)}`, variant, (inner) => [
    ['a', 'b', 'ops', 'at', inner.depth],
    [diffFields(inner, layout.by)],
  ]);
  return call(routine, 'a', 'b', 'ops', 'at', output.isDeep(variant) && 'depth');
}

function diffEither(subject: Subject): Lines {
  const branches = subject.slot.forms!.map((form) => {
    const test = subject.output.use(form.array ? 'isArray' : 'isRecord');
    return `if (${test}(a) && ${test}(b)) return ${delegate(subject, slotFor(form))};`;
  });
  return [branches, `${mismatch(subject)};`];
}

function diffMaps(subject: Subject): Lines {
  const { output, layout, depth } = subject;
  const args = [output.form(layout), depth ? 'depth + 1' : '0', diffRoutine(output, layout.rest!)];
  return [
    unlessBoth(subject, 'isMap', guided(subject)),
    watchStatement(subject, 'a'),
    `${call(output.use('diffMaps'), 'a', 'b', 'ops', 'at', ...args)};`,
  ];
}
