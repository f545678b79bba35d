// Under Metro, an expanded file imports an empty module that is named after its routines. That tells the file apart
// in the cache, and shows the dev server that it has changed though its text hasn't.

const PREFIX = 'deep/metro?';

/** Metro's workers inherit the environment of the process that has read the config. */
const PREPARED = 'DEEP_METRO';

/** Tells the Babel plugin that Metro can resolve stamps. */
export function prepareMetro(): void {
  process.env[PREPARED] = '1';
}

/** Whether `deep/metro` is in Metro's config. */
export function isMetroPrepared(): boolean {
  return Boolean(process.env[PREPARED]);
}

/** The specifier that an expansion imports. */
export function stampOf(fingerprint: string): string {
  return PREFIX + fingerprint;
}

/** Whether a specifier is a stamp. */
export function isStamp(specifier: string): boolean {
  return specifier.startsWith(PREFIX);
}
