import { DeepError } from '../errors/deep-error.js';
import { isPointer, parsePointer } from '../patch/pointer.js';
import type { Rules } from '../patch/types.js';
import { isRecord } from '../values/fields.js';
import { isKey } from './element-key.js';
import { overlay } from './overlay.js';
import type { Rule, Schema } from './schema.js';

/** The options of all five routines, so that one object can serve several. */
export const OPTION_NAMES: readonly string[] = [
  'ignore',
  'readonly',
  'atomic',
  'text',
  'unordered',
  'keys',
  'detectMoves',
  'unsupported',
  'logger',
  'resolve',
  'regex',
  'validate',
];

/**
 * Whether an options argument holds rules. It may be anything: `map` passes an index in its place.
 * An unknown name is refused, since a misspelt rule would leave a field unprotected.
 */
export function hasRules(options: Rules | undefined): options is Rules {
  if (!isRecord(options)) return false;
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown !== undefined)
    throw new DeepError(
      'INVALID_OPTIONS',
      `there is no option "${unknown}", only ${OPTION_NAMES.join(', ')}`,
    );
  return !!(
    options.ignore ??
    options.readonly ??
    options.atomic ??
    options.text ??
    options.unordered ??
    options.keys
  );
}

/** A routine that is taken as a value is compiled without the code for these options. */
export function refuseOptions(options: unknown): void {
  if (isRecord(options) && Object.values(options).some(Boolean)) {
    throw new DeepError('INVALID_OPTIONS', 'pass options in a direct call, or use model');
  }
}

/** The code behind the rules `text` and `unordered`. A routine that they mean nothing to leaves it out of its bundle. */
export type RuleCode = Pick<Schema, 'text' | 'unordered'>;

/** Lays rules over a schema, as if its type had those tags. */
export function withRules(schema: Schema, rules: Rules | undefined, code: RuleCode = {}): Schema {
  return hasRules(rules) ? overlay(schema, listRules(rules, code)) : schema;
}

function listRules(rules: Rules, code: RuleCode): Rule[] {
  const list: Rule[] = [];
  for (const name of ['ignore', 'readonly', 'atomic', 'text', 'unordered'] as const) {
    const paths = rules[name] ?? [];
    if (!Array.isArray(paths)) refuseRule(name, 'a list of paths');
    const effect =
      name === 'text' || name === 'unordered' ? code[name] && { [name]: code[name] } : { flag: name };
    for (const segments of paths.map((path) => segmentsOf(name, path)))
      if (effect) list.push({ segments, ...effect });
  }
  for (const [path, key] of Object.entries(rules.keys ?? {})) {
    if (!isKey(key) || Array.isArray(rules.keys))
      refuseRule('keys', "like { '/items': 'id' } or { '/items': ['tenant', '/ref/id'] }");
    const isOneName = typeof key !== 'string' && key.length === 1 && key[0][0] !== '/';
    list.push({ segments: segmentsOf('keys', path), key: isOneName ? key[0] : key });
  }
  return list;
}

function segmentsOf(name: string, path: string): string[] {
  if (isPointer(path)) return parsePointer(path);
  throw new DeepError(
    'INVALID_PATH',
    `the rule "${name}" has "${String(path)}" for a JSON Pointer, such as "/items/*/price"`,
  );
}

function refuseRule(name: string, expected: string): never {
  throw new DeepError('INVALID_OPTIONS', `the rule "${name}" must be ${expected}`);
}
