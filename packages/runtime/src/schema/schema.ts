import type { Key, Operation, TextEdit } from '../patch/types.js';
import { isObject, own } from '../values/fields.js';

/** What may stand at one position of a value. The emitter writes these for a type; rules are laid over them. */
export interface Schema {
  /** The primitives allowed, by `typeof` and `'null'`. A property whose schema has `'undefined'` is optional. */
  types?: string[];
  literals?: unknown[];
  /** What the strings of a template literal type match. */
  pattern?: RegExp;
  /** The objects allowed: those with a kind first, then at most one array form and one object form. */
  forms?: Form[];
  /** Set where any value is allowed. It finds the form by looking at the value. */
  any?: (value: object) => Form;
  /** Limits `any` to objects and functions. The primitives allowed are then those listed above. */
  objectsOnly?: boolean;
  /** The rules that `any` applies. The emitter, which can't write a function out, writes these. */
  rules?: Rule[];
  /** A faster `same` for data that is a tree. */
  same?: (a: unknown, b: unknown, depth: number) => boolean;
  /** Turns what JSON made of a value back into the value. It returns anything else as it is. */
  revive?: (value: unknown) => unknown;
  /** Turns the JSON form of a value object into one like `example`, which it replaces. It returns anything else as it is. */
  adopt?(value: unknown, example: unknown): unknown;
  /** Diffs a string into edits inside it. */
  text?: (a: string, b: string) => TextEdit[];
  /** Compares and diffs an array as a multiset. */
  unordered?: Unordered;
  ignore?: boolean;
  readonly?: boolean;
  atomic?: boolean;
}

/** One rule, with what is left of its path. It sets a flag, or else names a key. */
export interface Rule {
  segments: string[];
  flag?: 'ignore' | 'readonly' | 'atomic';
  key?: Key;
  text?: Schema['text'];
  unordered?: Unordered;
}

/** How the arrays of one form are compared and diffed without regard to order. `depth` is that of the elements. */
export interface Unordered {
  same(a: unknown[], b: unknown[], form: Form, depth: number): boolean;
  diff(a: unknown[], b: unknown[], ops: Operation[], at: string, form: Form, depth: number): void;
}

/** The layout of one sort of object. */
export interface Form {
  /** Set for a built-in class. */
  kind?: Kind;
  array?: boolean;
  /** The declared properties. An array that has them is a tuple, and is compared position by position. */
  props?: Record<string, Schema>;
  /** Numeric and template literal index signatures. */
  index?: [names: RegExp, schema: Schema][];
  /** Any other property, element, Map value or Set member. */
  rest?: Schema;
  /** A Map's keys. */
  keys?: Schema;
  /** The values of symbol keys. */
  symbols?: Schema;
  /** The own properties that an instance of a built-in class has besides its contents. */
  fields?: Form;
  /** The property that identifies an array's elements. */
  key?: Key;
  /** A union's discriminant, and the form for each of its values. */
  by?: string;
  cases?: [value: unknown, form: Form][];
  /** Set where this form is several merged into one. A valid value fits one of them too. */
  oneOf?: Form[];
  /** A tuple's least length. */
  min?: number;
  /** A tuple's rest element, then the elements after it. */
  tail?: Schema[];
  /** Set for a class, where the prototype counts and hooks are honoured. */
  instance?: boolean;
  /** Set for a class that a plain object can't stand in for. */
  behaviour?: boolean;
  /** Set where an object may be more than its own fields show. It gives nothing for one that isn't. */
  natureOf?: (value: object) => Nature | undefined;
  /** Whether a path may name a property that the form doesn't declare and the object doesn't list. It may refuse. */
  exposes?(object: object, name: string): boolean;
  /** Whether anything inside is ignored or readonly. */
  guarded?: boolean;
}

/** How the objects of a built-in class are compared, copied and patched. */
export interface Kind<T = never> {
  name: string;
  is(value: object): boolean;
  /** Whether an object only stands in for one of the class, as an observable does. Its class and fields don't count. */
  isLookalike?(value: T): boolean;
  same(a: T, b: T, form: Form, depth: number): boolean;
  /** A copy without children, or nothing if the object can't be copied. */
  create?(value: T): object;
  /** Copies the children into what `create` made. */
  fill?(copy: T, value: T, form: Form, depth: number, how: Copying): void;
  /** Without it, a changed object is replaced whole. */
  diff?(a: T, b: T, ops: Operation[], at: string, form: Form, depth: number): void;
  /** The `Container` through which a patch reads and writes the object. Without it, no path leads inside. */
  container?: object;
}

/** How the objects of a class are handled, where their own fields don't tell. See `natures/`. */
export interface Nature {
  /** Set where objects are compared and replaced whole. At least one of `a` and `b` has this nature. */
  same?(a: object, b: object, depth: number): boolean;
  /** Set for a value object, which is never written into. */
  isValue?: boolean;
  /** Set for a stored value whose class is yet to be found. */
  isPending?: boolean;
  /** The text of an object as a Map's key or a Set's member. */
  key?(value: object): string;
  /** Set where the fields lie behind accessors: their names, and how to read and write one. */
  fields?: {
    names(value: object): string[];
    read(value: object, name: string): unknown;
    write(value: object, name: string, item: unknown): void;
    /** Called once a patch has changed something inside `held`, the value of a field. */
    touch?(value: object, name: string, held: unknown): unknown;
    /** Called before a property is assigned. It gives what completes the undoing of that. */
    prepare?(value: object, name: string, item: unknown): () => void;
  };
  /** A copy that a patch may write to. It refuses where there can be none. */
  draft?(value: object, form: Form): object;
  /** Set where a plain object with the same fields counts as equal. */
  isClassless?(value: object): boolean;
  /** A copy, the object itself if it is immutable, or nothing. One that has children enters `copies` before they do. */
  copy(
    value: object,
    form: Form,
    depth: number,
    how: Copying,
    copies?: Map<object, object>,
  ): object | undefined;
}

/** What a copy does with the parts that its schema doesn't simply describe. */
export interface Copying {
  /** Carries an undeclared property over. Without it, such properties are left out. */
  undeclared?: (value: unknown) => unknown;
  /** Stands in for what can't be copied; `undefined` leaves it out. Without it, such values are shared. */
  unsupported?: (value: unknown) => unknown;
  /** Copies a value that belies its type, in place of `copyStray`. */
  stray?: (value: unknown) => unknown;
  /** Carries ignored values over as they are. */
  keepsIgnored?: boolean;
  /** Turns ISO strings into the Dates that the schema declares. */
  revives?: boolean;
  /** With `revives`: where to look for an example of a stored value's class. */
  surroundings?: Surroundings;
  /** Set for `clone`, which alone wants a copy that may not be known to equal its source. */
  isClone?: boolean;
}

/** What a value is about to replace, and what holds the root. `target` is another object for each patch. */
export interface Surroundings {
  replaced?: unknown;
  target: { root?: unknown };
}

/** The form of a value before any discriminant is looked at. */
export function outerFormOf(schema: Schema | undefined, value: unknown): Form | undefined {
  if (!schema || !isObject(value)) return undefined;
  if (schema.any) return schema.any(value);
  return schema.forms?.find((form) =>
    form.kind ? form.kind.is(value) : !form.array !== Array.isArray(value),
  );
}

/** The case of a discriminated form that a value belongs to. */
export function caseOf({ by, cases }: Form, value: object): Form | undefined {
  const discriminant = (value as Record<string, unknown>)[by!];
  return cases!.find(([literal]) => literal === discriminant)?.[1];
}

/** The form of a value, or `undefined` if it is a primitive or belies the schema. */
export function formOf(schema: Schema | undefined, value: unknown): Form | undefined {
  let form = outerFormOf(schema, value);
  while (form?.cases) form = caseOf(form, value as object);
  return form;
}

/** The schema of a property, element or entry, or `undefined` if the form doesn't declare it. */
export function childOf({ props, index, rest }: Form, name: string | number): Schema | undefined {
  return (
    (props && own<Schema>(props, name)) ?? index?.find(([names]) => names.test(name as string))?.[1] ?? rest
  );
}

const schemaKey = /* @__PURE__ */ Symbol.for('deep.schema');

/** Ties a model to its schema, for the replicas. */
export function withSchema<M extends object>(model: M, schema: Schema): M {
  return Object.defineProperty(model, schemaKey, { value: schema });
}

/** The schema of a model, or `undefined` if it has neither a type nor rules. */
export function schemaOf(model: object): Schema | undefined {
  return own<Schema>(model, schemaKey);
}
