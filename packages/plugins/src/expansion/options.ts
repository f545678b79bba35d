import type { DynamicPolicy } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';

/** The options that every host takes. */
export interface Options {
  /**
   * What a call that needs the dynamic engine gets: nothing, a warning or a build error.
   * By default, only a call that goes dynamic as a whole gets a warning.
   */
  dynamic?: DynamicPolicy;
}

/** Refuses a misspelt option, which would otherwise switch a check off without a word. */
export function checkOptions(options: object = {}): Options {
  const { dynamic, ...others } = options as Options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw new DeepError('INVALID_OPTIONS', `deep has no option "${unknown}". Its one option is "dynamic".`);
  }
  if (dynamic === undefined) return {};
  if (dynamic === 'allow' || dynamic === 'warn' || dynamic === 'error') return { dynamic };
  throw new DeepError(
    'INVALID_OPTIONS',
    `deep's "dynamic" option is "allow", "warn" or "error", not ${JSON.stringify(dynamic)}.`,
  );
}
