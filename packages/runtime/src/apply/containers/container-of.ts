import type { Form } from '../../schema/schema.js';
import { isPlain } from '../../values/fields.js';
import { tagOf } from '../../values/tag.js';
import type { Container } from '../run.js';
import { arrayContainer } from './arrays.js';
import { objectContainer } from './objects.js';

/** The container for an object of some form, if paths lead into it. */
export function containerOf({ kind, array, instance }: Form, value: object): Container | undefined {
  if (kind) return kind.container as Container | undefined;
  if (array) return arrayContainer;
  // A built-in object where the type has a plain one keeps its contents out of reach, and has no properties.
  const hasFields = instance || isPlain(value) || tagOf(value) === 'Object' || Object.keys(value).length > 0;
  return hasFields ? objectContainer : undefined;
}
