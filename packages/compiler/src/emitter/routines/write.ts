// The shortcut of `apply` and `patched`: functions that follow a parsed path by direct property access, and replace
// a primitive that the type allows there. They decline whatever needs more thought, which the runtime then gives it.
import { childOf } from '../../../../runtime/src/for-compiler.js';
import type { Layout, Slot } from '../layout/layout.js';
import type { Output } from '../output/output.js';
import { block, call, type Lines, literal, member } from '../code/syntax.js';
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

/** A child, as `target` and as `original` reach it. */
type Child = (object: string) => string;

/** How the two sorts of function differ. */
interface Style {
  verb: 'write' | 'rewrite';
  /** The parameters ahead of `step` and `value`. */
  objects: string[];
  descend(routine: string, child: Child): string;
  /** Ends the function by replacing the child, if `test` holds and the child is there. */
  replace(test: string, child: Child): string;
}

const IN_PLACE: Style = {
  verb: 'write',
  objects: ['target'],
  descend: (routine, child) => `return ${routine}(${child('target')}, step.next, value);`,
  replace: (test, child) =>
    `if (${test} && (old = ${child('target')}) !== undefined) ${child('target')} = value; return old;`,
};

const COPYING: Style = {
  verb: 'rewrite',
  objects: ['target', 'original'],
  descend: (routine, child) =>
    `return (${child('copy')} = ${routine}(${child('target')}, ${child('original')}, step.next, value)) && copy;`,
  replace: (test, child) =>
    `if (${test} && ${child('target')} !== undefined) { ${child('copy')} = value; return copy; } return;`,
};

/** The name of a `Writer` or, if it `copies`, a `Rewriter` for a position. Some positions have none. */
export function writeRoutine(output: Output, slot: Slot, copies: boolean): string | undefined {
  return routineOf(output, slot, copies ? COPYING : IN_PLACE);
}

function routineOf(output: Output, slot: Slot, style: Style): string | undefined {
  const plan = planOf(slot);
  if (slot.ignore || slot.readonly) return undefined;
  if (plan === 'any') return output.use(`${style.verb}Any`);
  if (plan !== 'cases' && plan !== 'either' && plan !== 'object' && plan !== 'array' && plan !== 'tuple')
    return undefined;
  const { instance, oneOf } = slot.forms![0];
  if ((plan === 'object' && instance) || (plan !== 'object' && plan !== 'either' && oneOf)) return undefined;
  const body = plan === 'cases' ? writeVariant : plan === 'either' ? writeEither : writeChildren;
  return routineFor(output, style.verb, slot, (subject) => [
    [...style.objects, 'step', 'value'],
    [body(subject, style)],
  ]);
}

function delegate({ output }: Subject, slot: Slot, style: Style): string {
  const routine = routineOf(output, slot, style);
  return routine ? call(routine, ...style.objects, 'step', 'value') : 'undefined';
}

function writeVariant(subject: Subject, style: Style): Lines {
  const { layout } = subject;
  return [
    `if (!target || step.name === ${literal(layout.by)}) return;`,
    switchVariants(layout, 'target', (variant) => `return ${delegate(subject, variant, style)};`),
  ];
}

function writeEither(subject: Subject, style: Style): Lines {
  const [array, object] = subject.slot.forms!.map((form) => delegate(subject, slotFor(form), style));
  return `return ${subject.output.use('isArray')}(target) ? ${array} : ${object};`;
}

function writeChildren(subject: Subject, style: Style): Lines {
  const { output, layout } = subject;
  const props = Object.entries(layout.props ?? {}).filter(
    ([name, slot]) => !isInheritable(name, slot) && isAgreed(layout, name),
  );
  const [inner, leaves] = [descent, replacement].map((statementFor) =>
    props.flatMap(([name, slot]) => {
      const statement = statementFor(output, slot, style, (object) => member(object, name));
      return statement ? `case ${literal(name)}: ${statement}` : [];
    }),
  );
  return [
    // A module that is loaded as a script would ignore a write to a frozen object.
    style === IN_PLACE && "'use strict';",
    layout.array
      ? `if (!${output.use('isArray')}(target)) return;`
      : `if (!target || !${hasPlainPrototype(subject, 'target')}) return;`,
    style === IN_PLACE ? 'let old;' : `const copy = target === original ? ${shallowCopy(subject)} : target;`,
    inner.length > 0 && block('if (step.next) switch (step.name)', inner),
    leaves.length > 0 && block('if (!step.next) switch (step.name)', leaves),
    writeEntries(subject, style),
  ];
}

function shallowCopy({ output, layout }: Subject): string {
  if (layout.array) return 'target.slice()';
  return isOpenRecord(layout) ? `(${output.use('copyWide')}(target) ?? { ...target })` : '{ ...target }';
}

/** Whether all members of a merged union say the same of a property, so that a write can't leave them all. */
function isAgreed(layout: Layout, name: string): boolean {
  return layout.oneOf?.every((choice) => childOf(choice, name) === childOf(layout, name)) ?? true;
}

function writeEntries(subject: Subject, style: Style): Lines {
  const { output, layout } = subject;
  const entry = entrySlotOf(layout);
  if (!entry || layout.oneOf) return undefined;
  const child: Child = (object) => `${object}[${layout.array ? 'step.index' : 'step.name'}]`;
  const misses = layout.array
    ? ['step.index < 0']
    : [`!${output.use('hasOwn')}(target, step.name)`, ...nonEntryTests(subject, 'step.name')];
  return [
    `if (${misses.join(' || ')}) return;`,
    `if (step.next) ${descent(output, entry, style, child) ?? 'return;'}`,
    replacement(output, entry, style, child),
  ];
}

function descent(output: Output, slot: Slot, style: Style, child: Child): string | undefined {
  const routine = routineOf(output, slot, style);
  return routine && style.descend(routine, child);
}

function replacement(output: Output, slot: Slot, style: Style, child: Child): string | undefined {
  if (slot.ignore || slot.readonly || slot.rules || slot.forms?.some(({ guarded }) => guarded))
    return undefined;
  const tests = primitiveTests(output, slot);
  return tests.length
    ? style.replace(tests.length > 1 ? `(${tests.join(' || ')})` : tests[0], child)
    : undefined;
}

/** The tests for the primitives that a position allows. */
function primitiveTests(output: Output, slot: Slot): string[] {
  const { any, objectsOnly, types = [], literals = [], pattern } = slot;
  const allowed =
    any && !objectsOnly
      ? ['string', 'number', 'boolean', 'null']
      : types.filter((type) => type !== 'undefined');
  return [
    ...allowed.map((type) => (type === 'null' ? 'value === null' : `typeof value === '${type}'`)),
    ...literals.map((value) => `value === ${literal(value)}`),
    ...(pattern ? [`(typeof value === 'string' && ${output.pattern(pattern)}.test(value))`] : []),
  ];
}
