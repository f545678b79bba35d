import type { Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import { block, call, type Lines, literal, member, propertyName } from '../code/syntax.js';
import {
  childDepth,
  entrySlotOf,
  forEachEntry,
  hasPlainPrototype,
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

/** The name of a function `(value, depth?) => copy` for a position. */
export function cloneRoutine(output: Output, slot: Slot): string {
  const plan = planOf(slot);
  if (plan === 'primitive') return output.use('copyStray');
  if (plan === 'any') return output.use('cloneAny');
  return routineFor(output, 'clone', slot, (subject) => [['value', subject.depth], [BODIES[plan](subject)]]);
}

const BODIES: Record<Exclude<Plan, 'primitive' | 'any'>, (subject: Subject) => Lines> = {
  object: cloneObject,
  array: cloneArray,
  tuple: cloneTuple,
  cases: cloneVariant,
  either: cloneEither,
  date: cloneDate,
  map: cloneMap,
  guided: (subject) => `return ${guided(subject)};`,
};

/** A position typed as only `null` is often one whose author never saw a value in it. */
function holdsObjects(slot: Slot): boolean {
  const { types = [], literals, pattern } = slot;
  return (
    planOf(slot) !== 'primitive' ||
    (!literals && !pattern && types.every((type) => /null|undefined/.test(type)))
  );
}

/** Replaces a child of the copy by its clone. An absent one stays absent. */
function deepen(subject: Subject, slot: Slot, child: string, presence = child): Lines {
  if (!holdsObjects(slot)) return undefined;
  return `if (${presence}) ${child} = ${call(cloneRoutine(subject.output, slot), child, childDepth(subject, slot))};`;
}

function deepenProps(subject: Subject): Lines {
  return visibleProps(subject.layout).map(([name, slot]) =>
    deepen(subject, slot, member('copy', name), read(subject, 'copy', name, slot)),
  );
}

function guided(subject: Subject): string {
  const { output, slot, depth } = subject;
  return call(walkFor(subject, 'cloneBy'), output.schema(slot), 'value', depth);
}

function unless({ output }: Subject, test: string): string {
  return `if (!${output.use(test)}(value)) return ${output.use('cloneMisfit')}(value);`;
}

function ignoredNames({ layout }: Subject): string[] {
  return Object.entries(layout.props ?? {}).flatMap(([name, slot]) => (slot.ignore ? name : []));
}

/** A spread keeps whatever the type doesn't declare, symbol keys too. No quicker copy can tell that there are none. */
function cloneObject(subject: Subject): Lines {
  const { output, layout } = subject;
  const entry = entrySlotOf(layout);
  const omitted = ignoredNames(subject).map((name, index) => `${propertyName(name)}: _ignored${index || ''}`);
  return [
    unless(subject, 'isRecord'),
    layout.natureOf && `if (${output.use('natureOf')}(value)) return ${guided(subject)};`,
    watchStatement(subject, 'value'),
    isOpenRecord(layout) && cloneWide(subject, entry!),
    `const isLiteral = ${hasPlainPrototype(subject, 'value')};`,
    readInstance(subject),
    omitted.length ? `const { ${omitted.join(', ')}, ...copy } = value;` : 'const copy = { ...value };',
    keepComputed(subject),
    deepenProps(subject),
    entry && holdsObjects(entry) && forEachEntry(subject, 'copy', deepen(subject, entry, 'copy[name]')),
    `return isLiteral ? copy : ${output.use('asInstance')}(copy, value);`,
  ];
}

/** A getter that isn't enumerable is left out by a spread. */
function keepComputed(subject: Subject): Lines {
  const hasOwn = subject.output.use.bind(subject.output, 'hasOwn');
  return visibleProps(subject.layout)
    .filter(([name]) => subject.layout.computed?.includes(name) && !(name in Object.prototype))
    .map(([name]) => {
      const [copy, value] = ['copy', 'value'].map((object) => member(object, name));
      return `if (${copy} === undefined && ${hasOwn()}(value, ${literal(name)})) ${copy} = ${value};`;
    });
}

/** An instance may keep the declared properties where a spread doesn't find them. */
function readInstance(subject: Subject): Lines {
  const names = visibleProps(subject.layout).map(([name]) => literal(name));
  if (subject.layout.natureOf || !names.length) return undefined;
  const snapshot = call(subject.output.use('readable'), 'value', `[${names.join(', ')}]`);
  const methods = visibleProps(subject.layout).flatMap(([name, slot]) =>
    slot.types?.includes('function') ? literal(name) : [],
  );
  if (!methods.length) return `if (!isLiteral) value = ${snapshot};`;
  const isClosed = call(subject.output.use('needsItsClass'), 'value', `[${methods.join(', ')}]`);
  return block('if (!isLiteral)', `if (${isClosed}) return value;`, `value = ${snapshot};`);
}

function cloneWide(subject: Subject, entry: Slot): Lines {
  const { output } = subject;
  const entries = holdsObjects(entry) ? [cloneRoutine(output, entry), childDepth(subject, entry)] : [];
  return [`const wide = ${call(output.use('copyWide'), 'value', ...entries)};`, 'if (wide) return wide;'];
}

function cloneArray(subject: Subject): Lines {
  const element = deepen(subject, subject.layout.rest!, 'copy[index]');
  if (!element) return [unless(subject, 'isArray'), 'return value.slice();'];
  return [
    unless(subject, 'isArray'),
    watchStatement(subject, 'value'),
    'const copy = value.slice();',
    block('for (let index = 0; index < copy.length; index++)', element),
    'return copy;',
  ];
}

function cloneTuple(subject: Subject): Lines {
  return [
    unless(subject, 'isArray'),
    watchStatement(subject, 'value'),
    'const copy = value.slice();',
    ignoredNames(subject).map((index) => `if (${index} in copy) copy[${index}] = undefined;`),
    deepenProps(subject),
    'return copy;',
  ];
}

function delegate({ output }: Subject, slot: Slot): string {
  return call(cloneRoutine(output, slot), 'value', output.isDeep(slot) && 'depth');
}

function cloneVariant(subject: Subject): Lines {
  return [
    unless(subject, 'isRecord'),
    switchVariants(subject.layout, 'value', (variant) => `return ${delegate(subject, variant)};`),
    `return ${subject.output.use('copyStray')}(value);`,
  ];
}

function cloneEither(subject: Subject): Lines {
  const [array, object] = subject.slot.forms!.map((form) => delegate(subject, slotFor(form)));
  return `return ${subject.output.use('isArray')}(value) ? ${array} : ${object};`;
}

function cloneDate(subject: Subject): Lines {
  const { output } = subject;
  return `return ${output.use('isDate')}(value) ? ${output.use('dateKind')}.create(value) : ${guided(subject)};`;
}

function cloneMap(subject: Subject): Lines {
  const { output, layout, depth } = subject;
  const values = holdsObjects(layout.rest!) && [
    depth ? 'depth + 1' : '0',
    cloneRoutine(output, layout.rest!),
  ];
  return [
    `if (!${output.use('isMap')}(value)) return ${guided(subject)};`,
    watchStatement(subject, 'value'),
    `return ${call(output.use('cloneMap'), 'value', ...(values || []))};`,
  ];
}
