import { Replica } from '../../../crdt/src/index.js';
import type { DeepError, Model } from '../../../runtime/src/index.js';
import { checkNames } from '../protocol/options.js';

// oxlint-disable-next-line typescript/no-explicit-any -- A model is invariant in its type.
type AnyModel = Model<any>;

/** What a document's edits must respect. For documents with an `id`, add this version's `initial` and `defaults`. */
export type DocumentType =
  | AnyModel
  | { model: AnyModel; initial?: unknown; defaults?: Record<string, unknown> };

/** Throws unless `type` is one. Only a replica can tell a model from another object. */
export function checkType(type: DocumentType | undefined): void {
  if (type === undefined) return;
  const options = optionsOf(type);
  checkNames(options, ['model', 'initial', 'defaults'], 'model');
  try {
    new Replica(null, 'server', { model: options.model ?? (null as never) });
  } catch (error) {
    // That `null` doesn't fit the model is no matter.
    if ((error as DeepError).code === 'INVALID_ARGUMENT') throw error;
  }
}

/**
 * A replica like `untyped` that checks edits against `type`. Only its value has to fit, since its history may be older
 * than the type. It gains the fields that the type's version adds, as changes that are yet to be stored.
 */
export function withType(untyped: Replica<unknown>, type: DocumentType | undefined): Replica<unknown> {
  if (type === undefined) return untyped;
  const { model, ...upgrade } = optionsOf(type);
  const options = { model, keepUnknownClasses: true, ...(untyped.id !== undefined && upgrade) };
  return Replica.fromJSON<unknown>(untyped.toJSON(), options);
}

function optionsOf(type: DocumentType): Exclude<DocumentType, AnyModel> {
  return typeof type === 'object' && type && 'model' in type ? type : { model: type };
}
