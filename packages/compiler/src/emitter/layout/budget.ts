// Decides which forms get straight-line code. The rest are tables: the runtime walks them by their schemas, which
// gives the same answers, for a small part of the bytes.
import type { Form } from '../../../../runtime/src/for-compiler.js';
import { innerFormsOf, type Layout, type Slot, slotsOf, variantsOf } from './layout.js';

// Costs are counted in primitive properties. The code of all five routines takes about 12 gzipped bytes for each.
/** What the code and the tables of one type may cost together. A GitHub pull request just fits. */
const ALLOWANCE = 2850;
/** What is left for code, however large the tables are. */
const LEAST_BUDGET = 100;
/** What every form takes from the allowance, as a share of what its code would. */
const TABLE_SHARE = 1 / 8;
const FORM_COST = 20;
/** A property that holds an object needs a call in each routine, and a function to call. */
const OBJECT_COST = 3;

/** Where the budget is short, a form must be expected this often in a value to get any of it. */
const LEAST_FREQUENCY = 1 / 50;
/** Past this many optional properties, it is quicker to look up those that a value has than to read them all. */
const MAX_OPTIONAL = 128;
/** How many of its optional properties an object is taken to have, unless that is more than half of them. */
const USUAL_OPTIONAL = 8;
const USUAL_LENGTH = 2;

/** Sets `isTable` on the forms whose code would cost more than it gains for each of some types. */
export function markTables(roots: Slot[]): void {
  const forms = new Set<Layout>();
  const coded = new Set<Layout>();
  for (const root of new Set(roots)) {
    const reached = reachedFrom(root.forms ?? [], innerFormsOf);
    for (const form of reached) forms.add(form);
    for (const form of chooseCoded(root, reached)) coded.add(form);
  }
  for (const form of forms) if (!coded.has(form) && ownCostOf(form) > 0) form.isTable = true;
}

function chooseCoded(root: Slot, forms: Layout[]): Iterable<Layout> {
  const budget = Math.max(ALLOWANCE - costOf(forms) * TABLE_SHARE, LEAST_BUDGET);
  const narrow = forms.filter((form) => !isSparse(form));
  return costOf(narrow) <= budget ? narrow : mostFrequent(root, budget);
}

/** Spends a budget from the root downwards, on the forms that a value is expected to hold most often. */
function mostFrequent(root: Slot, budget: number): Set<Layout> {
  const coded = new Set<Layout>();
  const judged = new Set<Layout>();
  const frequencies = new Map<Layout, number>(root.forms?.map((form) => [form, 1]));
  while (frequencies.size > 0) {
    const [form, frequency] = [...frequencies].reduce((best, next) => (next[1] > best[1] ? next : best));
    if (frequency < LEAST_FREQUENCY) break;
    frequencies.delete(form);
    judged.add(form);

    // A union is coded with all its members or not at all, since nothing tells which of them are common.
    const members = reachedFrom([form], membersOf).filter((one) => !coded.has(one) && !isSparse(one));
    const cost = costOf(members);
    if (cost > budget || isSparse(form)) continue;
    budget -= cost;
    for (const member of members) coded.add(member);
    for (const [child, share] of childrenOf(form)) {
      if (!judged.has(child)) frequencies.set(child, (frequencies.get(child) ?? 0) + frequency * share);
    }
  }
  return coded;
}

/** The forms directly inside an object, each with how many of it the object is expected to hold. */
function childrenOf(form: Form): [child: Layout, share: number][] {
  const variants = [...variantsOf(form).keys()];
  if (variants.length > 0) {
    return variants.flatMap(childrenOf).map(([child, share]) => [child, share / variants.length]);
  }
  const presence = Math.min(USUAL_OPTIONAL / optionalCount(form), 1 / 2);
  return slotsOf(form).flatMap(([segment, slot]) => {
    const share = (segment === '*' ? USUAL_LENGTH : isOptional(slot) ? presence : 1) * objectShare(slot);
    return formsAt(slot).map((child): [Layout, number] => [child, share]);
  });
}

/** An object that a primitive may stand for, as an id does for a record, is seldom there in full. */
function objectShare({ types = [] }: Slot): number {
  if (types.some((type) => type !== 'null' && type !== 'undefined')) return 1 / 8;
  return types.includes('null') ? 1 / 2 : 1;
}

function costOf(forms: Form[]): number {
  return forms.reduce((sum, form) => sum + ownCostOf(form), 0);
}

/** A built-in class with nothing inside has its code in the runtime. */
function ownCostOf(form: Form): number {
  const slots = slotsOf(form).reduce((sum, [, slot]) => sum + (slot.forms ? OBJECT_COST : 1), 0);
  const size = slots + (form.cases?.length ?? 0);
  return size && size + FORM_COST;
}

function isSparse(form: Form): boolean {
  return optionalCount(form) > MAX_OPTIONAL;
}

function optionalCount({ props = {} }: Form): number {
  return Object.values(props).filter(isOptional).length;
}

function isOptional({ types }: Slot): boolean {
  return !!types?.includes('undefined');
}

function reachedFrom(roots: Layout[], next: (form: Form) => Layout[]): Layout[] {
  const reached = new Set(roots);
  for (const form of reached) for (const other of next(form)) reached.add(other);
  return [...reached];
}

function membersOf(form: Form): Layout[] {
  return [...variantsOf(form).keys(), ...(form.oneOf ?? [])];
}

function formsAt({ ignore, forms = [] }: Slot): Layout[] {
  return ignore ? [] : forms;
}
