import { outerFormOf } from '../../../runtime/src/for-crdt.js';
import { copyOf } from '../values/from-nodes.js';
import type { Child } from '../nodes/child.js';
import { isConvergent, Node } from '../nodes/node.js';
import { type Entry, ParentNode } from '../nodes/parent-node.js';
import { type Form, formOf, type Schema } from '../values/forms.js';
import { schemaAt } from './schema.js';

/** Notes on a node that was just made, and on all inside it, what the model says of it. */
export function describe(child: Child | undefined, schema: Schema | undefined, isInReadonly: boolean): void {
  if (!(child instanceof Node)) return;
  child.schema = schema;
  child.isReadonly = isInReadonly || schema?.readonly === true;
  if (isConvergent(child.kind)) return;
  child.form = formOfNode(child, schema);
  if (!(child instanceof ParentNode)) return;
  for (const entry of child.entries.values()) {
    describeEntry(entry);
  }
}

/** Describes all that `entry` has held. */
export function describeEntry(entry: Entry): void {
  let last: Child | undefined;
  for (const { value } of entry.values) {
    // The seeds of several versions share one node.
    if (value instanceof Node && value !== last)
      describe((last = value), schemaAt(entry), entry.owner.isReadonly);
  }
}

/** Only a union needs to see the content. */
function formOfNode(node: Node, schema: Schema | undefined): Form | undefined {
  const form = outerFormOf(schema, blankOf(node));
  return form?.cases || form?.oneOf ? formOf(schema, copyOf(node)) : form;
}

function blankOf({ kind }: Node): object {
  if (kind === 'object') return {};
  if (kind === 'map') return new Map();
  return kind === 'set' ? new Set() : [];
}
