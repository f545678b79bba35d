/** A shape's position in its `Shape[]` table. Shapes refer to each other by it, so they can be recursive. */
export type ShapeId = number;

/** What the checker makes of a type: plain data, one entry for each distinct structure. */
export type Shape =
  | PrimitiveShape
  | LiteralShape
  | TemplateShape
  | UnionShape
  | ObjectShape
  | ArrayShape
  | MapShape
  | SetShape
  | BuiltinShape
  | DynamicShape;

interface Named {
  /** The type's name, where it has one. It names routines, and plays no part in deduplication. */
  name?: string;
}

/** Brands are dropped, `void` is `undefined`, and every callable or constructable type is `function`. */
export interface PrimitiveShape extends Named {
  kind: 'primitive';
  type: 'string' | 'number' | 'boolean' | 'bigint' | 'symbol' | 'null' | 'undefined' | 'function';
}

/** A literal type or an enum member. */
export interface LiteralShape extends Named {
  kind: 'literal';
  value: string | number | boolean | bigint;
}

/** A template literal type, as the source of an anchored regular expression that runs in linear time. */
export interface TemplateShape extends Named {
  kind: 'template';
  pattern: string;
}

/** No member is itself a union. `never` is the union of nothing. */
export interface UnionShape extends Named {
  kind: 'union';
  members: ShapeId[];
}

/** An interface, object type, intersection, record or class. */
export interface ObjectShape extends Named {
  kind: 'object';
  /** The data properties with string names. A class's methods and accessors are not among them. */
  properties: Property[];
  indexes: IndexSignature[];
  /** The union of the types of the symbol-keyed properties and the symbol index signature, if there are any. */
  symbols?: ShapeId;
  /**
   * Set for the instance type of a class: `'data'` where a plain object satisfies it too, and `'behaviour'`
   * where it has methods, accessors or members that aren't public.
   */
  class?: 'data' | 'behaviour';
  /** Set where a value may be more than its fields show: a value object, or state behind accessors. */
  mayHaveNature?: boolean;
  /** The properties that may be computed by a getter which a spread doesn't see, as MobX's are. */
  computed?: string[];
}

export interface Property {
  name: string;
  shape: ShapeId;
  /** Whether it may be absent. An interface's methods may, since they often live on a prototype. */
  optional: boolean;
  tags: Tag[];
}

/** What may follow `@deep`. */
export const TAGS = ['key', 'ignore', 'readonly', 'atomic', 'text', 'unordered'] as const;

export type Tag = (typeof TAGS)[number];

export interface IndexSignature {
  /** What a numeric or template literal signature's names match, as in `TemplateShape`. Unset for `string`. */
  pattern?: string;
  shape: ShapeId;
}

/** An array or a tuple: `[...head, ...rest[], ...tail]`. A plain array has only `rest`. */
export interface ArrayShape extends Named {
  kind: 'array';
  head: ShapeId[];
  rest?: ShapeId;
  tail: ShapeId[];
  minLength: number;
}

export interface MapShape extends Named {
  kind: 'map';
  key: ShapeId;
  value: ShapeId;
}

export interface SetShape extends Named {
  kind: 'set';
  member: ShapeId;
}

/**
 * A built-in class that the runtime knows, by the tag that `Object.prototype.toString` gives it: `Date`,
 * `RegExp`, `URL`, `URLSearchParams`, `Error` (subclasses too), `ArrayBuffer`, `SharedArrayBuffer`, `DataView`,
 * a typed array (`Buffer` is `Uint8Array`), a boxed `String`, `Number`, `Boolean`, `BigInt` or `Symbol`, and
 * what can't be copied: `Promise`, `WeakMap`, `WeakSet` and `WeakRef`.
 */
export interface BuiltinShape extends Named {
  kind: 'builtin';
  tag: string;
}

/** `any`, `unknown`, `object`, `{}`, a type parameter, or whatever else only the value can tell. */
export interface DynamicShape extends Named {
  kind: 'dynamic';
  /** The type as a message should show it, such as `unknown` or `the type parameter T`. */
  reason: string;
  /** Set where the type allows every object but no primitive, as `object` does. */
  objectsOnly?: boolean;
}
