import type { Node } from 'typescript/ast';
import type { Symbol, Type } from 'typescript/sync';
import type { Facts } from './facts.js';
import { isPlatform } from '../../typescript/files.js';
import { ts } from '../../typescript/api.js';

/** A property, method or accessor of an object type. */
export interface Member {
  symbol: Symbol;
  type: Type;
  /** The type that has it. */
  owner: Type;
  /** `hidden` is state that only its class can reach: a `#private` member or an `accessor` field. */
  role: 'data' | 'method' | 'accessor' | 'hidden';
  /** Where it is declared, unless that is in the platform's files. */
  declarations: Node[];
  isPlatform: boolean;
  /** Whether its key is a symbol. */
  isSymbol: boolean;
  /** Whether a class declares it. */
  isFromClass: boolean;
  /** Whether it comes through a mapped type, such as `Partial`. */
  isMapped: boolean;
}

/** The declarations of a symbol that aren't the platform's, whose files are large and have no tags. */
export function declarationsOf(symbol: Symbol): Node[] {
  return symbol.declarations.flatMap((handle) => (isPlatform(handle.path) ? [] : (handle.resolve() ?? [])));
}

/** The class, interface or literal that a member is declared in. */
export function ownerOf(declaration: Node): Node {
  return declaration.kind === ts.SyntaxKind.Parameter ? declaration.parent.parent : declaration.parent;
}

/** Whether a node is a class. */
export function isClassNode({ kind }: Node): boolean {
  return kind === ts.SyntaxKind.ClassDeclaration || kind === ts.SyntaxKind.ClassExpression;
}

/** Whether a declaration is `private` or `protected`. */
export function isRestricted(declaration: Node): boolean {
  const { PrivateKeyword, ProtectedKeyword } = ts.SyntaxKind;
  return (
    declaration.getModifiers()?.some(({ kind }) => kind === PrivateKeyword || kind === ProtectedKeyword) ??
    false
  );
}

/** The names of brands: `__brand`, `_idBrand`, and symbols such as Zod's `$brand`, which TypeScript calls `__@$brand@1`. */
const BRAND = /^_.*(brand|flavou?r|nominal|opaque|phantom)_*(@\d+)?$/i;

/** Whether a property is only there to set a type apart, so that values don't have it. */
export function isBrand({ symbol, type }: Member): boolean {
  const { Never, UniqueESSymbol } = ts.TypeFlags;
  return Boolean(type.flags & (Never | UniqueESSymbol)) || BRAND.test(symbol.escapedName as string);
}

/** Sorts out the members of an object type. */
export function membersOf({ type: owner, properties, propertyTypes }: Facts): Member[] {
  return properties.map((symbol, index) => {
    const declarations = declarationsOf(symbol);
    const isFromClass = declarations.some((declaration) => isClassNode(ownerOf(declaration)));
    return {
      symbol,
      type: propertyTypes[index],
      owner,
      role: roleOf(symbol, isFromClass),
      declarations,
      isPlatform: symbol.declarations.some(({ path }) => isPlatform(path)),
      isSymbol: (symbol.escapedName as string).startsWith('__@'),
      isFromClass,
      isMapped: Boolean(symbol.checkFlags & ts.CheckFlags.Mapped),
    };
  });
}

function roleOf(symbol: Symbol, isFromClass: boolean): Member['role'] {
  const { SyntaxKind, SymbolFlags } = ts;
  if ((symbol.escapedName as string).startsWith('__#')) return 'hidden';
  switch (symbol.declarations[0]?.kind) {
    case SyntaxKind.MethodDeclaration:
    case SyntaxKind.MethodSignature:
      return 'method';
    case SyntaxKind.GetAccessor:
    case SyntaxKind.SetAccessor:
      // An object literal's accessors are its own enumerable properties.
      return isFromClass ? 'accessor' : 'data';
    case SyntaxKind.PropertyDeclaration:
      return symbol.flags & SymbolFlags.Accessor ? 'hidden' : 'data';
    default:
      return 'data';
  }
}
