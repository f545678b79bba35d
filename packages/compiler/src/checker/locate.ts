import type { CallExpression, Node, SourceFile } from 'typescript/ast';
import type { Checker, Type } from 'typescript/sync';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { Routine } from '../contract/request.js';
import type { Span } from '../contract/compilation.js';
import type { Located } from '../reader/read.js';
import { typeNodeOf } from '../reader/members/swallowed.js';
import { childAt } from '../typescript/syntax.js';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';

/** The type that a call or an instantiation names, or else the one that TypeScript infers for it. */
export function typeOfCall({ checker }: View, file: SourceFile, span: Span, routine: Routine): Located {
  const call = callAt(file, span);
  const node = call.typeArguments?.[0];
  return node
    ? { type: checker.getTypeFromTypeNode(node), written: [node] }
    : { type: inferredType(checker, call, routine), written: [], origins: [...call.arguments] };
}

function inferredType(checker: Checker, call: CallExpression, routine: Routine): Type {
  const [inferred] = checker.getResolvedSignature(call).getTypeArguments();
  const [first] = call.arguments;
  if (!first) return inferred ?? checker.getUnknownType();
  // There is none where the macro's own declarations are out of this tsconfig's reach.
  if (!inferred) return typeOfArgument(checker, first);
  // A patch of no known type is the very one that its target's type must check.
  const isApplying = routine === 'apply' || routine === 'patched';
  return isApplying && isVague(inferred) ? typeOfArgument(checker, first) : inferred;
}

function isVague({ flags }: Type): boolean {
  return Boolean(flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
}

/** A variable counts with all that it may hold, not only with what it has been narrowed to. */
function typeOfArgument(checker: Checker, argument: Node): Type {
  const { Identifier, PropertyAccessExpression } = ts.SyntaxKind;
  const isVariable = argument.kind === Identifier || argument.kind === PropertyAccessExpression;
  const symbol = isVariable ? checker.getSymbolAtLocation(argument) : undefined;
  const declared = symbol && checker.getTypeOfSymbol(symbol);
  const type = declared && !isVague(declared) ? declared : checker.getTypeAtLocation(argument);
  return checker.getWidenedType(checker.getBaseTypeOfLiteralType(type));
}

function callAt(file: SourceFile, { start, end }: Span): CallExpression {
  const { CallExpression: Call, ExpressionWithTypeArguments: Instantiation } = ts.SyntaxKind;
  for (let node: Node | undefined = file; node; node = childAt(node, end - 1).child) {
    const isCall = node.kind === Call || node.kind === Instantiation;
    if (isCall && node.end === end && node.getStart() === start) return node as CallExpression;
  }
  throw new Error(`it finds no call at offset ${start}`);
}

/** The type that a file exports under a name. */
export function exportedType({ checker }: View, file: SourceFile, name: string): Located | Fault {
  const { SymbolFlags } = ts;
  const module = checker.getSymbolOfSourceFile(file.fileName);
  const exports = (module ? checker.getExportsOfModule(module) : []).map((symbol) => ({
    name: symbol.name,
    target: symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
  const types = exports.filter(
    ({ target }) => target.flags & SymbolFlags.Type || checker.isUnknownSymbol(target),
  );
  const symbol = types.find((candidate) => candidate.name === name)?.target;
  if (!symbol) return faults.typeNotExported(name, types.map((type) => type.name).slice(0, 20));
  if (checker.isUnknownSymbol(symbol)) return faults.unresolvedType(name, '', name);
  const isGeneric = symbol.declarations.some((handle) => {
    const declaration = handle.resolve();
    return declaration && 'typeParameters' in declaration && declaration.typeParameters;
  });
  if (isGeneric) return faults.genericType(name);
  const aliases = symbol.flags & SymbolFlags.TypeAlias ? symbol.declarations : [];
  const written = aliases.flatMap((handle) => typeNodeOf(handle.resolve()));
  const origins = symbol.declarations.flatMap((handle) => handle.resolve() ?? []);
  return { type: checker.getDeclaredTypeOfSymbol(symbol), written, origins };
}
