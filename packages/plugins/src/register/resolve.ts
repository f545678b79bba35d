import { statSync } from 'node:fs';

const TYPESCRIPT_URL = /^file:[^?#]*\.[cm]?tsx?([?#]|$)/;
const RELATIVE = /^\.\.?(\/|$)/;

/** The file that a TypeScript module means by `./user.js`, `./user` or `./models`, as a specifier for Node. */
export function sourceSpecifier(specifier: string, importer: string | undefined): string {
  if (!importer || !TYPESCRIPT_URL.test(importer) || !RELATIVE.test(specifier)) return specifier;
  const isFile = (candidate: string): boolean => {
    try {
      return statSync(new URL(candidate, importer)).isFile();
    } catch {
      return false;
    }
  };
  return candidatesFor(specifier).find(isFile) ?? specifier;
}

/** As in TypeScript, a source wins over the output that an earlier build may have left beside it. */
function candidatesFor(specifier: string): string[] {
  const built = /^(.*)\.([cm]?)jsx?$/.exec(specifier);
  if (built) return [`${built[1]}.${built[2]}ts`, `${built[1]}.tsx`];
  const withExtensions = (stem: string): string[] =>
    ['ts', 'tsx', 'js'].map((extension) => `${stem}.${extension}`);
  return [
    specifier,
    ...withExtensions(specifier),
    ...withExtensions(`${specifier.replace(/\/$/, '')}/index`),
  ];
}
