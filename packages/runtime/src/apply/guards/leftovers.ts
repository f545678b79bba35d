// An object that changes its variant may keep what it had, but nothing that the patch brought and the variant lacks.
// What the patch brought is told by its paths. Indexes shift, so they are all taken for one.
import { escapeSegment, isPointer, mayBeIndex, parsePointer } from '../../patch/pointer.js';
import type { Fields, Operation } from '../../patch/types.js';
import { segmentOf } from '../../schema/key-text.js';
import { childOf, formOf, type Schema } from '../../schema/schema.js';
import { ensure } from '../../values/graph.js';
import { quote } from '../failures.js';
import type { Place } from '../run.js';
import { misfitOf } from '../validate.js';

/** The paths at which a patch writes values, as a tree. */
export interface WrittenPaths {
  isWritten?: boolean;
  /** Set where a value was moved or copied to, with whatever the patch had written into it elsewhere. */
  isReached?: boolean;
  children: Map<string, WrittenPaths>;
}

function branchOf(name: string): string {
  return mayBeIndex(name) ? '-' : name;
}

/** Where some operations write. */
export function writtenPaths(ops: Operation[]): WrittenPaths {
  const root: WrittenPaths = { children: new Map() };
  for (const operation of ops) {
    if (!/^(add|replace|move|copy|text)$/.test(operation?.op) || !isPointer(operation.path)) continue;
    if (operation.from === operation.path) continue;
    let node = root;
    for (const name of parsePointer(operation.path)) {
      node = ensure(node.children, branchOf(name), () => ({ children: new Map() }));
    }
    node.isWritten = true;
    node.isReached ||= operation.from !== undefined;
  }
  return root;
}

/**
 * Says where the object at a place holds something that the patch brought and its type lacks, if it does.
 * A value from a patch fits exactly, so an object that didn't is no part of one.
 */
export function broughtLeftover(root: WrittenPaths, place: Place, wasExact = true): string | undefined {
  const slots: unknown[] = [];
  for (let inner = place; inner.parent; inner = inner.parent) slots.push(inner.slot);
  let node: WrittenPaths | undefined = root;
  while (node) {
    if (node.isReached || (node.isWritten && wasExact)) return misfitOf(place.value, place.schema);
    if (!slots.length) return leftoverBelow(node, place.value, place.schema, '');
    node = node.children.get(branchOf(segmentOf(slots.pop())));
  }
  // Only a removal has changed the variant here.
  return undefined;
}

function leftoverBelow(
  node: WrittenPaths,
  value: unknown,
  schema: Schema | undefined,
  path: string,
): string | undefined {
  const form = formOf(schema, value);
  if (!form || schema!.ignore) return undefined;
  if (form.kind) return misfitOf(value, schema, undefined, path);
  for (const [name, child] of Object.entries(value as Fields)) {
    const inner = child === undefined ? undefined : node.children.get(branchOf(name));
    if (!inner) continue;
    const position = childOf(form, name);
    const childPath = `${path}/${escapeSegment(name)}`;
    if (!position) return `the value at ${quote(childPath)} is not in the type`;
    const misfit = inner.isWritten
      ? misfitOf(child, position, undefined, childPath)
      : leftoverBelow(inner, child, position, childPath);
    if (misfit) return misfit;
  }
  return undefined;
}
