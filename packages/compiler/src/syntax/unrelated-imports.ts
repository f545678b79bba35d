import type { Node, Program } from '@babel/types';
import { wordsOf } from '../names/names.js';
import { descendantsOf, spanOf } from './nodes.js';
import type { RoutineSite } from './sites.js';

/** The words that make a written type depend on the code around it. */
const FROM_CONTEXT = new Set(['typeof', 'this']);

/**
 * The specifiers of the imports that can have no bearing on the types at a file's sites. Without this,
 * an app's entry file would be rebuilt whenever any file of the app changed.
 *
 * It errs towards too few: it goes by words, and takes each top-level statement as a whole.
 */
export function unrelatedImports(program: Program, source: string, sites: RoutineSite[]): Set<string> {
  const wordsIn = ({ start, end }: { start: number; end: number }): string[] =>
    wordsOf(source.slice(start, end));
  const declaring = new Map<string, Node[]>();
  const reached = new Set<Node>();
  for (const statement of program.body) {
    const { start, end } = spanOf(statement);
    const own = sites.filter((site) => start <= site.start && site.end <= end);
    const names = namesDeclaredIn(statement, own.length > 0);
    for (const name of names) declaring.set(name, [...(declaring.get(name) ?? []), statement]);
    // An inferred type may come from anything around the call, and an augmentation may reach any type.
    const isInferred = own.some(
      ({ typeArgument: span }) => !span || wordsIn(span).some((word) => FROM_CONTEXT.has(word)),
    );
    if (isInferred || statement.type === 'TSModuleDeclaration') reached.add(statement);
  }
  // A statement that declares nothing can still narrow a variable that it mentions, as `assertIsUser(value)` does.
  const variables = new Set([...declaring].filter(([, [first]]) => isVariable(first)).map(([name]) => name));
  for (const statement of program.body.filter(({ type }) => type.endsWith('Statement'))) {
    for (const word of wordsIn(spanOf(statement)))
      if (variables.has(word)) declaring.get(word)?.push(statement);
  }

  const words = new Set(sites.flatMap(({ typeArgument }) => (typeArgument ? wordsIn(typeArgument) : [])));
  const reach = (statement: Node): void => {
    reached.add(statement);
    if (statement.type !== 'ImportDeclaration')
      for (const word of wordsIn(spanOf(statement))) words.add(word);
  };
  reached.forEach(reach);
  for (const word of words)
    declaring.get(word)?.forEach((statement) => reached.has(statement) || reach(statement));

  const unrelated = new Set(program.body.flatMap(specifierOf));
  for (const specifier of [...reached].flatMap(specifierOf)) unrelated.delete(specifier);
  // A module that is also named elsewhere, as in `import('./types').User`, may be needed there.
  const rest = [...reached].map((statement) => source.slice(statement.start!, statement.end!));
  for (const { typeArgument: span } of sites) if (span) rest.push(source.slice(span.start, span.end));
  for (const text of rest) {
    for (const [, specifier] of text.matchAll(/\b(?:import|module|require)\W*['"](.*?)['"]/g))
      unrelated.delete(specifier);
  }
  return unrelated;
}

function specifierOf(statement: Node): string[] {
  return 'source' in statement && statement.source?.type === 'StringLiteral' ? [statement.source.value] : [];
}

function isVariable(statement: Node): boolean {
  return (('declaration' in statement && statement.declaration) || statement).type === 'VariableDeclaration';
}

/** The names that a statement may give a meaning to: at the top level, and at any depth if it holds a site. */
function namesDeclaredIn(statement: Node, holdsSite: boolean): Set<string> {
  if (statement.type === 'ImportDeclaration')
    return new Set(statement.specifiers.map(({ local }) => local.name));
  const declaration = ('declaration' in statement && statement.declaration) || statement;
  const top = declaration.type === 'VariableDeclaration' ? declaration.declarations : [declaration];
  const bindings = (holdsSite ? descendantsOf(statement) : top).flatMap(
    (node): (Node | null | undefined)[] => [
      'id' in node ? node.id : undefined,
      ...(holdsSite && 'params' in node ? node.params : []),
      ...(holdsSite && 'typeParameters' in node && node.typeParameters?.type === 'TSTypeParameterDeclaration'
        ? [node.typeParameters]
        : []),
    ],
  );
  const names = bindings.flatMap((binding) => (binding ? descendantsOf(binding) : []));
  return new Set(
    names.flatMap((node) => ('name' in node && typeof node.name === 'string' ? [node.name] : [])),
  );
}
