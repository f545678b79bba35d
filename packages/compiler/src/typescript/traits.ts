import { readSource, versionOf } from './disk.js';

/** What a quick look at a file's text tells. Each may be true without cause, but is never false without. */
interface Traits {
  /** It can change types in files that don't import it. */
  isAmbient: boolean;
  /** It declares a type alias. */
  hasAliases: boolean;
  /** It calls `register`. */
  registers: boolean;
}

const known = new WeakMap<object, Traits>();

/** The traits of a file, which is read only if it has changed. */
export function traitsOf(file: string): Traits {
  const version = versionOf(file) ?? {};
  let traits = known.get(version);
  if (!traits) {
    const text = readSource(file) ?? '';
    const isModule =
      file.endsWith('.json') || /^\uFEFF?(import|export)\b/m.test(text) || /^\s*import\b/.test(text);
    traits = {
      isAmbient: !isModule || /\bdeclare\s+(global|module)\b/.test(text),
      hasAliases: /\btype\s+[\w$]+\s*[<=]/.test(text),
      registers: mayRegister(text),
    };
    known.set(version, traits);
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
