import type { Nature, Schema } from '../schema/schema.js';
import { isPlain } from '../values/fields.js';
import { ensure } from '../values/graph.js';
import { copyWhole } from '../walks/copy.js';
import { withDraft } from './draft.js';
import { elementNature, isElement } from './elements.js';
import { accessorNature, cellNature, documentNature } from './facades.js';
import { hiddenNature } from './hidden.js';
import { persistentNature } from './persistent.js';
import { markedNature, quantityNature, temporalNature, wrapperNature } from './scalars.js';
import { storedNature, StoredValue } from './stored.js';

/** Each looks at one object of a class, and gives the class's nature if it knows it. The first to do so wins. */
const RECOGNISERS: ((sample: object, inner: Schema) => Nature | undefined)[] = [
  temporalNature,
  markedNature,
  persistentNature,
  documentNature,
  cellNature,
  quantityNature,
  wrapperNature,
  accessorNature,
  hiddenNature,
];

/** Makes the function that finds an object's nature. `inner` is the schema of whatever such an object holds. */
export function natureFinder(inner: Schema): (value: object) => Nature | undefined {
  const element = withDraft(elementNature(inner));
  const natures = new WeakMap<object, Nature | undefined>();
  natures.set(StoredValue.prototype, withDraft(storedNature((data, how) => copyWhole(inner, data, how))));

  function recognise(sample: object): Nature | undefined {
    for (const recogniser of RECOGNISERS) {
      const nature = recogniser(sample, inner);
      if (nature) return withDraft(nature);
    }
    return undefined;
  }

  return (value) => {
    const prototype = Object.getPrototypeOf(value) as object;
    if (prototype === Object.prototype || isPlain(value)) return isElement(value) ? element : undefined;
    return natures.get(prototype) ?? ensure(natures, prototype, () => recognise(value));
  };
}
