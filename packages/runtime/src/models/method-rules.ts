import { DeepError } from '../errors/deep-error.js';
import type { Rules } from '../patch/types.js';
import { withRules } from '../schema/rules.js';
import type { Schema } from '../schema/schema.js';

/** Lays rules over a schema for one call of a compiled model, which has the code of only the tags that it was built with. */
export function withMethodRules(schema: Schema, rules: Rules): Schema {
  if (rules.text?.length || rules.unordered?.length)
    throw new DeepError(
      'INVALID_OPTIONS',
      'give the rules "text" and "unordered" to model, not to its methods',
    );
  return withRules(schema, rules);
}
