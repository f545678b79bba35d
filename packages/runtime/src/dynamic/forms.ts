// The forms of objects that have no type.
import { errorKind } from '../kinds/error.js';
import { opaqueKind } from '../kinds/simple.js';
import { kindTagged } from '../kinds/table.js';
import { exposesMember } from '../natures/exposure.js';
import { privateFieldsOf } from '../natures/privates.js';
import { natureFinder } from '../natures/table.js';
import type { Form, Nature, Schema } from '../schema/schema.js';
import { isPlain } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { hasHooks } from '../values/hooks.js';
import { tagOf } from '../values/tag.js';

/** Finds out what an object is by looking at it. */
export class Forms {
  readonly natureOf: (value: object) => Nature | undefined;
  /** The form of any `Error`. Its cause, and what its subclass adds, can be anything. */
  readonly error: Form;
  private readonly inner: Schema;
  private readonly array: Form;
  /** Documents have this form too, so that one can be compared with plain data. */
  private readonly plain: Form;
  private readonly instance: Form;
  private readonly byTag = new Map<string, Form | undefined>();
  private readonly privateClasses = new WeakMap<object, boolean>();

  /** `inner` is the schema of whatever an object holds. */
  constructor(inner: Schema) {
    this.inner = inner;
    this.natureOf = natureFinder(inner);
    this.error = { kind: errorKind, instance: true, fields: { rest: inner } };
    this.array = { array: true, rest: inner };
    this.plain = { rest: inner, symbols: inner, natureOf: this.natureOf, exposes: exposesMember };
    this.instance = { ...this.plain, instance: true };
  }

  formOf(value: object): Form {
    if (Array.isArray(value)) return this.array;
    const tag = value instanceof Map ? 'Map' : value instanceof Set ? 'Set' : tagOf(value);
    // A literal that calls itself a Map, and has its methods, is one.
    if (isPlain(value))
      return /^(Map|Set)$/.test(tag) && 'forEach' in value ? this.builtin(tag)! : this.plain;
    if (hasHooks(value)) return this.instance;
    const form = errorKind.is(value) ? this.error : this.builtin(tag);
    if (form) return this.addsPrivateFields(value, form) ? this.instance : form;
    const nature = tag === 'Promise' ? undefined : this.natureOf(value);
    if (nature?.isClassless) return this.plain;
    // An unknown tag is a host object, whose state is out of reach, or a class that names itself and has fields.
    const isOpaque = tag === 'Promise' || (tag !== 'Object' && !nature && !Object.keys(value).length);
    return isOpaque
      ? ensure(this.byTag, `opaque ${tag}`, () => ({ kind: opaqueKind(tag), instance: true }))!
      : this.instance;
  }

  private builtin(tag: string): Form | undefined {
    return ensure(this.byTag, tag, () => {
      const kind = kindTagged(tag);
      const form: Form | undefined = kind && { kind, instance: true };
      if (/^(Date|Map|Set|RegExp|URL)/.test(tag) && form) form.fields = this.error.fields;
      if (kind?.container) Object.assign(form!, { rest: this.inner }, tag !== 'Set' && { keys: this.inner });
      return form;
    });
  }

  /** A subclass of a built-in class may hide state of its own. */
  private addsPrivateFields(value: object, { kind }: Form): boolean {
    const hasThem = ensure(
      this.privateClasses,
      Object.getPrototypeOf(value),
      () => privateFieldsOf(value).length > 0,
    );
    return hasThem && !kind!.isLookalike?.(value as never);
  }
}
