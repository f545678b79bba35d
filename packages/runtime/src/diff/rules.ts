import type { Rules } from '../patch/types.js';
import { withRules } from '../schema/rules.js';
import type { Schema } from '../schema/schema.js';
import { multiset } from './multiset.js';
import { diffText } from './text.js';

/** Lays rules over a schema, `text` and `unordered` among them. The compiler does the same with literal rules. */
export function withAllRules(schema: Schema, rules: Rules | undefined): Schema {
  return withRules(schema, rules, { text: diffText, unordered: multiset });
}
