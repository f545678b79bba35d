import { TEXT_ALONE } from '../contract/basis.js';
import type { Diagnostic } from '../contract/compilation.js';
import { faults } from '../diagnostics/catalogue.js';
import { hasError } from '../diagnostics/diagnostics.js';
import { strayRules } from '../shapes/rules.js';
import { descendantsOf } from '../syntax/nodes.js';
import { hasLostTypes, type Script } from '../syntax/script.js';
import { unrelatedImports } from '../syntax/unrelated-imports.js';
import { readCallTypes, type Reading, type ReadType } from './index.js';

const UNTYPED: ReadType = {
  text: 'unknown',
  table: {
    roots: [0],
    shapes: [{ kind: 'dynamic', reason: 'a JavaScript file, whose types are absent or were stripped' }],
  },
};

/** Reads the type of each routine that a script calls. */
export function readTypes(script: Script): Reading {
  const { source, program, isComponent } = script;
  const { routines } = script.sites;
  const unread = { types: [], diagnostics: [], dependencies: [], basis: TEXT_ALONE };
  if (routines.length === 0 || script.isJavaScript) return { ...unread, types: routines.map(() => UNTYPED) };
  if (hasLostTypes(script))
    return { ...unread, diagnostics: [source.diagnose(faults.typesStripped(), routines[0])] };

  const hasJsx =
    !source.file.endsWith('.tsx') && descendantsOf(program).some(({ type }) => type.startsWith('JSX'));
  const unrelated = unrelatedImports(program, source.text, routines);
  const reading = readCallTypes(source, routines, { unrelated, hasJsx, isComponent });
  if (hasError(reading.diagnostics)) return reading;
  return { ...reading, diagnostics: [...reading.diagnostics, ...checkRules(script, reading.types)] };
}

/** A rule that misses is only a warning, since it may be meant for a property that the type doesn't declare. */
function checkRules({ source, sites }: Script, types: ReadType[]): Diagnostic[] {
  return sites.routines.flatMap((site, index) => {
    const { table, text } = types[index];
    return strayRules(table, site.rules).map((rule) =>
      source.diagnose(faults.strayRule(rule, text), site, 'warning'),
    );
  });
}
