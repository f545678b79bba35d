import type { ClassDeclaration, Node } from 'typescript/ast';
import { isPlatformType, type Facts } from '../members/facts.js';
import { isDeclarationFile, isInstalled } from '../../typescript/files.js';
import { isRestricted, ownerOf, type Member } from '../members/members.js';
import { isPackaged } from './natures.js';
import { tagsOf } from '../tags/tags.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** Why a type's declaration doesn't show the state of its values, if it doesn't. */
export function whyOpaque(
  view: View,
  { symbol, alias, indexes }: Facts,
  members: Member[],
  isClass: boolean,
): string | undefined {
  if (isPlatformType(symbol) && symbol.flags & ts.SymbolFlags.Value)
    return `the built-in type ${symbol.name}`;
  const name = alias?.name ?? (symbol?.name.startsWith('__') ? undefined : symbol?.name);
  if (members.some((member) => member.isMapped && hidesState(member))) {
    return `${name ?? 'a type'}, which is mapped from a class with accessors or private fields`;
  }
  if (isMostlyMethods(view, members))
    return `the type ${name ?? 'of an object'}, which declares mostly methods`;
  const isClosed = members.some((member) => member.role === 'hidden' && isPackaged(member));
  if (isClosed && !members.some((member) => tagsOf(view, member).length > 0))
    return `the class ${name ?? 'of an object'}, which has private fields`;
  if (indexes.length > 0 || members.some(({ role }) => role === 'data' || role === 'hidden'))
    return undefined;
  const named = members.filter(({ isSymbol }) => !isSymbol);
  if (named.length === 0)
    return isClass ? undefined : `the type ${name ?? '{}'}, which declares no properties`;
  // An interface may show only the methods of a value, and so may a library's class, as those of dates often do.
  const isForeign = named.every((member) =>
    member.symbol.declarations.every(({ path }) => isDeclarationFile(path)),
  );
  return isForeign || !isClass
    ? `the type ${name ?? 'of an object'}, which declares only methods`
    : undefined;
}

/** Whether a member of a mapped type shows that the value may be an instance with state that the type lacks. */
function hidesState({ role, isFromClass, declarations }: Member): boolean {
  if (role === 'accessor') return true;
  if (role !== 'method' || !isFromClass) return false;
  const { members } = ownerOf(declarations[0]) as ClassDeclaration;
  const parameters = members.flatMap((member): Node[] =>
    member.kind === ts.SyntaxKind.Constructor && 'parameters' in member
      ? [...(member.parameters as Node[])]
      : [],
  );
  const fields = members.filter(({ kind }) => kind === ts.SyntaxKind.PropertyDeclaration);
  return [...parameters, ...fields].some((field) => isRestricted(field) || field.getText().startsWith('#'));
}

/** How many methods a package's type may have for each field, and still be taken for data. */
const METHODS_PER_FIELD = 3;

/**
 * Whether a package's type looks like the face of an object that keeps its state to itself: a collection of
 * Immutable.js declares no data but its `size`. A private member or a tag shows that the fields are all there.
 */
function isMostlyMethods(view: View, members: Member[]): boolean {
  const fields = members.filter(({ role }) => role === 'data');
  const methods = members.filter(
    ({ role, symbol }) => role === 'method' && symbol.declarations.every(({ path }) => isInstalled(path)),
  );
  if (fields.length === 0 || methods.length <= fields.length * METHODS_PER_FIELD) return false;
  if (members.some(({ role, isPlatform }) => role === 'hidden' || isPlatform)) return false;
  return !fields.some((field) => field.declarations.some(isRestricted) || tagsOf(view, field).length > 0);
}
