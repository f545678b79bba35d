import type { CallExpression, Node, SourceFile } from 'typescript/ast';
import type { Symbol } from 'typescript/sync';
import { isInstalled, isLib } from '../../typescript/files.js';
import { childrenOf } from '../../typescript/syntax.js';
import { traitsOf } from '../../typescript/traits.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** The first argument of each call of `register` in a file, under whatever name it was imported. */
function registeredIn(file: SourceFile): Node[] {
  const renamed = Array.from(file.text.matchAll(/\bregister\s+as\s+([\w$]+)/g), ([, local]) => local);
  const nodes: Node[] = [file];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes.flatMap((node) => {
    if (node.kind !== ts.SyntaxKind.CallExpression) return [];
    const { expression, arguments: args } = node as CallExpression;
    const callee = expression.getText();
    return args.length > 0 && (/(^|\.)register$/.test(callee) || renamed.includes(callee)) ? [args[0]] : [];
  });
}

/** For each class that the program registers, the file that does. */
function readRegistrations(view: View): Map<Symbol | undefined, string> {
  const registrations = new Map<Symbol | undefined, string>();
  for (const name of view.files) {
    if (isLib(name) || isInstalled(name) || (name !== view.overlaid && !traitsOf(name).registers)) continue;
    const classes = registeredIn(view.program.getSourceFile(name) as SourceFile);
    const types = classes.map((node) => view.checker.getTypeAtLocation(node));
    // A loop may register several classes with one call.
    for (const type of types.flatMap((one) => (one.isUnionType() ? one.getTypes() : one))) {
      registrations.set(type.getSymbol(), name);
    }
  }
  return registrations;
}

/** The file that calls `register` for any of some classes, if one does. */
export function registeringFile(view: View, classes: Symbol[]): string | undefined {
  const registrations = view.memo(readRegistrations, undefined);
  return classes.map((symbol) => registrations.get(symbol)).find(Boolean);
}
