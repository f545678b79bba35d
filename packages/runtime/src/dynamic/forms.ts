// The forms of objects that have no type.
import { errorKind } from '../kinds/error.js';
import { opaqueKind } from '../kinds/simple.js';
import { kindTagged } from '../kinds/table.js';
import { isPlatform } from '../natures/classes.js';
import { exposesMember } from '../natures/exposure.js';
import { privateFieldsOf } from '../natures/privates.js';
import { natureFinder } from '../natures/table.js';
import type { Fields } from '../patch/types.js';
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
  /** For an instance whose own fields tell all. */
  private readonly ordinary: Form;
  /** For an instance with hooks or a nature. */
  private readonly special: Form;
  private readonly ordinaryClasses = new WeakSet<object>();
  private readonly byTag = new Map<string, Form | undefined>();
  private readonly privateClasses = new WeakMap<object, boolean>();

  /** `inner` is the schema of whatever an object holds. */
  constructor(inner: Schema) {
    this.inner = inner;
    this.natureOf = natureFinder(inner);
    this.error = { kind: errorKind, instance: true, fields: { rest: inner } };
    this.array = { array: true, rest: inner };
    this.plain = { rest: inner, symbols: inner, natureOf: this.natureOf, exposes: exposesMember };
    this.ordinary = { ...this.plain, natureOf: undefined, instance: true };
    this.special = { ...this.plain, instance: true };
  }

  formOf(value: object): Form {
    if (Array.isArray(value)) return this.array;
    const prototype = Object.getPrototypeOf(value) as object;
    if (prototype === Object.prototype || isPlain(value))
      return isCollection(value) ? this.builtin(tagOf(value))! : this.plain;
    if (hasHooks(value)) return this.special;
    return this.ordinaryClasses.has(prototype) ? this.ordinary : this.formOfInstance(value, prototype);
  }

  private formOfInstance(value: object, prototype: object): Form {
    const tag = value instanceof Map ? 'Map' : value instanceof Set ? 'Set' : tagOf(value);
    const form = this.builtin(tag) ?? (errorKind.is(value) ? this.error : undefined);
    if (form) return this.addsPrivateFields(value, prototype, form) ? this.special : form;
    if (tag === 'Promise') return this.opaque(tag);
    const nature = this.natureOf(value);
    if (nature) return nature.isClassless ? this.plain : this.special;
    // An unknown tag is a host object, whose state is out of reach, or a class that names itself and has fields.
    if (tag !== 'Object') return Object.keys(value).length ? this.ordinary : this.opaque(tag);
    if (!isPlatform(prototype)) this.ordinaryClasses.add(prototype);
    return this.ordinary;
  }

  private opaque(tag: string): Form {
    return ensure(this.byTag, `opaque ${tag}`, () => ({ kind: opaqueKind(tag), instance: true }))!;
  }

  private builtin(tag: string): Form | undefined {
    return (
      this.byTag.get(tag) ??
      ensure(this.byTag, tag, () => {
        const kind = kindTagged(tag);
        const form: Form | undefined = kind && { kind, instance: true };
        if (/^(Date|Map|Set|RegExp|URL)/.test(tag) && form) form.fields = this.error.fields;
        if (kind?.container)
          Object.assign(form!, { rest: this.inner }, tag !== 'Set' && { keys: this.inner });
        return form;
      })
    );
  }

  /** A subclass of a built-in class may hide state of its own. */
  private addsPrivateFields(value: object, prototype: object, { kind }: Form): boolean {
    const hasThem =
      this.privateClasses.get(prototype) ??
      ensure(this.privateClasses, prototype, () => privateFieldsOf(value).length > 0);
    return hasThem && !kind!.isLookalike?.(value as never);
  }
}

/** Whether a literal acts as a Map or a Set, as Valtio's do. */
export function isCollection(literal: object): boolean {
  const tag = (literal as Fields)[Symbol.toStringTag];
  return (tag === 'Map' || tag === 'Set') && 'forEach' in literal;
}
