// How `readonly` and `ignore` hold when a patch writes above them: what stood there is held against what stands there.
import type { Fields } from '../../patch/types.js';
import { segmentOf } from '../../schema/key-text.js';
import { childOf, type Form, formOf, type Schema } from '../../schema/schema.js';
import { put } from '../../values/fields.js';
import { addPair, type Pairs } from '../../values/graph.js';
import { descriptorOf, propertyOf } from '../../values/properties.js';
import { equalWith, fieldOf, namesOf } from '../../walks/same.js';
import { containerOf } from '../containers/container-of.js';
import { quote, refuse } from '../failures.js';
import type { Counterpart } from '../run.js';
import { formerElements, groupByKey, type History, historyOf } from './history.js';
import { isDeclared, isKeyed } from './notes.js';

/** The state of holding values against those that they replace. */
export interface Inquiry {
  history: History;
  seen: Pairs;
  /** Gathers the steps that put ignored fields back, if they are to be, by how far below a note each was found. */
  keeps?: (() => void)[][];
  depth: number;
  /** Counts the work on an element that is looked at more than once. */
  charge?(schema: Schema | undefined, value: unknown): void;
}

/** Refuses to replace `before` by `after`, outside a patch, if a readonly field would change. */
export function protectValue(schema: Schema | undefined, before: unknown, after: unknown): void {
  protect({ history: historyOf([]), seen: new Map(), depth: 0 }, before, schema, after, schema);
}

/** Refuses `after` in the place of `before` if a readonly field differs, and gathers the ignored ones. */
export function protect(
  inquiry: Inquiry,
  before: unknown,
  schema: Schema | undefined,
  after: unknown,
  afterSchema: Schema | undefined,
): void {
  const form = formOf(schema, before);
  // Whatever has happened inside an object that stays has notes of its own.
  if (!form?.guarded || before === after || !addPair(inquiry.seen, before as object, after as object, form))
    return;
  let afterForm = formOf(afterSchema, after);
  if (afterForm?.kind !== form.kind || afterForm?.array !== form.array) afterForm = undefined;
  if (isKeyed(form)) return afterForm && protectKeyed(inquiry, before as [], form, after as [], afterForm);
  for (const counterpart of counterpartsOf(inquiry, before as object, afterForm && (after as object), form)) {
    protectChild(inquiry, counterpart, form, afterForm);
  }
}

function protectChild(
  inquiry: Inquiry,
  [name, old, next, keep]: Counterpart,
  form: Form,
  afterForm?: Form,
): void {
  const child = childOf(form, name);
  const afterChild = afterForm && childOf(afterForm, name);
  if (child?.ignore) {
    if (afterChild?.ignore && inquiry.keeps) (inquiry.keeps[inquiry.depth] ??= []).push(keep);
  } else if (
    child?.readonly &&
    !(equalWith(child, old, next) && (afterChild?.readonly || old === undefined))
  ) {
    refuse('READONLY', `it would change ${quote(isDeclared(form, name) ? name : '*')}, which is readonly`);
  } else if (next !== undefined || isDeclared(form, name)) {
    // An entry of a collection may go as a whole.
    protect(below(inquiry), old, child, next, afterChild);
  }
}

function below(inquiry: Inquiry): Inquiry {
  return { ...inquiry, depth: inquiry.depth + 1 };
}

function protectKeyed(
  inquiry: Inquiry,
  before: unknown[],
  form: Form,
  after: unknown[],
  afterForm: Form,
): void {
  const former = formerElements(inquiry.history, before, form);
  const groups = groupByKey(after, form);
  if (form.rest?.readonly) refuseOtherElements(before, after, form);
  for (const [key, elements] of groups) {
    const origins = former.get(key) ?? [];
    protectGroup(
      below(inquiry),
      origins,
      key === undefined ? elements.slice(0, origins.length) : elements,
      form,
      afterForm,
    );
  }
}

function refuseOtherElements(before: unknown[], after: unknown[], { rest }: Form): void {
  const isSame =
    before.length === after.length && before.every((old, index) => equalWith(rest, old, after[index]));
  if (!isSame) refuse('READONLY', 'it would change "*", which is readonly');
}

/** Holds the elements that have one key against those that had it, in order. Any more must agree with `first`. */
export function protectGroup(
  inquiry: Inquiry,
  origins: unknown[],
  elements: unknown[],
  { rest }: Form,
  afterForm: Form,
  first = origins[0] ?? elements[0],
): void {
  elements.forEach((element, position) => {
    if (position < origins.length) return protect(inquiry, origins[position], rest, element, afterForm.rest);
    if (element !== first) inquiry.charge?.(rest, first);
    protect({ ...inquiry, keeps: undefined }, first, rest, element, afterForm.rest);
  });
}

/** The children of two objects, paired. Those of `before` are as they were before the patch. */
export function counterpartsOf(
  { history }: Pick<Inquiry, 'history'>,
  before: object,
  after: object | undefined,
  form: Form,
): Counterpart[] {
  const stories = history.stories.get(before) ?? [];
  const origins = new Map(
    Array.from(stories, ([name, story]) => [
      story.last.identity === undefined ? name : segmentOf(name),
      story.origins[0],
    ]),
  );
  const pairs = form.array
    ? pairPositions(before as unknown[], (after ?? []) as unknown[])
    : pairChildren(before, after, form);
  return pairs.map(([name, now, next, keep]) => {
    const identity = form.array && !isDeclared(form, name) ? now : name;
    const old = origins.has(identity) ? origins.get(identity) : now;
    return [
      name,
      old,
      next,
      () => (form.kind ? old !== undefined && keep() : restore(after as Fields, name, old)),
    ];
  });
}

function pairChildren(before: object, after: object | undefined, form: Form): Counterpart[] {
  const container = containerOf(form, before);
  if (!container) return [];
  return (
    container.counterparts?.(before, after, form) ??
    pairFields(before as Fields, (after ?? {}) as Fields, form)
  );
}

function pairFields(before: Fields, after: Fields, form: Form): Counterpart[] {
  // No ignored field is carried into a value object, which others may hold too.
  const isWhole = form.natureOf?.(after)?.same;
  return [...new Set([...Object.keys(form.props ?? {}), ...namesOf(form, before, after)])]
    .filter((name) => !(isWhole && childOf(form, name)?.ignore))
    .map((name) => {
      const old = fieldOf(form, before, name);
      return [name, old, fieldOf(form, after, name), () => put(after, name, old)];
    });
}

function pairPositions(before: unknown[], after: unknown[]): Counterpart[] {
  const length = Math.max(before.length, after.length);
  return Array.from({ length }, (_, index) => [`${index}`, before[index], after[index], undefined as never]);
}

function restore(object: Fields, name: string, value: unknown): void {
  if (Object.is(propertyOf(object, name), value)) return;
  if (name !== '__proto__' && descriptorOf(object, name).set) object[name] = value;
  else if (value === undefined) Reflect.deleteProperty(object, name);
  else put(object, name, value);
}
