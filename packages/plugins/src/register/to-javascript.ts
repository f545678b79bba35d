import { writeSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripTypes } from '../../../compiler/src/index.js';
import { endBuild, expand } from '../expansion/expand.js';
import { checkOptions } from '../expansion/options.js';
import { outcomeOf } from '../expansion/outcome.js';
import { Receipts } from '../expansion/receipts.js';
import { chainMaps, withInlineMap } from '../expansion/source-maps.js';
import { formatOfSyntax, settledFormat, type Format } from './format.js';
import { isWatched, sentinelFolder, SIGNAL_FILE } from './watch-mode.js';

/** A module that Node can run. */
export interface NodeModule {
  format: Format;
  source: string;
}

/** `--import` takes no arguments, so the option comes from the environment. */
const options = checkOptions({ dynamic: process.env.DEEP_DYNAMIC || undefined });

/** Expands the macro and strips the types, or gives `undefined` for JavaScript that needs neither. */
export function toJavaScript(
  file: string,
  source: string,
  watch: (file: string) => void,
  format?: Format,
): NodeModule | undefined {
  if (isWatched()) watchTypes(file, source, watch);
  const expansion = expand(file, source, options, { warn });
  if (!expansion && /\.[cm]?js$/.test(file)) return undefined;
  const settled = format ?? settledFormat(file);
  const { code, maps } = stripTypes(file, expansion?.code ?? source, { commonjs: settled === 'commonjs' });
  // A server shouldn't keep the checker for life; a later `import()` starts it again.
  endBuild();
  const map = [...maps, ...(expansion ? [expansion.map] : [])].reduce((later, earlier) =>
    chainMaps(later, earlier),
  );
  return {
    format: settled ?? formatOfSyntax(code),
    source: withInlineMap(code, {
      ...map,
      sources: [pathToFileURL(file).href],
      sourcesContent: [source],
    }),
  };
}

/** This comes before any error is thrown, so that mending the type restarts the program. */
function watchTypes(file: string, source: string, watch: (file: string) => void): void {
  const outcome = outcomeOf(file, source, options);
  if (!outcome) return;
  const folder = sentinelFolder();
  new Receipts(folder).write(outcome);
  watch(join(folder, SIGNAL_FILE));
}

/** The hooks' thread has an asynchronous `console`, which loses lines when a program ends soon. */
function warn(message: string): void {
  writeSync(2, `${message}\n`);
}
