import { equal } from '../../../runtime/src/index.js';
import { segmentOf } from '../../../runtime/src/for-crdt.js';
import { keyNamed } from '../content/canonical.js';
import { errorAt } from '../errors/errors.js';
import { Whole } from '../content/whole.js';
import { INITIAL } from '../log/operation.js';
import type { Child } from '../nodes/child.js';
import { isConvergent, Node } from '../nodes/node.js';
import { type Entry, ParentNode } from '../nodes/parent-node.js';
import { SeedWall, winnerOf } from '../nodes/register.js';
import { SetNode } from '../nodes/set-node.js';
import { childOf, isTuple, type Schema, withoutIgnored } from '../values/forms.js';
import { keyOfForm } from '../values/to-content.js';
import { schemaAt } from './schema.js';

/** A walk through content. */
export interface TagCheck {
  /** The way to the child at fault, for `locate`. */
  readonly trail: string[];
  readonly locate: () => string;
  /** Set where other versions of the model write too. It is told of each field that this one doesn't have. */
  readonly meetUndeclared: ((name: string, isDefault: boolean, locate: () => string) => void) | undefined;
}

/** Refuses content that wasn't written under the model's tags: it holds something ignored, or would merge in another way. */
export function checkTags(child: Child | undefined, schema: Schema | undefined, check: TagCheck): void {
  const { trail, locate, meetUndeclared } = check;
  if (child === undefined) return;
  if (!schema) return;
  if (!(child instanceof Node) || schema.ignore) {
    return checkWhole(child instanceof Whole ? child.value : child, schema, locate);
  }
  if (!(meetUndeclared && mayBeUntagged(child, schema)) && mergesOtherwise(child, schema, locate)) {
    throw errorAt(
      'DIFFERENT_TAGS',
      locate(),
      'was written under other tags: give every replica the same model',
    );
  }
  if (isConvergent(child.kind)) return;
  if (child instanceof SetNode) {
    for (const member of child.form?.guarded ? Array.from(child.content, keyNamed) : []) {
      checkWhole(member, childOf(child.form, segmentOf(member)), locate);
    }
    return;
  }
  for (const entry of (child as ParentNode).entries.values()) {
    trail.push(entry.owner.segmentOf(entry));
    const below = schemaAt(entry);
    if (!below && entry.child !== undefined) meetUndeclared?.(entry.name, isDefault(entry), locate);
    checkTags(entry.child, below, check);
    trail.pop();
  }
}

/** Refuses a value that is, or holds, something ignored, and that would be sent as it is. */
export function checkWhole(value: unknown, schema: Schema | undefined, locate: () => string): void {
  if (!schema?.ignore && equal(withoutIgnored(value, schema), value)) return;
  throw errorAt(
    'IGNORED',
    locate(),
    'would send ignored data: a replica can keep back only the fields of objects',
  );
}

function isDefault({ values }: Entry): boolean {
  return winnerOf(values)!.time.wall < SeedWall.initial;
}

/** An older version has no tags for the fields that it doesn't know, whether it copies or receives them. */
function mayBeUntagged(node: Node, schema: Schema): boolean {
  return (
    node.actor !== INITIAL || (schema.any !== undefined && !schema.atomic && node.form?.key === undefined)
  );
}

function mergesOtherwise(node: Node, schema: Schema, locate: () => string): boolean {
  if (schema.atomic) return true;
  if (!node.form?.array) return false;
  // A tuple can stand for an array without keys, and never the other way round.
  return isTuple(node.form)
    ? node.kind !== 'tuple'
    : (node as ParentNode).by !== keyOfForm(node.form, locate);
}
