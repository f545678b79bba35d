import type { HeritageClauseElement, InterfaceDeclaration, Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { declarationsOf } from './members.js';
import { missingNameIn } from './swallowed.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** A type that a class or an interface extends or implements. */
interface Base {
  node: HeritageClauseElement;
  type: Type;
  /** Whether it lends its members, as one that is only implemented doesn't. */
  isExtended: boolean;
}

function readBases({ checker }: View, owner: Node): Base[] {
  const { heritageClauses } = owner as InterfaceDeclaration;
  return [...(heritageClauses ?? [])].flatMap(({ token, types: [...nodes] }) => {
    const isExtended = token === ts.SyntaxKind.ExtendsKeyword;
    return checker.getTypeAtLocation(nodes).map((type, index) => ({ node: nodes[index], type, isExtended }));
  });
}

/** What a declaration extends or implements. Unlike TypeScript's own list, this has the bases that don't resolve. */
export function basesOf(view: View, owner: Node): Base[] {
  return view.memo(readBases, owner);
}

/** The first base, at any remove, that doesn't resolve. TypeScript leaves its members out without a word. */
export function unresolvedBase(view: View, owners: Node[]): string | undefined {
  const reached = new Set(owners);
  for (const owner of reached) {
    for (const { node, type, isExtended } of basesOf(view, owner)) {
      if (!isExtended) continue;
      if (type.isErrorType()) return node.getText();
      const missing = missingNameIn(view, [...(node.typeArguments ?? [])]);
      if (missing) return missing;
      const symbol = type.getSymbol();
      for (const declaration of symbol ? declarationsOf(symbol) : []) reached.add(declaration);
    }
  }
  return undefined;
}
