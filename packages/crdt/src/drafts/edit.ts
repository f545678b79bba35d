import { isPlainObject } from '../content/content.js';
import type { OpenTransaction } from '../document/open-transaction.js';
import { blankConvergent } from '../values/from-nodes.js';
import { badArgument, draftExpired } from '../errors/errors.js';
import { Whole } from '../content/whole.js';
import type { Child } from '../nodes/child.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import type { ListNode } from '../nodes/list-node.js';
import { isConvergent, Node } from '../nodes/node.js';
import type { SetNode } from '../nodes/set-node.js';
import type { Lease } from '../types/convergent.js';
import { draftOf } from './draft.js';
import { ListDraft } from './list-draft.js';
import { MapDraft } from './map-draft.js';
import { ObjectDraft } from './object-draft.js';
import { Plan } from './plan.js';
import { SetDraft } from './set-draft.js';

/**
 * One call of `replica.edit`. Drafts of plain data only note what is done to them, so that they behave as plain data
 * does, and their net change is performed at the end. Drafts of the convergent types write to the transaction at once.
 */
export class Edit implements Lease {
  /** Whether a draft of an object or array was written to, even with what it already held. */
  isWritten = false;
  /** Whether something was handed out that can change without setting `isWritten`. */
  #isUnwatched = false;

  constructor(public transaction: OpenTransaction | undefined) {}

  run(change: (draft: unknown) => unknown): void {
    const transaction = this.transaction!;
    const { top } = transaction.document;
    try {
      const draft = this.open(top.child!);
      const result = change(draft);
      if (result instanceof Promise) {
        // The rest of the function will fail on its expired draft, for the reason given here.
        result.catch(() => {});
        throw badArgument("an edit can't be async: await first, then edit");
      }
      const isReturned = !this.isWritten && isRebuilt(result, draft);
      if (this.isWritten || this.#isUnwatched) {
        const plan = new Plan(transaction);
        plan.assign(top.owner, top.name, draft);
        plan.perform();
      }
      if (isReturned && !transaction.ops.length) {
        throw badArgument("an edit changes its draft: a new value that it returns isn't used");
      }
    } finally {
      this.transaction = undefined;
    }
  }

  /** A mutable stand-in for `child`. */
  open(child: Child): unknown {
    if (child instanceof Node && isConvergent(child.kind))
      return blankConvergent(child.kind).bind(child, this);
    if (child instanceof Node && child.kind === 'object')
      return new ObjectDraft(child as FieldsNode, this).proxy;
    this.#isUnwatched = true;
    if (!(child instanceof Node)) return child instanceof Whole ? child.copy() : child;
    switch (child.kind) {
      case 'list':
        return new ListDraft(child as ListNode, this).proxy;
      case 'map':
        return new MapDraft(child as FieldsNode, this).proxy;
      case 'set':
        return new SetDraft(child as SetNode, this).proxy;
      default:
        return child.assemble((element) => this.open(element));
    }
  }

  checkOpen(): void {
    if (!this.transaction) throw draftExpired();
  }
}

/** Whether `result` looks like a new version of the whole value, as `{ ...draft, name }` does. */
function isRebuilt(result: unknown, draft: unknown): boolean {
  if (typeof result !== 'object' || result === draft || draftOf(result)) return false;
  if (Array.isArray(result)) return Array.isArray(draft);
  return isPlainObject(result) && isPlainObject(draft) && Object.keys(draft).every((name) => name in result);
}
