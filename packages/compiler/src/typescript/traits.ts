import { fileBehind, readSource } from './disk.js';
import { stampOf } from './files.js';

/** What a quick look at a file's text tells. Each may be true without cause, but is never false without. */
interface Traits {
  /** It can change types in files that don't import it. */
  isAmbient: boolean;
  /** It declares a type alias. */
  hasAliases: boolean;
  /** It calls `register`. */
  registers: boolean;
}

const known = new Map<string, Traits & { stamp: string }>();

/** The traits of a file, which is read only if it has changed. */
export function traitsOf(file: string): Traits {
  const stamp = stampOf(fileBehind(file));
  let traits = known.get(file);
  if (traits?.stamp !== stamp) {
    const text = readSource(file) ?? '';
    const isModule =
      file.endsWith('.json') || /^\uFEFF?(import|export)\b/m.test(text) || /^\s*import\b/.test(text);
    traits = {
      stamp,
      isAmbient: !isModule || /\bdeclare\s+(global|module)\b/.test(text),
      hasAliases: /\btype\s+[\w$]+\s*[<=]/.test(text),
      registers: mayRegister(text),
    };
    known.set(file, traits);
  }
  return traits;
}

/** Whether a text may call `register`, which changes the shape of a class wherever it is used. */
export function mayRegister(text: string): boolean {
  return /\bregister\b/.test(text) && importsDeep(text);
}

/** Whether a text may import `deep` or its macro. */
export function importsDeep(text = ''): boolean {
  return /['"]deep(\/macro)?['"]/.test(text);
}
