import type { Node, Program } from '@babel/types';
import type { Span } from '../contract/compilation.js';
import { faults } from '../diagnostics/catalogue.js';
import type { SourceText } from '../diagnostics/diagnostics.js';
import type { MacroImports, Report } from './macro-imports.js';
import { spanOf } from './nodes.js';

/** Reports what a Vue or Svelte component does that a module couldn't, and that would go wrong unseen. */
export function checkComponent(
  source: SourceText,
  blocks: Span[],
  program: Program,
  imports: MacroImports,
  report: Report,
): void {
  checkMarkup(source, blocks, imports, report);
  // Vue puts both scripts in one scope, but in Svelte one script's type hides the other's.
  if (source.file.endsWith('.svelte')) checkShadowing(blocks, program, report);
}

const VUE_EXPRESSION = /<!--[^]*?-->|(\{\{[^]*?\}\}|\s(?:[:@]|v-)[^\s=<>]*=(?:"[^"]*"|'[^']*'))/g;
const SVELTE_EXPRESSION = /<!--[^]*?-->|<style[^]*?<\/style>|(\{[^}]*)/g;
const CALL = /(?<![\w$.'"`-])([\w$]+)(\.\w+)?(?:<[^()]*>)?\(/g;

/** The macro's import is removed, so a call in the markup would fail only when it ran. */
function checkMarkup(
  { file, text }: SourceText,
  blocks: Span[],
  { locals }: MacroImports,
  report: Report,
): void {
  const expressions = file.endsWith('.vue') ? VUE_EXPRESSION : SVELTE_EXPRESSION;
  for (const [at, from] of [0, ...blocks.map(({ end }) => end)].entries()) {
    for (const { 1: expression = '', index } of text.slice(from, blocks[at]?.start).matchAll(expressions)) {
      for (const { 1: name, 2: member, index: offset } of expression.matchAll(CALL)) {
        const start = from + index + offset;
        // A slot or a loop may have a `field` of its own.
        const isMacro = locals.has(name) && (locals.get(name) === 'default') === Boolean(member);
        if (isMacro) report(faults.macroInMarkup(name), { start, end: start + name.length });
      }
    }
  }
}

function checkShadowing([first]: Span[], program: Program, report: Report): void {
  const earlier = new Set<string>();
  for (const id of program.body.flatMap(typeDeclaredBy)) {
    if (spanOf(id).start < first.end) earlier.add(id.name);
    else if (earlier.has(id.name)) report(faults.typeInBothScripts(id.name), spanOf(id));
  }
}

function typeDeclaredBy(statement: Node): (Node & { name: string })[] {
  const node = ('declaration' in statement && statement.declaration) || statement;
  const isType =
    node.type === 'TSInterfaceDeclaration' ||
    node.type === 'TSTypeAliasDeclaration' ||
    node.type === 'ClassDeclaration';
  return isType && node.id ? [node.id] : [];
}
