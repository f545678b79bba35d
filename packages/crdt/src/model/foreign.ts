// Which fields belong to other versions of an app.
import type { Fields } from '../../../runtime/src/for-crdt.js';
import type { Upgrades } from '../document/upgrades.js';
import type { Child } from '../nodes/child.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import { isConvergent, Node } from '../nodes/node.js';
import { ParentNode } from '../nodes/parent-node.js';
import { childOf } from '../values/forms.js';
import { copyOf } from '../values/from-nodes.js';

/** Whether this program doesn't know the field `name` of `object`: by its type, or else by its initial value and defaults. */
export function isForeign(object: FieldsNode, name: string, upgrades: Upgrades): boolean {
  const isTyped = object.form !== undefined && !object.schema?.any;
  return isTyped ? !childOf(object.form, name) : upgrades.hasStrangers && upgrades.isForeign(object, name);
}

/** Whether such a field shows anywhere inside `node`. */
export function holdsForeign(node: Node, upgrades: Upgrades): boolean {
  if (!(node instanceof ParentNode) || isConvergent(node.kind)) return false;
  for (const { name, child } of node.entries.values()) {
    if (child === undefined) continue;
    if (node.kind === 'object' && isForeign(node as FieldsNode, name, upgrades)) return true;
    if (child instanceof Node && holdsForeign(child, upgrades)) return true;
  }
  return false;
}

/** A copy of `child` as this program would write it: without such fields. */
export function knownCopyOf(child: Child, upgrades: Upgrades): unknown {
  if (!(child instanceof ParentNode) || isConvergent(child.kind)) return copyOf(child);
  const copy = child.assemble((inner) => knownCopyOf(inner, upgrades));
  for (const name of child.kind === 'object' ? child.entries.keys() : [])
    if (isForeign(child as FieldsNode, name, upgrades)) delete (copy as Fields)[name];
  return copy;
}
