import type { Node } from 'typescript/ast';
import { ts } from '../../typescript/api.js';
import { isInstalled, isPlatform } from '../../typescript/files.js';
import { childrenOf } from '../../typescript/syntax.js';
import type { View } from '../../typescript/view.js';
import { targetOf, typeNodeOf } from '../members/swallowed.js';

/** Every node of the project's own code that went into the type of some nodes, as far as their names show. */
export function nodesBehind(view: View, roots: Node[]): Node[] {
  const declarations = new Set(roots);
  const nodes = new Set<Node>();
  for (const declaration of declarations) {
    const inside = view.memo(readMentions, declaration);
    for (const node of inside.nodes) nodes.add(node);
    for (const next of inside.declarations) declarations.add(next);
  }
  return [...nodes];
}

function readMentions(view: View, root: Node): { nodes: Node[]; declarations: Node[] } {
  const nodes = [root];
  for (const node of nodes) for (const child of decidingChildrenOf(node)) nodes.push(child);
  const names = nodes.filter(({ kind }) => kind === ts.SyntaxKind.Identifier);
  const symbols = names.length > 0 ? view.checker.getSymbolAtLocation(names) : [];
  const handles = [...new Set(symbols)].flatMap((symbol) => view.memo(targetOf, symbol)?.declarations ?? []);
  const declarations = handles
    .filter(({ path, kind }) => !isInstalled(path) && !isPlatform(path) && kind !== ts.SyntaxKind.SourceFile)
    .flatMap((handle) => handle.resolve() ?? []);
  return { nodes, declarations };
}

/** Where a type is written out, the value or the body beside it has no say. */
function decidingChildrenOf(node: Node): Node[] {
  const { initializer, body, parent } = node as { initializer?: Node; body?: Node; parent: Node };
  // A name that is taken apart from an object has its type from the whole declaration.
  if (node.kind === ts.SyntaxKind.BindingElement)
    return typeNodeOf(parent.parent).concat(sourceOf(parent.parent));
  const isTyped = typeNodeOf(node).length > 0;
  return childrenOf(node).filter((child) => !isTyped || (child !== initializer && child !== body));
}

function sourceOf(declaration: Node): Node[] {
  const { initializer } = declaration as { initializer?: Node };
  return initializer ? [initializer] : [];
}
