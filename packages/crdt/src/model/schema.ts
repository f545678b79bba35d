import * as described from '../../../runtime/src/for-crdt.js';
import type { Model } from '../../../runtime/src/index.js';
import { badArgument } from '../errors/errors.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import { childOf, fits, type Schema } from '../values/forms.js';

/** The schema of a replica's value, or `undefined` if there are neither tags nor a type. */
export function rootSchemaOf<T>(model: Model<T> | undefined): Schema | undefined {
  if (model === undefined) return undefined;
  if (typeof model?.apply !== 'function' || typeof model.diff !== 'function') {
    throw badArgument('the option "model" takes what model() gave');
  }
  return described.schemaOf(model);
}

/** The schema of what `owner` holds at `segment`. */
export function schemaBelow(owner: Node, segment: string | number): Schema | undefined {
  return childOf(owner.form, segment, owner.kind === 'tuple' ? (owner as FieldsNode).entries.size : 0);
}

/** The schema of what `entry` holds. */
export function schemaAt(entry: Entry): Schema | undefined {
  const { owner } = entry;
  return owner.kind === 'list' ? owner.form?.rest : schemaBelow(owner, owner.segmentOf(entry));
}

/** Whether `value` is the same member of its union as `node`, which can then be changed into it. */
export function keepsForm(node: Node, value: object): boolean {
  if (!node.schema) return true;
  if (!hasOneForm(node)) return false;
  const form = described.formOf(node.schema, value);
  return form?.oneOf ? fits(value, node.form!, form) : form === node.form;
}

/** Whether `node` is one member of its union, so that a write inside it can be judged alone. */
export function hasOneForm({ form }: Node): boolean {
  return form !== undefined && !form.oneOf;
}

/** Whether the type or a rule names the entry. Any other belongs to a collection, and may come and go. */
export function isDeclared({ owner, name }: Entry): boolean {
  return owner.kind === 'root' || (owner.kind === 'object' && Object.hasOwn(owner.form?.props ?? {}, name));
}
