import { readFileSync } from 'node:fs';
import { endBuild } from '../expansion/expand.js';
import type { Options } from '../expansion/options.js';
import { outcomeOf } from '../expansion/outcome.js';
import { isUserScript, SCRIPT_FILE } from '../project/scripts.js';
import { asExpandedScript, asScript, type Builder, type Loaded } from './loading.js';
import { isWatching, watchFile, watchTypes } from './watch-mode.js';

/** Before Bun 1.5, a plugin can't decline a file, and can load only ES modules. */
const MODULES_IN_TYPESCRIPT = /\.(m?ts|tsx)$/;

/** Expands the macro in the files that Bun runs. */
export function setUpRunning(builder: Builder, options: Options, mayDecline: boolean): void {
  builder.onLoad({ filter: mayDecline ? SCRIPT_FILE : MODULES_IN_TYPESCRIPT }, ({ path: file }) => {
    if (!isUserScript(file)) return undefined;
    const source = readFileSync(file, 'utf8');
    const outcome = outcomeOf(file, source, options);
    if (!outcome && mayDecline) return undefined;
    if (isWatching()) watchFile(file);
    if (!outcome) return asModule(asScript(file, source));
    // A server shouldn't keep the checker for life; a later `import()` starts it again.
    if (isWatching()) watchTypes(outcome);
    else endBuild();
    return mayDecline ? asExpandedScript(outcome) : asModule(asExpandedScript(outcome));
  });
}

/** Those versions would skip in silence a file that looks like CommonJS. As a module, it runs or it throws. */
function asModule(script: Loaded): Loaded {
  return { ...script, contents: `${script.contents}\nexport {};` };
}
