import type { Compilation, CompileOptions } from '../contract/compilation.js';
import type { ReadType } from '../checker/index.js';
import { judgeDynamic } from '../diagnostics/dynamic.js';
import { AddedImports } from '../names/imports.js';
import { namesAvoiding } from '../names/names.js';
import { fieldEdit, fieldPath } from '../syntax/field.js';
import type { Script } from '../syntax/script.js';
import { routineEdit } from '../syntax/sites.js';
import { inlineRoutines, RUNTIME, type Routines } from './inline.js';
import { keepingLines } from './lines.js';
import { sharedRoutines } from './shared.js';

/** A script's routines, and the imports that it needs for them. */
export type Written = Routines & { added: AddedImports };

/** Writes the routine for each call, into the file or into modules of their own. */
export function writeRoutines(
  { source, imports, sites }: Script,
  types: ReadType[],
  { shared }: CompileOptions,
): Written {
  const added = new AddedImports(imports.style, namesAvoiding(source.text));
  const orders = sites.routines.map((site, index) => ({ ...site, table: types[index].table }));
  // A shared module is an ES module, which a CommonJS file can't be sure to load.
  const routines =
    shared && imports.style === 'import'
      ? sharedRoutines(orders, added, shared)
      : inlineRoutines(orders, added);
  return { ...routines, added };
}

/** Works out the edits that turn each use of the macro into what it stands for. */
export function rewrite(
  { source, program, imports, sites, isComponent }: Script,
  types: ReadType[],
  { code, modules, entries, added }: Written,
  options: CompileOptions,
): Omit<Compilation, 'dependencies'> {
  const calls = sites.routines.map((span, index) => {
    const { name, dynamic } = entries[index];
    return { span, routine: span.routine, type: types[index].text, becomes: name, dynamic };
  });
  const paths = sites.fields.map((span) => {
    return { span, routine: 'field' as const, becomes: fieldPath(span, source.text), dynamic: [] };
  });
  const edits = [
    ...imports.edits,
    ...calls.map(({ span, becomes }) => routineEdit(span, becomes)),
    ...sites.fields.map((site) => fieldEdit(site, () => added.use(RUNTIME, 'escapeSegment'))),
    ...sites.plain.map(({ start, end, name }) => ({ start, end, parts: [added.use('deep', name)] })),
  ].sort((a, b) => a.start - b.start);
  // The compilers of Vue and Svelte place their errors, and some of their source maps, by the text that they get.
  const head = isComponent ? `${added}`.replaceAll('\n', ' ') : `${added}`;
  return {
    edits: isComponent ? edits.map((edit) => keepingLines(edit, source.text)) : edits,
    hoisted: { at: program.body[0].start as number, code: `${head}${code}` },
    modules,
    diagnostics: calls.flatMap((call) => judgeDynamic(call, source, options.dynamic)),
    explanations: [...calls, ...paths]
      .sort((a, b) => a.span.start - b.span.start)
      .map(({ span, ...explanation }) => ({ ...source.locate(span.start), ...explanation })),
  };
}
