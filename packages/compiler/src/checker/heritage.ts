import type { InterfaceDeclaration, Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { declarationsOf } from './members.js';
import { ts } from './typescript.js';
import type { View } from './view.js';

/** A type that a class or an interface extends. */
export interface Base {
  /** As it is written. */
  text: string;
  type: Type;
}

function readBases({ checker }: View, owner: Node): Base[] {
  const { heritageClauses } = owner as InterfaceDeclaration;
  const clause = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  if (!clause) return [];
  const nodes = [...clause.types];
  return checker.getTypeAtLocation(nodes).map((type, index) => ({ text: nodes[index].getText(), type }));
}

/** What a declaration extends. Unlike TypeScript's own list, this has the bases that don't resolve. */
export function basesOf(view: View, owner: Node): Base[] {
  return view.memo(readBases, owner);
}

/** The first base, at any remove, that doesn't resolve. TypeScript leaves its members out without a word. */
export function unresolvedBase(view: View, owners: Node[]): string | undefined {
  const reached = new Set(owners);
  for (const owner of reached) {
    for (const { text, type } of basesOf(view, owner)) {
      if (type.isErrorType()) return text;
      const symbol = type.getSymbol();
      for (const declaration of symbol ? declarationsOf(symbol) : []) reached.add(declaration);
    }
  }
  return undefined;
}
