import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findUp } from '../project/find-up.js';
import { relativeSpecifier, type Sharing } from './sharing.js';

/** The options with which an import asks the loader for a shared module. */
export interface RoutineOptions {
  routine?: string;
}

/**
 * Turbopack doesn't see files that are written while it builds. So each import carries its module's code, as
 * an option for `deep/loader` to give back in place of a file that does exist. Equal imports are one module.
 */
export function shareInline(root: string, importer: string): Sharing | undefined {
  if (!hasInlineLoaders(root)) return undefined;
  // By its path, since the server leaves a package that is imported by name out of the bundle.
  const anchor = fileURLToPath(new URL('../../../runtime/src/generated.js', import.meta.url));
  const loader = relativeSpecifier(
    importer,
    fileURLToPath(new URL('../../../cjs/loader.js', import.meta.url)),
  );
  const specifier = (id: string): string => `${relativeSpecifier(importer, anchor)}?${id}`;
  return {
    specifier,
    publish: ({ code, modules }) =>
      modules.reduce(
        (text, module) =>
          text.replace(
            JSON.stringify(specifier(module.id)),
            (from) => `${from} with ${attributes(loader, module.code)}`,
          ),
        code,
      ),
  };
}

function attributes(loader: string, routine: string): string {
  const options: RoutineOptions = { routine };
  return `{ turbopackLoader: ${JSON.stringify(loader)}, turbopackLoaderOptions: ${JSON.stringify(JSON.stringify(options))} }`;
}

/** They came with Next.js 16.2. */
function hasInlineLoaders(root: string): boolean {
  const manifest = findUp(root, 'node_modules/next/package.json');
  if (!manifest) return false;
  const [major, minor] = JSON.parse(readFileSync(manifest, 'utf8')).version.split('.').map(Number);
  return major > 16 || (major === 16 && minor >= 2);
}
