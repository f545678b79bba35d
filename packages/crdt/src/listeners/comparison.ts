import { diff, type Model, type Operation } from '../../../runtime/src/index.js';
import type { Document } from '../document/document.js';
import { copyOf, snapshotOf } from '../values/from-nodes.js';

/** Notes the value of `document`, and gives a function that tells how it has changed since. */
export function compareLater(
  document: Document,
  model: Model<unknown> | undefined,
): () => readonly Operation[] {
  const { top, lineage } = document;
  // A compiled model would overlook the fields of other versions. Copies leave out what it ignores.
  const isBlind = model !== undefined && lineage.isNamed && top.owner.form?.rest?.any === undefined;
  const read = (): unknown => (isBlind ? copyOf : snapshotOf)(top.child!);
  const before = read();
  return () => (model && !isBlind ? model.diff(before, read()) : diff(before, read())).ops;
}
