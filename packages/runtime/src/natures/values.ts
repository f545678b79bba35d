import type { Nature, Schema } from '../schema/schema.js';
import { persistentNature } from './persistent.js';
import {
  constantNature,
  frozenNature,
  markedNature,
  quantityNature,
  sealedNature,
  temporalNature,
  wrapperNature,
} from './scalars.js';

/** Looks at one object of a class, and gives the class's nature if it knows it. `inner` is the schema of its contents. */
export type Recogniser = (sample: object, inner: Schema) => Nature | undefined;

/** The sorts of value object. A new sort is one line here. */
export const VALUE_RECOGNISERS: Recogniser[] = [
  temporalNature,
  markedNature,
  persistentNature,
  quantityNature,
  wrapperNature,
  sealedNature,
  constantNature,
  frozenNature,
];

/** The nature that the first of some recognisers gives. */
export function recognise(recognisers: Recogniser[], sample: object, inner: Schema): Nature | undefined {
  for (const recogniser of recognisers) {
    const nature = recogniser(sample, inner);
    if (nature) return nature;
  }
  return undefined;
}
