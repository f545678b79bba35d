import { readFileSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripTypes } from '../../../compiler/src/index.js';
import { decodeText } from '../../../runtime/src/for-plugins.js';
import { endBuild, expand } from '../expansion/expand.js';
import { findUp } from '../project/find-up.js';
import { checkOptions } from '../expansion/options.js';
import { chainMaps, withInlineMap } from '../expansion/source-maps.js';

/** A module that Node can run. */
export interface NodeModule {
  format: 'module' | 'commonjs';
  source: string;
}

/** TypeScript prints each top-level statement at the start of a line. */
const MODULE_SYNTAX = /^(import\s|export\s|await\s)|\bimport\.meta\b/m;

/** `--import` takes no arguments, so the option comes from the environment. */
const options = checkOptions({ dynamic: process.env.DEEP_DYNAMIC || undefined });

/** Expands the macro and strips the types, or gives `undefined` for JavaScript that needs neither. */
export function toJavaScript(
  file: string,
  source: string,
  watch: (file: string) => void,
  format?: NodeModule['format'],
): NodeModule | undefined {
  const expansion = expand(file, source, options, { watch, warn });
  if (!expansion && /\.[cm]?js$/.test(file)) return undefined;
  const declared = format ?? declaredFormat(file);
  const stripped = stripTypes(file, expansion?.code ?? source, { commonjs: declared === 'commonjs' });
  // A server shouldn't keep the checker for life; a later `import()` starts it again.
  endBuild();
  const map = expansion ? chainMaps(stripped.map, expansion.map) : stripped.map;
  return {
    format: declared ?? (MODULE_SYNTAX.test(stripped.code) ? 'module' : 'commonjs'),
    source: withInlineMap(stripped.code, {
      ...map,
      sources: [pathToFileURL(file).href],
      sourcesContent: [source],
    }),
  };
}

/** The hooks' thread has an asynchronous `console`, which loses lines when a program ends soon. */
function warn(message: string): void {
  writeSync(2, `${message}\n`);
}

/** What the extension or the package says that a file is. Where neither does, Node goes by its syntax. */
function declaredFormat(file: string): NodeModule['format'] | undefined {
  if (/\.m[jt]s$/.test(file)) return 'module';
  if (/\.c[jt]s$/.test(file)) return 'commonjs';
  const manifest = findUp(dirname(file), 'package.json');
  const type: unknown = manifest && JSON.parse(decodeText(readFileSync(manifest))).type;
  return type === 'module' || type === 'commonjs' ? type : undefined;
}
