import type { Nature, Schema } from '../schema/schema.js';
import { isPlain } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { copyWhole } from '../walks/copy.js';
import { documentNature } from './documents.js';
import { withDraft } from './draft.js';
import { elementNature, isElement } from './elements.js';
import { accessorNature, boxNature, cellNature, unlistedNature } from './facades.js';
import { hiddenNature } from './hidden.js';
import { storedNature, StoredValue } from './stored.js';
import { recognise, VALUE_RECOGNISERS } from './values.js';

/** Makes the function that finds an object's nature. `inner` is the schema of whatever such an object holds. */
export function natureFinder(inner: Schema): (value: object) => Nature | undefined {
  // A signal prints as its value, and a value object may have private fields, so the order counts.
  const recognisers = [
    documentNature,
    cellNature,
    boxNature,
    ...VALUE_RECOGNISERS,
    accessorNature,
    unlistedNature,
    hiddenNature,
  ];
  const element = withDraft(elementNature(inner));
  const natures = new WeakMap<object, Nature | undefined>();
  natures.set(StoredValue.prototype, withDraft(storedNature((data, how) => copyWhole(inner, data, how))));

  return (value) => {
    const prototype = Object.getPrototypeOf(value) as object;
    if (prototype === Object.prototype || isPlain(value)) return isElement(value) ? element : undefined;
    return ensure(natures, prototype, () => {
      const nature = recognise(recognisers, value, inner);
      return nature && withDraft(nature);
    });
  };
}
