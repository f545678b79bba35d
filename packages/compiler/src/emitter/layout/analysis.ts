import { escapeSegment, type Form } from '../../../../runtime/src/for-compiler.js';
import type { DynamicUse } from '../../contract/request.js';
import { type PlacedTag, takesEffect } from '../../shapes/placed-tags.js';
import { advance } from '../../shapes/pointers.js';
import { innerFormsOf, isDynamic, type Slot, slotsOf, successorsOf, variantsOf } from './layout.js';

/** For each form that `roots` lead to, the forms that lead directly to it. */
function predecessorsOf(roots: Form[], nextOf: (form: Form) => Form[]): Map<Form, Form[]> {
  const predecessors = new Map<Form, Form[]>(roots.map((root) => [root, []]));
  for (const form of predecessors.keys()) {
    for (const next of nextOf(form)) {
      if (!predecessors.has(next)) predecessors.set(next, []);
      predecessors.get(next)!.push(form);
    }
  }
  return predecessors;
}

/** Sets `guarded` on each form that has something ignored or readonly inside. */
export function markGuarded(roots: Form[]): void {
  const predecessors = predecessorsOf(roots, successorsOf);
  const hasTags = (form: Form): boolean => slotsOf(form).some(([, slot]) => slot.ignore || slot.readonly);
  const guarded = new Set([...predecessors.keys()].filter(hasTags));
  for (const form of guarded) {
    form.guarded = true;
    for (const outer of predecessors.get(form)!) guarded.add(outer);
  }
}

/** The forms whose values can't nest without end. Their routines needn't count the depth or look for cycles. */
export function boundedForms(roots: Form[]): Set<Form> {
  const predecessors = predecessorsOf(roots, innerFormsOf);
  const unsettled = new Map<Form, number>();
  const bounded = new Set<Form>();
  for (const form of predecessors.keys()) {
    const isOpen = !!form.fields || slotsOf(form).some(([, slot]) => isDynamic(slot));
    unsettled.set(form, isOpen ? Infinity : innerFormsOf(form).length);
    if (unsettled.get(form) === 0) bounded.add(form);
  }
  for (const form of bounded) {
    for (const outer of predecessors.get(form)!) {
      unsettled.set(outer, unsettled.get(outer)! - 1);
      if (unsettled.get(outer) === 0) bounded.add(outer);
    }
  }
  return bounded;
}

/** The positions that need the dynamic engine, each at the shortest path to it. */
export function dynamicUses(root: Slot): DynamicUse[] {
  const uses = new Map<string, DynamicUse>();
  const paths = new Map<Form, string>();
  const visit = (slot: Slot, path: string): void => {
    const lostTag = lostTagAt(slot, path);
    if (isDynamic(slot))
      uses.set(path, {
        path: slot.any ? path : `${path}/cause`,
        reason: slot.reason ?? 'the cause of an Error',
        ...(lostTag && { lostTag }),
      });
    for (const form of slot.ignore ? [] : (slot.forms ?? []))
      if (!form.fields && !paths.has(form)) paths.set(form, path);
  };
  visit(root, '');
  for (const [form, path] of paths) {
    for (const variant of variantsOf(form).keys()) if (!paths.has(variant)) paths.set(variant, path);
    for (const [segment, slot] of slotsOf(form)) visit(slot, `${path}/${segment}`);
  }
  return [...uses.values()];
}

/** The first tag inside a dynamic position that none of the rules there stands in for. */
function lostTagAt({ unseenTags = [], rules = [], readonly }: Slot, at: string): PlacedTag | undefined {
  const isLost = ({ tag, path }: PlacedTag): boolean => {
    const pointers = rules
      .filter((rule) => rule.flag === tag || rule.flag === 'ignore' || tag in rule)
      .map(({ segments }) => segments.map((segment) => `/${escapeSegment(segment)}`).join(''));
    const isCovered = advance(pointers, path).includes('') || (readonly && tag === 'readonly');
    return !isCovered && takesEffect({ tag, path: at + path });
  };
  const lost = unseenTags.find(isLost);
  return lost && { tag: lost.tag, path: at + lost.path };
}
