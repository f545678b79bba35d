// What a schema says of a user's value.
import { misfitOf, copyWhole, type Copying, type Form, type Schema } from '../../../runtime/src/for-crdt.js';
import * as described from '../../../runtime/src/for-crdt.js';
import { isPlainObject } from '../content/content.js';

export type { Form, Schema };

/**
 * The form of a value. In a union without a discriminant that is the first member that the value fits, where the
 * engines use all members merged: held to one member, concurrent writes can't add up to a mixture of two.
 */
export function formOf(schema: Schema | undefined, value: unknown): Form | undefined {
  const form = described.formOf(schema, value);
  if (!form?.oneOf) return form;
  const member = form.oneOf.find((each) => fits(value, each, form));
  return member ? formOf({ forms: [member] }, value) : form;
}

/** The schema of a property, entry or element. `length` is that of a tuple, whose last elements count from its end. */
export function childOf(form: Form | undefined, name: string | number, length = 0): Schema | undefined {
  if (!form?.tail || Object.hasOwn(form.props ?? {}, name)) return form && described.childOf(form, name);
  return form.tail[Math.max(0, form.tail.length - (length - Number(name)))];
}

/** Whether an array's positions have meanings, so that it merges position by position. */
export function isTuple(form: Form | undefined): boolean {
  return form?.props !== undefined;
}

/** Whether `value` is the `member` of a `union`. Fields that no member has, which a later version added, don't count. */
export function fits(value: unknown, member: Form, union: Form): boolean {
  const isDeclared = ([name]: [string, unknown]): boolean => described.childOf(union, name) !== undefined;
  const known = isPlainObject(value) ? Object.fromEntries(Object.entries(value).filter(isDeclared)) : value;
  return !misfitOf(known, { forms: [member] });
}

const KEEPING_UNDECLARED: Copying = { undeclared: (value) => value };

/** `value`, or a copy of it if it may hold ignored fields. */
export function withoutIgnored(value: unknown, schema: Schema | undefined): unknown {
  return described.formOf(schema, value)?.guarded ? copyWhole(schema, value, KEEPING_UNDECLARED) : value;
}
