// The types of `deep/macro`, and what runs where no plugin has expanded it.
import {
  DeepError,
  type ApplyOptions,
  type CloneOptions,
  type DiffOptions,
  type Model,
  type Patch,
  type Path,
  type Rules,
} from '../../../runtime/src/index.js';
import runtime from '../../../runtime/src/index.js';

export * from '../../../runtime/src/index.js';

/** Falling back on the dynamic engine would drop the tags without a word. */
function unexpanded(name: string): () => never {
  return () => {
    throw new DeepError(
      'MACRO_NOT_EXPANDED',
      `${name} from "deep/macro" was called, but no plugin has compiled it. Add one to your build: ` +
        '"deep/vite", "deep/rollup", "deep/rolldown", "deep/webpack", "deep/rspack", "deep/esbuild" or ' +
        '"deep/bun" to a bundler\'s plugins, "deep/babel" to Babel\'s, or run "node --import deep/register app.ts". ' +
        'With no build step, import from "deep" instead, which reads no types or tags.',
    );
  };
}

/** The pointer to the field that `select` reads, as a string literal: `field((u: User) => u.name)` is `'/name'`. */
export const field: <T, V>(select: (root: T) => V) => Path<T, V> = unexpanded('field');

/** Finds the changes between two values, with a routine written for their type. */
export const diff: {
  /** The routine itself. */
  <T>(): (a: T, b: T) => Patch<T>;
  /** The patch that turns `a` into `b`. */
  <T>(a: T, b: T, options: (Rules & DiffOptions) | undefined): Patch<T>;
  /** The patch that turns `a` into `b`. */
  <T>(a: T, b: T): Patch<T>;
} = unexpanded('diff');

/** Changes a value in place, all or nothing, and refuses what its type doesn't allow. */
export const apply: {
  /** The routine itself. */
  <T>(): Model<T>['apply'];
  /** Applies a patch to `target`, and returns the root. */
  <T>(target: T, patch: Patch<T>, options?: ApplyOptions): T;
} = unexpanded('apply');

/** Makes a changed value that shares what is unchanged, and refuses what its type doesn't allow. */
export const patched: {
  /** The routine itself. */
  <T>(): Model<T>['patched'];
  /** A new value with the patch applied. `value` stays as it is. */
  <T>(value: T, patch: Patch<T>, options?: ApplyOptions): T;
} = unexpanded('patched');

/** Compares two values deeply, with a routine written for their type. */
export const equal: {
  /** The routine itself. */
  <T>(): (a: T, b: T) => boolean;
  /** Whether `a` and `b` agree in all that `T` declares. */
  <T>(a: T, b: T, options: Rules | undefined): boolean;
  /** Whether `a` and `b` agree in all that `T` declares. */
  <T>(a: T, b: T): boolean;
} = unexpanded('equal');

/** Copies a value deeply, with a routine written for its type. */
export const clone: {
  /** The routine itself. */
  <T>(): (value: T) => T;
  /** A deep copy of `value`. */
  <T>(value: T, options: (Rules & CloneOptions) | undefined): T;
  /** A deep copy of `value`. */
  <T>(value: T): T;
} = unexpanded('clone');

/** The five routines for one type: to export once, or to hand to generic code. */
export const model: <T>(rules?: Rules) => Model<T> = unexpanded('model');

const compiled = { field, diff, apply, patched, equal, clone, model };

/** Every export of `deep/macro`, as in `deep.diff<User>(a, b)`. */
const deep: Omit<typeof runtime, keyof typeof compiled> & typeof compiled = { ...runtime, ...compiled };

export default deep;
