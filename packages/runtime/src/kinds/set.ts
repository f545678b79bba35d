import { collectionContainer } from './collection-container.js';
import { nameFirstSegment, nest, nestUnder } from '../diff/steps.js';
import { copy } from '../walks/copy.js';
import type { Kind } from '../schema/schema.js';
import type { Operation } from '../patch/types.js';
import { tagOf } from '../values/tag.js';
import { entrySchemaOf, noteNamedKey, pairKeys, textOf } from './entries.js';
import { isLookalike } from './lookalikes.js';

/** Sets, member by member. */
export const setKind: Kind<Set<unknown>> = {
  name: 'Set',
  is: (value) => value instanceof Set || tagOf(value) === 'Set',
  isLookalike: (value) => isLookalike(value, Set, 'size'),
  same(a, b, form, depth) {
    if (a.size !== b.size && !form.guarded) return false;
    const { removed, added } = pairKeys(a, b, form, depth);
    return !removed.length && !added.length;
  },
  create: () => new Set(),
  fill(result, set, form, depth, how) {
    for (const member of set) {
      const copied = copy(entrySchemaOf(form, member), member, depth, how);
      if (copied !== undefined || member === undefined) result.add(copied);
    }
  },
  diff(a, b, ops, at, form, depth) {
    const first = ops.length;
    const { removed, added } = pairKeys(a, b, form, depth);
    const push = (operation: Operation, member: unknown): void => {
      const start = ops.push(operation) - 1;
      noteNamedKey(member, depth);
      nestUnder(ops, start, textOf(form, member));
      nameFirstSegment(ops, start, { at: 0, is: copy(form.rest, member, depth) });
    };
    for (const member of removed)
      push({ op: 'remove', path: '', old: copy(form.rest, member, depth) }, member);
    for (const member of added) push({ op: 'add', path: '', value: copy(form.rest, member, depth) }, member);
    nest(ops, first, at);
  },
  container: collectionContainer,
};
