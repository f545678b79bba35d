import { cloneSymbol, type Hooked } from '../values/hooks.js';
import { childOf, type Copying, type Form, formOf, type Schema } from '../schema/schema.js';
import type { Fields } from '../patch/types.js';
import { endWalk, GRAPH, SHALLOW, watch } from '../values/depth.js';
import { hasOwn, isListed, isObject, isPlain, keepPrototype, put, symbolsOf } from '../values/fields.js';
import { ensure, graph, retryAsGraph } from '../values/graph.js';
import { needsItsClass, readable } from '../values/instances.js';
import { copyStray } from '../values/stray.js';
import { tagOf } from '../values/tag.js';

/** How values get into a patch: only what the type declares, so that the patch is valid for the type. */
const DECLARED: Copying = {};

/** Copies a whole value, cycles included. `depth` is where the value will stand. */
export function copyWhole(schema: Schema | undefined, value: unknown, how = DECLARED, depth = 0): unknown {
  try {
    return copy(schema, value, depth, how);
  } catch (error) {
    return retryAsGraph(error, (root) => copy(schema, value, root + depth, how));
  } finally {
    endWalk();
  }
}

/** Copies a value as its schema sees it. */
export function copy(schema: Schema | undefined, value: unknown, depth = 0, how = DECLARED): unknown {
  if (schema?.ignore) return how.keepsIgnored ? value : undefined;
  if (how.revives && schema?.revive) value = schema.revive(value);
  if (!isObject(value))
    return typeof value === 'function' && how.unsupported ? how.unsupported(value) : value;
  const form = formOf(schema, value);
  if (!form) return (how.stray ?? copyStray)(value);
  if (depth > SHALLOW) watch(value, depth);

  const copies = depth < GRAPH ? undefined : copiesUnder(form, how);
  if (copies?.has(value)) {
    graph.isTangled = true;
    return copies.get(value);
  }
  const cloned = (value as Hooked)[cloneSymbol]?.();
  const nature = cloned ? undefined : form.natureOf?.(value);
  const result =
    cloned ?? (nature ? nature.copy(value, form, depth + 1, how, copies) : createEmpty(form, value));
  if (!result) return (how.unsupported ?? how.stray ?? copyStray)(value);
  copies?.set(value, result);
  if (cloned || nature) return result;

  if (form.array) copyElements(result as unknown[], form, depth + 1, how);
  else if (form.kind) return copyContents(result, value, form, depth + 1, how);
  else copyFields(result, (value = sourceOf(value, form)) as Fields, form, depth + 1, how);
  return keepPrototype(result, value as object);
}

/** One copy can serve every position that holds an object, unless some of them leave parts of it out. */
function copiesUnder(form: Form, how: Copying): Map<object, object> {
  const isComplete = how.undeclared && (how.keepsIgnored || !form.guarded);
  return ensure(graph.copies, isComplete || form, () => new Map());
}

function createEmpty({ kind, array, rest, instance, props }: Form, value: Fields): object | undefined {
  if (kind) return kind.create?.(value as never);
  if (array) return rest?.ignore ? [] : (value as object as unknown[]).slice();
  if (props && !isPlain(value) && needsItsClass(value, Object.keys(props))) return undefined;
  // A built-in object where the type has a plain one would lose its contents.
  return instance || isPlain(value) || tagOf(value) === 'Object' || Object.keys(value).length
    ? {}
    : undefined;
}

function copyElements(items: unknown[], form: Form, depth: number, how: Copying): void {
  for (let index = 0; index < items.length; index++) {
    // Skipping `undefined` keeps holes.
    if (items[index] !== undefined) items[index] = copy(childOf(form, index), items[index], depth, how);
  }
}

function copyContents(result: object, value: Fields, form: Form, depth: number, how: Copying): object {
  form.kind!.fill?.(result as never, value as never, form, depth, how);
  if (form.kind!.isLookalike?.(value as never)) return result;
  if (form.fields || !(0 in value)) copyFields(result, value, form.fields ?? {}, depth, how);
  return keepPrototype(result, value);
}

/** Gives `result` a copy of each own property of `value`. */
export function copyFields(result: object, value: Fields, form: Form, depth: number, how: Copying): object {
  // The methods of a subclass need the fields that it adds.
  const undeclared = how.undeclared ?? (isPlain(value) ? undefined : copyStray);
  const names: (string | symbol)[] = Object.keys(value);
  if (form.props) names.push(...unlistedNames(value, form.props, names.length));
  if (form.symbols || undeclared) names.push(...symbolsOf(value));
  for (const name of names) {
    const child = typeof name === 'string' ? childOf(form, name) : form.symbols;
    const item = value[name];
    const copied = child ? copy(child, item, depth, how) : undeclared?.(item);
    if (copied !== undefined || (item === undefined && how.undeclared)) put(result, name, copied);
  }
  return result;
}

/** What to copy for an object: itself, or plain data where its type knows nothing of its class and no copy would work. */
export function sourceOf(value: Fields, { props, natureOf }: Form): Fields {
  return props && !natureOf && !isPlain(value) ? readable(value, Object.keys(props)) : value;
}

/** The declared properties that an object has and doesn't list, such as a computed one of MobX. It lists `count`. */
export function unlistedNames(value: object, props: object, count?: number): string[] {
  const names = Object.getOwnPropertyNames(value);
  return names.length === count ? [] : names.filter((name) => hasOwn(props, name) && !isListed(value, name));
}
