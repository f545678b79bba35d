import { misfitOf, copyWhole, type Copying, type Form, type Schema } from '../../../runtime/src/for-crdt.js';
import * as described from '../../../runtime/src/for-crdt.js';
import type { Model } from '../../../runtime/src/index.js';
import { badArgument } from '../errors.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';

export type { Form, Schema };

/** The schema of a replica's value, or `undefined` if there are neither tags nor a type. */
export function rootSchemaOf<T>(model: Model<T> | undefined): Schema | undefined {
  if (model === undefined) return undefined;
  if (typeof model?.apply !== 'function' || typeof model.diff !== 'function') {
    throw badArgument('the option "model" takes what model() gave');
  }
  return described.schemaOf(model);
}

/**
 * The form of a value. In a union without a discriminant that is the first member that the value fits, where the
 * engines use all members merged: held to one member, concurrent writes can't add up to a mixture of two.
 */
export function formOf(schema: Schema | undefined, value: unknown): Form | undefined {
  const form = described.formOf(schema, value);
  if (!form?.oneOf) return form;
  const member = form.oneOf.find((each) => fits(value, each));
  return member ? formOf({ forms: [member] }, value) : form;
}

/** The schema of a property, entry or element. `length` is that of a tuple, whose last elements count from its end. */
export function childOf(form: Form | undefined, name: string | number, length = 0): Schema | undefined {
  if (!form?.tail || Object.hasOwn(form.props ?? {}, name)) return form && described.childOf(form, name);
  return form.tail[Math.max(0, form.tail.length - (length - Number(name)))];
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

/** Whether an array's positions have meanings, so that it merges position by position. */
export function isTuple(form: Form | undefined): boolean {
  return form?.props !== undefined;
}

/** Whether `value` is the same member of its union as `node`, which can then be changed into it. */
export function keepsForm(node: Node, value: object): boolean {
  if (!node.schema) return true;
  if (!hasOneForm(node)) return false;
  const form = described.formOf(node.schema, value);
  return form?.oneOf ? fits(value, node.form!) : form === node.form;
}

/** Whether `node` is one member of its union, so that a write inside it can be judged alone. */
export function hasOneForm({ form }: Node): boolean {
  return form !== undefined && !form.oneOf;
}

/** Whether the type or a rule names the entry. Any other belongs to a collection, and may come and go. */
export function isDeclared({ owner, name }: Entry): boolean {
  return owner.kind === 'root' || (owner.kind === 'object' && Object.hasOwn(owner.form?.props ?? {}, name));
}

function fits(value: unknown, form: Form): boolean {
  return !misfitOf(value, { forms: [form] });
}

const KEEPING_UNDECLARED: Copying = { undeclared: (value) => value };

/** `value`, or a copy of it if it may hold ignored fields. */
export function withoutIgnored(value: unknown, schema: Schema | undefined): unknown {
  return described.formOf(schema, value)?.guarded ? copyWhole(schema, value, KEEPING_UNDECLARED) : value;
}
