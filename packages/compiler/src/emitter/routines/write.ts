// A type's route for `apply` and `patched`: functions that follow a parsed path by direct property access, check the
// value at its end, and perform the operation. They decline whatever needs more thought, which the runtime then gives it.
import { childOf, keyPaths } from '../../../../runtime/src/for-compiler.js';
import { block, call, type Lines, literal, member } from '../code/syntax.js';
import type { Layout, Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import { admitted, isOptional, isPlainData, primitiveTest } from './admit.js';
import {
  entrySlotOf,
  hasPlainPrototype,
  isInheritable,
  isOpenRecord,
  nonEntryTests,
  planOf,
  routineFor,
  slotFor,
  type Subject,
  switchVariants,
} from './plan.js';

const PARAMETERS = ['target', 'original', 'step', 'value', 'pass'];

/** Whether a position's values may have something ignored or readonly inside. */
export function holdsTags({ rules, forms }: Slot): boolean {
  return !!rules || !!forms?.some(({ guarded }) => guarded);
}

/** The name of a `Writer` for a position. Some positions have none. */
export function writeRoutine(output: Output, slot: Slot): string | undefined {
  const plan = planOf(slot);
  if (slot.ignore || slot.readonly || plan === 'primitive' || plan === 'guided') return undefined;
  if (plan === 'any') return output.use('writeAny');
  const [layout] = slot.forms!;
  if (plan !== 'either' && (!isPlainData(layout) || (layout.array && layout.oneOf))) return undefined;
  const body =
    plan === 'either' ? writeEither : layout.cases ? writeVariant : layout.array ? writeArray : writeObject;
  return routineFor(output, 'write', slot, (subject) => [PARAMETERS, [body(subject)]]);
}

function delegate({ output }: Subject, slot: Slot): string {
  const routine = writeRoutine(output, slot);
  return routine ? call(routine, ...PARAMETERS) : 'undefined';
}

function writeVariant(subject: Subject): Lines {
  const { layout } = subject;
  return [
    `if (!target || step.name === ${literal(layout.by)}) return;`,
    switchVariants(layout, 'target', (variant) => `return ${delegate(subject, variant)};`),
  ];
}

function writeEither(subject: Subject): Lines {
  const [array, object] = subject.slot.forms!.map((form) => delegate(subject, slotFor(form)));
  return `return ${subject.output.use('isArray')}(target) ? ${array} : ${object};`;
}

/** The frame of a function that writes in one object. Its `statements` set `result`. */
function writeWithin({ output }: Subject, miss: string, copy: string, statements: Lines): Lines {
  const usesName = /[([]name\b/.test(`${statements}`);
  return [
    // A module that is loaded as a script would ignore a write to a frozen object.
    "'use strict';",
    `if (${miss}) return;`,
    `if (target === original || (pass.isShifted && !${output.use('owns')}(pass, target))) target = ${output.use('claim')}(pass, ${copy});`,
    `const { next${usesName ? ', name' : ''} } = step;`,
    'let result;',
    statements,
    'return result !== undefined && pass.isCopying ? target : result;',
  ];
}

/** Follows the path into a child, which `accessor` reaches, and keeps the child's copy. */
function descent({ output }: Subject, slot: Slot, accessor: string): string | undefined {
  const routine = writeRoutine(output, slot);
  const original = `original?.${accessor.replace(/^\./, '')}`;
  const inner = routine && call(routine, `target${accessor}`, original, 'next', 'value', 'pass');
  return inner && `if ((result = ${inner}) !== undefined && pass.isCopying) target${accessor} = result;`;
}

/** Performs the operation through one of the runtime's functions. A value with tags inside is judged in the end. */
function edit(
  { output, layout }: Subject,
  slot: Slot,
  editor: string,
  last?: string | false,
): string | undefined {
  if (slot.ignore || slot.readonly) return undefined;
  const edited = call(output.use(editor), 'pass', 'target', 'step', admitted(output, slot, 'value'), last);
  return `result = ${holdsTags(slot) ? call(output.use('noteWrite'), 'pass', output.form(layout), edited) : edited};`;
}

/** A primitive that is always there needs only an assignment. */
function editProperty(subject: Subject, name: string, slot: Slot): string | undefined {
  const { output } = subject;
  // The removal of a value with tags inside may be refused in the end, and is left to the general way.
  const isRemovable = isOptional(slot) && !holdsTags(slot);
  if (slot.any || slot.forms || isOptional(slot))
    return edit(subject, slot, 'editProperty', isRemovable && 'true');
  const test = !slot.ignore && !slot.readonly && primitiveTest(output, slot, 'value');
  const child = member('target', name);
  const old = test && call(output.use('expected'), 'pass', child);
  return test ? `if (${test} && (result = ${old}) !== undefined) ${child} = value;` : undefined;
}

function switchNames(
  cases: [name: string, statement: string | undefined][],
  otherwise?: string | false,
): string {
  const branches = cases.flatMap(([name, statement]) =>
    statement ? `case ${literal(name)}: ${statement} break;` : [],
  );
  if (!branches.length) return otherwise || '';
  return block('switch (name)', branches, otherwise && `default: ${otherwise}`);
}

function byStep(inner: string | undefined, last: string | undefined): Lines {
  if (inner && last) return `${block('if (next !== undefined)', inner)} ${block('else', last)}`;
  return inner ? block('if (next !== undefined)', inner) : last && block('if (next === undefined)', last);
}

function writeObject(subject: Subject): Lines {
  const { output, layout } = subject;
  const props = Object.entries(layout.props ?? {}).filter(
    ([name, slot]) => !isInheritable(name, slot) && isAgreed(layout, name),
  );
  const entry = !layout.oneOf && entrySlotOf(layout);
  const misses = entry ? nonEntryTests(subject, 'name') : [];
  const forEntries = (statement: string | undefined, ...more: string[]): string | undefined =>
    statement && [...misses, ...more].length
      ? `if (${[...misses, ...more].join(' || ')}) return;\n${statement}`
      : statement;
  const inner = switchNames(
    props.map(([name, slot]) => [name, descent(subject, slot, member('', name))]),
    entry && writeRoutine(output, entry) && forEntries(descent(subject, entry, '[name]'), '!step.isOwnName'),
  );
  const last = switchNames(
    props.map(([name, slot]) => [name, editProperty(subject, name, slot)]),
    entry && forEntries(edit(subject, entry, 'editProperty', 'true')),
  );
  const mayReshape = !!entry || props.some(([, slot]) => isOptional(slot));
  const narrow = mayReshape
    ? `pass.reshapes ? ${output.use('copyToReshape')}(target) : { ...target }`
    : '{ ...target }';
  const copy = isOpenRecord(layout) ? `${output.use('copyWide')}(target) ?? (${narrow})` : narrow;
  const unspread = (layout.computed ?? []).map(
    (name) => ` || (pass.isCopying && ${output.use('isUnlisted')}(target, ${literal(name)}))`,
  );
  const miss = `!target || !${hasPlainPrototype(subject, 'target')}${unspread.join('')}`;
  return writeWithin(subject, miss, copy, byStep(inner, last));
}

/** Whether all members of a merged union say the same of a property, so that a write can't leave them all. */
function isAgreed(layout: Layout, name: string): boolean {
  return layout.oneOf?.every((choice) => childOf(choice, name) === childOf(layout, name)) ?? true;
}

function writeArray(subject: Subject): Lines {
  const { output, layout } = subject;
  const [inner, last] = layout.props ? writePositions(subject) : writeElements(subject);
  const key = keyArgument(layout);
  const isMisled = inner && `if (!${call(output.use('leadsTo'), 'pass', 'target', 'step', key)}) return;\n`;
  const statements = byStep(inner && isMisled + inner, last);
  return writeWithin(subject, `!${output.use('isArray')}(target)`, 'target.slice()', statements);
}

function keyArgument({ key }: Layout): string | false {
  return (
    key !== undefined &&
    (typeof key === 'string' ? literal(key) : `[${(key as string[]).map(literal).join(', ')}]`)
  );
}

function writeElements(subject: Subject): [inner: string | undefined, last: string | undefined] {
  const { key, rest } = subject.layout;
  const inner = descent(subject, rest!, '[step.index]');
  // An element with tags that changes its key takes over from whichever had that key.
  const keyNames = key !== undefined && holdsTags(rest!) ? keyPaths(key).map(([name]) => name) : [];
  const rekeys = keyNames.map((name) => `if (next.name === ${literal(name)}) return;\n`);
  return [inner && rekeys.join('') + inner, edit(subject, rest!, 'editArray', keyArgument(subject.layout))];
}

function writePositions(subject: Subject): [inner: string, last: string] {
  const positions = Object.entries(subject.layout.props!);
  const last = switchNames(positions.map(([index, slot]) => [index, edit(subject, slot, 'editArray')]));
  return [
    switchNames(positions.map(([index, slot]) => [index, descent(subject, slot, `[${index}]`)])),
    last && `if (pass.details.op !== 'replace') return;\n${last}`,
  ];
}
