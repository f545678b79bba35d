import { copy } from '../walks/copy.js';
import { same } from '../walks/same.js';
import type { Kind } from '../schema/schema.js';
import type { Fields } from '../patch/types.js';
import { hasOwn, isListed } from '../values/fields.js';
import { tagOf } from '../values/tag.js';

/** What counts in an error besides its enumerable properties. The stack is copied, but not compared. */
const PARTS = ['name', 'message', 'cause', 'errors'];

/**
 * The form's `fields` give the schema of the cause too. An enumerable part is dealt with among the fields: doing it
 * twice would double the work at each cause.
 */
export const errorKind: Kind<Fields> = {
  name: 'Error',
  is: (value) => value instanceof Error || tagOf(value) === 'Error',
  same: (a, b, form, depth) =>
    PARTS.every((name) => isListed(a, name) || same(form.fields!.rest, a[name], b[name], depth)),
  // A DOMException's message is a getter that only works on the real thing.
  create: (value) =>
    tagOf(value) === 'DOMException' ? new DOMException(`${value.message}`, `${value.name}`) : new Error(),
  fill(result, value, form, depth, how) {
    for (const name of [...PARTS, 'stack']) {
      if (!hasOwn(value, name) || isListed(value, name)) continue;
      const part = copy(form.fields!.rest, value[name], depth, how);
      Object.defineProperty(result, name, { value: part, writable: true, configurable: true });
    }
  },
};
