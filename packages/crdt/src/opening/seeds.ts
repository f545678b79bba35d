// The changes by which a version of an app gives its initial value and its defaults to a document with an `id`.
import { misfitOf, parsePointer } from '../../../runtime/src/for-crdt.js';
import { fingerprint } from '../content/canonical.js';
import { type Content, hasHoles, isPlainObject } from '../content/content.js';
import { isDefaultPath } from '../document/upgrades.js';
import { badArgument, errorAt } from '../errors/errors.js';
import type { Change, SeedOp } from '../log/operation.js';
import { childOf, type Form, type Schema } from '../values/forms.js';
import { toContent } from '../values/to-content.js';

/** An initial value's actor is its digest, which is also the origin of the replicas that start from it without an `id`. */
export function initialChange(content: Content, actor = fingerprint(content)): Change {
  return changeOf(actor, { kind: 'initial', tick: 0, length: 1, content });
}

/** The change for the option `defaults`, unless that is empty. */
export function defaultsChange(
  defaults: unknown,
  root: Schema | undefined,
  initial: unknown,
): Change | undefined {
  if (!isPlainObject(defaults))
    throw badArgument("defaults maps paths to values, as in { '/tasks/*/rank': 0 }");
  const entries = Object.entries(defaults).filter(([, value]) => value !== undefined);
  if (!entries.length) return undefined;
  const content = Object.freeze(
    Object.fromEntries(entries.map(([path, value]) => [path, defaultContent(path, value, root)])),
  );
  // A compiled model has checked the paths, and has tuples, whose elements do go by index.
  if (!root || root.any) for (const [path] of entries) checkIndexes(path, initial);
  const op = { kind: 'defaults', tick: 0, length: 1, content } as const;
  return changeOf(actorOfSeed(op), op);
}

/** The name that a seed must have, so that nobody can put another in its place. */
export function actorOfSeed({ kind, content }: SeedOp): string {
  return fingerprint(kind === 'initial' ? content : [kind, content]);
}

function changeOf(actor: string, op: SeedOp): Change {
  return { actor, tick: 0, end: 1, time: undefined, after: [], ops: [op], isCompacted: hasHoles(op.content) };
}

function defaultContent(path: string, value: unknown, root: Schema | undefined): Content {
  if (!isDefaultPath(path))
    throw badArgument(
      `the default for ${JSON.stringify(path)} needs a path that ends in a field's name, such as '/tasks/*/rank'`,
    );
  const segments = parsePointer(path);
  const [schema] = root ? segments.reduce(schemasBelow, [root]) : [];
  if (root && !schema) throw errorAt('UNKNOWN_PATH', path, 'has a default, and is not in the type');
  if (schema?.ignore) throw errorAt('IGNORED', path, "is ignored, and can't have a default");
  if (root && isInsideAtomic(root, segments))
    throw badArgument(
      `the default for ${JSON.stringify(path)} is inside an atomic value, which is written whole: put the field beside that value`,
    );
  const misfit = misfitOf(value, schema);
  if (misfit) throw errorAt('INVALID_VALUE', path, `has a default that doesn't fit its type: ${misfit}`);
  return toContent(value, schema, () => path);
}

/** Whether every way along `segments` leads through an atomic value. */
function isInsideAtomic(root: Schema, segments: string[]): boolean {
  const merges = (schema: Schema): boolean => !schema.atomic;
  return !segments.reduce((above, segment) => schemasBelow(above.filter(merges), segment), [root]).length;
}

/** Elements move, so a default that named one by its index would never apply. Only a value tells an index from a name. */
function checkIndexes(path: string, value: unknown): void {
  let found = [value];
  for (const segment of parsePointer(path)) {
    if (segment === '**') return;
    if (segment !== '*' && found.length && found.every(Array.isArray))
      throw badArgument(
        `the default for ${JSON.stringify(path)} has "${segment}" for an element of an array: write * there`,
      );
    found = found.flatMap((each) => valuesBelow(each, segment));
  }
}

function valuesBelow(value: unknown, segment: string): unknown[] {
  if (!isPlainObject(value) && !Array.isArray(value)) return [];
  return Object.entries(value).flatMap(([name, inner]) =>
    segment === '*' || segment === name ? [inner] : [],
  );
}

/** What may stand one segment below any of `schemas`. */
function schemasBelow(schemas: readonly Schema[], segment: string): Schema[] {
  const found = new Set(segment === '**' ? schemas : []);
  // A Set visits what is added to it meanwhile. Rules make schemas without end, so `**` doesn't go into those.
  for (const schema of segment === '**' ? found : schemas) {
    if (segment === '**' && schema.any) continue;
    const forms = schema.any
      ? [schema.any(segment === '*' ? [] : {})]
      : (schema.forms ?? []).flatMap(variantsOf);
    for (const form of forms) {
      const children = /^\*\*?$/.test(segment)
        ? [form.rest, ...Object.values(form.props ?? {})]
        : [form.array && !form.props ? undefined : childOf(form, segment)];
      for (const child of children) if (child) found.add(child);
    }
  }
  return [...found];
}

function variantsOf(form: Form): Form[] {
  return form.cases ? form.cases.flatMap(([, variant]) => variantsOf(variant)) : [form];
}
