import type { Fields, Operation } from '../../patch/types.js';
import { childOf, formOf, type Schema } from '../../schema/schema.js';
import { isLiteral, isObject } from '../../values/fields.js';
import { routeOf } from '../route.js';

/** Whether a `test` of a primitive plainly passes. It only reads, so it follows the schema and needs no generated code. */
export function passesPlainly(schema: Schema | undefined, value: unknown, operation: Operation): boolean {
  if (operation.if !== undefined || operation.unless !== undefined || operation.keys !== undefined)
    return false;
  for (let step = routeOf(operation.path); step && !schema?.ignore; step = step.next) {
    const form = formOf(schema, value);
    if (!form || form.kind || !(form.array ? step.index >= 0 : step.isOwnName && isLiteral(value)))
      return false;
    schema = childOf(form, step.name);
    value = (value as Fields)[form.array ? step.index : step.name];
  }
  return !!schema && !schema.ignore && value !== undefined && !isObject(value) && value === operation.value;
}
