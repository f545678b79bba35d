import { dirname, relative, sep } from 'node:path';
import type { Generated } from '../../../compiler/src/index.js';

/**
 * The version of the modules that `deep gen` writes. They are committed and outlive the release that wrote
 * them, so `deep/runtime` must go on serving every version up to this one.
 */
export const FORMAT_VERSION = 1;

/** The text of the module that is saved as `out`, for types of `source`. */
export function generatedModule(source: string, out: string, { code, models }: Generated): string {
  const path = relative(dirname(out), source).replaceAll(sep, '/');
  const exports = models.map(
    ({ type, factory }) =>
      `/** \`diff\`, \`apply\`, \`patched\`, \`equal\` and \`clone\` for \`${type}\`. */\n` +
      `export const ${type}Model: Model<import(${specifierOf(path)}).${type}> = /* @__PURE__ */ ${factory}();\n`,
  );
  return [
    `// Written by deep gen, format ${FORMAT_VERSION}, from ${path}. Don't edit it: run deep gen again.`,
    '/* eslint-disable */',
    '// @ts-nocheck: the routines are plain JavaScript, and the exports carry the types.',
    "import type { Model } from 'deep';",
    code.trim(),
    '',
    ...exports,
  ].join('\n');
}

/** The format version of a module that `deep gen` wrote, or `undefined` for any other text. */
export function formatOf(text: string): number | undefined {
  const version = /^\/\/ Written by deep gen, format (\d+),/m.exec(text)?.[1];
  return version === undefined ? undefined : Number(version);
}

/** With a JavaScript extension, which every module resolution of TypeScript's accepts. */
function specifierOf(path: string): string {
  const built = path.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
  return JSON.stringify(built.startsWith('../') ? built : `./${built}`);
}
