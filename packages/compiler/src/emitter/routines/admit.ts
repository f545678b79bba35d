// The functions that check a value from a patch and copy it, in one walk. They give `undefined` for a value that
// doesn't plainly fit, and the runtime then judges it by the schema and says what is wrong.
import { SHALLOW } from '../../../../runtime/src/for-compiler.js';
import { block, call, type Lines, member } from '../code/syntax.js';
import type { Layout, Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import {
  entrySlotOf,
  forEachEntry,
  hasPlainPrototype,
  isOpenRecord,
  literalTests,
  planOf,
  routineFor,
  slotFor,
  type Subject,
  switchVariants,
  visibleProps,
} from './plan.js';

/** Whether the objects of a form are plain data, which generated code may read and write directly. */
export function isPlainData(layout: Layout): boolean {
  return !layout.kind && !layout.instance && !('natureOf' in layout) && planOf(slotFor(layout)) !== 'guided';
}

/** The condition that `value` is a primitive which a position allows, other than `undefined`. */
export function primitiveTest(output: Output, slot: Slot, value: string): string | undefined {
  const { types = [], pattern } = slot;
  const tests = [
    ...types
      .filter((type) => type !== 'undefined')
      .map((type) => (type === 'null' ? `${value} === null` : `typeof ${value} === '${type}'`)),
    ...literalTests(output, slot, value),
    ...(pattern ? [`(typeof ${value} === 'string' && ${output.pattern(pattern)}.test(${value}))`] : []),
  ];
  return tests.length > 1 ? `(${tests.join(' || ')})` : tests[0];
}

/** The expression for a checked copy of `value`, if that is an object which a position allows. */
function objectCopy(output: Output, slot: Slot, value: string, depth: string): string | undefined {
  if (slot.any)
    return slot.rules || slot.objectsOnly ? undefined : call(output.use('admitAny'), value, depth);
  const calls = (slot.forms ?? []).flatMap((form) => {
    if (form.kind?.name === 'Date') return call(output.use('admitDate'), value, !!slot.revive && 'true');
    const routine = admitRoutine(output, form);
    return routine ? call(routine, value, output.isDeep(slotFor(form)) && depth) : [];
  });
  return calls.length > 1 ? `(${calls.join(' ?? ')})` : calls[0];
}

/** The expression for a checked copy of `value`, or for `undefined` where it doesn't plainly fit a position. */
export function admitted(output: Output, slot: Slot, value: string, depth = '0'): string {
  const test = primitiveTest(output, slot, value);
  const copy = objectCopy(output, slot, value, depth) ?? 'undefined';
  return test ? `${test} ? ${value} : ${copy}` : copy;
}

export function isOptional({ any, objectsOnly, types }: Slot): boolean {
  return (!!any && !objectsOnly) || !!types?.includes('undefined');
}

export function admitRoutine(output: Output, layout: Layout): string | undefined {
  const slot = slotFor(layout);
  const body = isPlainData(layout) && bodyFor(output, layout);
  return body
    ? routineFor(output, 'admit', slot, (subject) => [['value', subject.depth], [body(subject)]])
    : undefined;
}

function bodyFor(output: Output, layout: Layout): ((subject: Subject) => Lines) | undefined {
  if (layout.cases) return admitVariant;
  if (layout.oneOf) {
    // Trying each member of a recursive union in turn could take exponential time.
    return layout.array || layout.guarded || output.isDeep(slotFor(layout)) ? undefined : admitChoice;
  }
  if (layout.array) return layout.props ? admitTuple : admitArray;
  if (isOpenRecord(layout)) return admitRecord;
  const isSimple =
    !entrySlotOf(layout) && visibleProps(layout).every(([name]) => !(name in Object.prototype));
  return isSimple ? admitObject : undefined;
}

/** The condition that a child of the copy fits, which puts the child's own copy in its place. */
function fits({ output, depth }: Subject, slot: Slot, child: string): string {
  const copy = objectCopy(output, slot, child, depth ? 'depth + 1' : '0');
  const tests = [
    isOptional(slot) && `${child} === undefined`,
    primitiveTest(output, slot, child),
    copy && `(${child} = ${copy}) !== undefined`,
  ].filter(Boolean);
  return tests.length > 1 ? `(${tests.join(' || ')})` : tests[0] || 'false';
}

function unless({ depth }: Subject, ...tests: string[]): string {
  const misses = [...tests.map((test) => `!${test}`), ...(depth ? [`depth > ${SHALLOW}`] : [])];
  return `if (${misses.join(' || ')}) return;`;
}

function copyObject(subject: Subject): Lines {
  const hasNoSymbols = call(subject.output.use('hasNoSymbols'), 'value');
  return [
    unless(subject, 'value', hasPlainPrototype(subject, 'value'), hasNoSymbols),
    'const copy = { ...value };',
  ];
}

function copyArray(subject: Subject): Lines {
  return [unless(subject, call(subject.output.use('isArray'), 'value')), 'const copy = value.slice();'];
}

function copyIfAll(conditions: string[]): string {
  return `if (\n${conditions.map((condition) => `  ${condition}`).join(' &&\n')}\n) return copy;`;
}

function admitObject(subject: Subject): Lines {
  const props = visibleProps(subject.layout);
  const optional = props
    .filter(([, slot]) => isOptional(slot))
    .map(([name]) => `(${member('copy', name)} !== undefined)`);
  const count = [props.length - optional.length, ...optional].join(' + ');
  return [
    copyObject(subject),
    copyIfAll([
      ...props.map(([name, slot]) => fits(subject, slot, member('copy', name))),
      `${subject.output.use('countNames')}(copy) === ${count}`,
    ]),
  ];
}

function admitRecord(subject: Subject): Lines {
  const test = fits(subject, subject.layout.rest!, 'copy[name]');
  return [copyObject(subject), forEachEntry(subject, 'copy', `if (!(${test})) return;`), 'return copy;'];
}

function admitArray(subject: Subject): Lines {
  const test = fits(subject, subject.layout.rest!, 'copy[index]');
  return [
    copyArray(subject),
    block('for (let index = 0; index < copy.length; index++)', `if (!(${test})) return;`),
    'return copy;',
  ];
}

function admitTuple(subject: Subject): Lines {
  const positions = Object.entries(subject.layout.props!);
  const elements = positions.map(([index, slot]) =>
    slot.ignore ? 'false' : fits(subject, slot, `copy[${index}]`),
  );
  return [copyArray(subject), copyIfAll([`copy.length === ${positions.length}`, ...elements])];
}

function delegate({ output, depth }: Subject, slot: Slot): string {
  return objectCopy(output, slot, 'value', depth || '0') ?? 'undefined';
}

function admitVariant(subject: Subject): Lines {
  return [
    'if (!value) return;',
    switchVariants(subject.layout, 'value', (variant) => `return ${delegate(subject, variant)};`),
  ];
}

function admitChoice(subject: Subject): Lines {
  return `return ${delegate(subject, { forms: subject.layout.oneOf })};`;
}
