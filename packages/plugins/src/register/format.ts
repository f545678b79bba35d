// Whether a file runs as an ES module or as CommonJS.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { emitSettings, stripTypes } from '../../../compiler/src/index.js';
import { manifestOf } from '../project/manifest.js';
import { isTypeScript } from './extensions.js';
import { requireConditions, sourceFile } from './resolve.js';

/** The kinds of module that Node runs. */
export type Format = 'module' | 'commonjs';

/** What the extension or the package says that a file is. */
function declaredFormat(file: string): Format | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (/\.c[jt]s$/.test(file)) return 'commonjs';
  const type = manifestOf(file)?.type;
  return type === 'module' || type === 'commonjs' ? type : undefined;
}

/** Node's own test: code is CommonJS if it can be the body of a CommonJS module. */
export function formatOfSyntax(code: string): Format {
  try {
    compileFunction(code, ['exports', 'require', 'module', '__filename', '__dirname']);
    return 'commonjs';
  } catch {
    return 'module';
  }
}

/** Set once a program has proved unable to run as CommonJS. Mixing the two would break its default imports. */
let isModuleProgram = false;

/**
 * A file's format, or `undefined` if its syntax decides. In a package with no `type`, tsconfig's `module` is
 * followed where it can be, which it can't if the file leads to a top-level `await` or to `import.meta`.
 */
export function settledFormat(file: string): Format | undefined {
  const declared = declaredFormat(file);
  if (declared || isModuleProgram || !isTypeScript(file) || !emitSettings(file).isCommonJS) return declared;
  isModuleProgram = leadsToModule(file);
  return isModuleProgram ? undefined : 'commonjs';
}

const seen = new Set<string>();

/** Whether a file, or any that it loads, works only as an ES module. */
function leadsToModule(entry: string): boolean {
  const pending = [entry];
  for (const file of pending) {
    if (seen.has(file)) continue;
    seen.add(file);
    if (declaredFormat(file) === 'module') return true;
    const { code } = stripTypes(file, readFileSync(file, 'utf8'), { commonjs: true, isSketch: true });
    if (formatOfSyntax(code) === 'module') return true;
    // TypeScript turns each import into a `require` at the start of a line, or in a declaration there.
    for (const [, specifier] of code.matchAll(
      /^(?:(?:const|var) \S+ = )?(?:\w+\()?require\("([^"]+)"\)+(?:, exports\))?;/gm,
    )) {
      const source = sourceFile(specifier, file, requireConditions);
      if (source && isTypeScript(source)) pending.push(source);
      else if (!source && isImportOnly(specifier, file)) return true;
    }
  }
  return false;
}

function isImportOnly(specifier: string, importer: string): boolean {
  try {
    createRequire(importer).resolve(specifier);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED';
  }
}
