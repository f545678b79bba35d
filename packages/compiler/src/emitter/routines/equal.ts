import type { Layout, Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import { block, call, type Lines, returnAll } from '../code/syntax.js';
import {
  childDepth,
  entrySlotOf,
  forEachEntry,
  isOpenRecord,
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

/** The name of a function `(a, b, depth?) => boolean` for a position. */
export function equalRoutine(output: Output, slot: Slot): string {
  const plan = planOf(slot);
  if (plan === 'primitive') return output.use('sameStray');
  if (plan === 'any') return output.use('equalAny');
  return routineFor(output, 'equal', slot, (subject) => [
    ['a', 'b', subject.depth],
    ['if (a === b) return true;', BODIES[plan](subject)],
  ]);
}

const BODIES: Record<Exclude<Plan, 'primitive' | 'any'>, (subject: Subject) => Lines> = {
  object: equalObjects,
  array: equalArrays,
  tuple: equalTuples,
  cases: equalVariants,
  either: equalEither,
  date: equalDates,
  map: equalMaps,
  guided: (subject) => `return ${guided(subject)};`,
};

/** Compares two children. Primitives are compared in place, and only a difference costs a call. */
function compare(subject: Subject, slot: Slot, a: string, b: string): string {
  const whole = call(equalRoutine(subject.output, slot), a, b, childDepth(subject, slot));
  return planOf(slot) === 'primitive' ? `${a} === ${b} || ${whole}` : whole;
}

function guided(subject: Subject): string {
  const { output, slot, depth } = subject;
  return call(walkFor(subject, 'equalBy'), output.schema(slot), 'a', 'b', depth);
}

function unlessBoth({ output }: Subject, test: string): string {
  return `if (!${output.use(test)}(a) || !${output.use(test)}(b)) return ${output.use('sameStray')}(a, b);`;
}

function compareProps(subject: Subject): string[] {
  // Primitives first: they tell unequal values apart at the least cost.
  return visibleProps(subject.layout)
    .sort(([, first], [, second]) => +(planOf(first) !== 'primitive') - +(planOf(second) !== 'primitive'))
    .map(([name, slot]) =>
      compare(subject, slot, read(subject, 'a', name, slot), read(subject, 'b', name, slot)),
    );
}

/** The test that two objects must pass for their fields to tell all, where the type leaves that in doubt. */
export function instanceTest({ natureOf, instance }: Layout): 'areOrdinary' | 'areAlike' | undefined {
  return natureOf ? 'areOrdinary' : instance ? 'areAlike' : undefined;
}

function equalObjects(subject: Subject): Lines {
  const { output, layout } = subject;
  const entry = entrySlotOf(layout);
  const test = instanceTest(layout);
  const check = test
    ? `if (!${output.use(test)}(a, b)) return ${guided(subject)};`
    : unlessBoth(subject, 'isRecord');
  if (isOpenRecord(layout) && planOf(entry!) === 'primitive')
    return [check, `return ${output.use('sameRecords')}(a, b);`];
  return [
    check,
    watchStatement(subject, 'a'),
    entry && countEntries(subject, entry),
    returnAll([...(entry ? ['unmatched === 0'] : []), ...compareProps(subject)]),
  ];
}

function countEntries(subject: Subject, entry: Slot): Lines {
  return [
    'let unmatched = 0;',
    forEachEntry(
      subject,
      'a',
      'const value = a[name];',
      'if (value === undefined) continue;',
      `const other = ${subject.output.use('own')}(b, name);`,
      `if (other === undefined || !(${compare(subject, entry, 'value', 'other')})) return false;`,
      'unmatched--;',
    ),
    forEachEntry(subject, 'b', 'if (b[name] !== undefined) unmatched++;'),
  ];
}

function equalArrays(subject: Subject): Lines {
  return [
    unlessBoth(subject, 'isArray'),
    'if (a.length !== b.length) return false;',
    watchStatement(subject, 'a'),
    block(
      'for (let index = 0; index < a.length; index++)',
      `if (!(${compare(subject, subject.layout.rest!, 'a[index]', 'b[index]')})) return false;`,
    ),
    'return true;',
  ];
}

function equalTuples(subject: Subject): Lines {
  const size = Object.keys(subject.layout.props!).length;
  const surplus = `a.length <= ${size} || ${subject.output.use('sameStray')}(a.slice(${size}), b.slice(${size}))`;
  return [
    unlessBoth(subject, 'isArray'),
    watchStatement(subject, 'a'),
    returnAll(['a.length === b.length', ...compareProps(subject), surplus]),
  ];
}

function delegate({ output }: Subject, slot: Slot): string {
  return call(equalRoutine(output, slot), 'a', 'b', output.isDeep(slot) && 'depth');
}

function equalVariants(subject: Subject): Lines {
  return [
    unlessBoth(subject, 'isRecord'),
    switchVariants(subject.layout, 'a', (variant) => `return ${delegate(subject, variant)};`),
    `return ${subject.output.use('sameStray')}(a, b);`,
  ];
}

function equalEither(subject: Subject): Lines {
  const [array, object] = subject.slot.forms!.map((form) => delegate(subject, slotFor(form)));
  return `return ${subject.output.use('isArray')}(a) ? ${array} : ${object};`;
}

function equalDates(subject: Subject): Lines {
  const isDate = subject.output.use('isDate');
  return `return (${isDate}(a) && ${isDate}(b) && a.getTime() === b.getTime()) || ${guided(subject)};`;
}

function equalMaps(subject: Subject): Lines {
  const { output, layout, depth } = subject;
  const isMap = output.use('isMap');
  return [
    `if (!${isMap}(a) || !${isMap}(b)) return ${guided(subject)};`,
    watchStatement(subject, 'a'),
    `return ${call(output.use('sameMaps'), 'a', 'b', output.form(layout), depth ? 'depth + 1' : '0', equalRoutine(output, layout.rest!))};`,
  ];
}
