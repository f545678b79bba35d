// `keyof Missing`, `Omit<User, Missing>` and their like don't fail to resolve: they quietly become other types.
// Only the way that a type is written shows it.
import type { ImportTypeNode, Node, QualifiedName, TypeQueryNode, TypeReferenceNode } from 'typescript/ast';
import type { Symbol } from 'typescript/sync';
import { isInstalled } from '../../typescript/files.js';
import { childrenOf } from '../../typescript/syntax.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** The names in a written type. Members are read as properties are, if at all, and signatures never. */
function namesIn(root: Node): Node[] {
  const { SyntaxKind: Kind } = ts;
  const skipped = [Kind.TypeLiteral, Kind.FunctionType, Kind.ConstructorType];
  const names: Node[] = [];
  const nodes = [root];
  for (const node of nodes) {
    if (skipped.includes(node.kind)) continue;
    if (node.kind === Kind.TypeReference) names.push((node as TypeReferenceNode).typeName);
    else if (node.kind === Kind.TypeQuery) names.push(leftmost((node as TypeQueryNode).exprName));
    else if (node.kind === Kind.ImportType) names.push(...[(node as ImportTypeNode).qualifier ?? []].flat());
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return names;
}

function leftmost(name: Node): Node {
  return name.kind === ts.SyntaxKind.QualifiedName ? leftmost((name as QualifiedName).left) : name;
}

/** What a symbol stands for, or `undefined` if it doesn't resolve. */
export function targetOf({ checker }: View, symbol: Symbol | undefined): Symbol | undefined {
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isMissing =
    !target || checker.isUnknownSymbol(target) || target.checkFlags & ts.CheckFlags.Unresolved;
  return isMissing ? undefined : target;
}

/** A package may mean to name an optional peer, so only the project's own files are read. */
function readWritten(view: View, written: Node): { missing?: string; aliases: Node[] } {
  const names = isInstalled(written.getSourceFile().fileName) ? [] : namesIn(written);
  if (names.length === 0) return { aliases: [] };
  const targets = view.checker.getSymbolAtLocation(names).map((symbol) => view.memo(targetOf, symbol));
  const aliases = targets.flatMap((target) =>
    target && target.flags & ts.SymbolFlags.TypeAlias ? target.declarations : [],
  );
  return {
    missing: names.find((name, index) => !targets[index] && name.getText() !== 'this')?.getText(),
    aliases: aliases.flatMap((handle) => (isInstalled(handle.path) ? [] : typeNodeOf(handle.resolve()))),
  };
}

/** The type that a declaration spells out, as a list of one or none. */
export function typeNodeOf(declaration: Node | undefined): Node[] {
  const { type } = (declaration ?? {}) as { type?: Node };
  return type ? [type] : [];
}

/** The first name that doesn't resolve in some written types, or in the aliases that they use. */
export function missingNameIn(view: View, written: Node[]): string | undefined {
  const reached = new Set(written);
  for (const node of reached) {
    const { missing, aliases } = view.memo(readWritten, node);
    if (missing) return missing;
    for (const alias of aliases) reached.add(alias);
  }
  return undefined;
}
