// Only the running program can tell a value object or a reactive one from an ordinary instance. These say where it must ask.
import { isDeclarationFile, isInstalled } from '../../typescript/files.js';
import { ts } from '../../typescript/api.js';
import { type Member, ownerOf } from '../members/members.js';

/** The methods without which no class is taken for a value object or a document. */
const TELLING = /^(toString|toJSON|save|hashCode|peek|pipe)$/;

/** A rune or a decorator, which turns a field into an accessor, a lookup of `this`, which finds state kept elsewhere, or a freezing of it. */
const HIDING =
  /=\s*\$(state|derived)\b|^\s*@[\w$]+[^/]*$|(\.get|\bfreeze)\(this\)|\(this\)\.[\w$]+ =|\bdefinePropert(y|ies)\(this\b/m;

/** Whether a member is declared by an installed package. */
export function isPackaged({ symbol, isPlatform }: Member): boolean {
  return (
    !isPlatform &&
    symbol.declarations.length > 0 &&
    symbol.declarations.every(({ path }) => isInstalled(path))
  );
}

/** Whether a member is the `value` of a package's ref or signal, which counts as a field though it is an accessor. */
export function isCellValue(member: Member): boolean {
  return member.role === 'accessor' && member.symbol.name === 'value' && isPackaged(member);
}

/** Whether the values of an object type may be more than their own fields show. One that `ignores` a field is no value. */
export function mayHaveNature(members: Member[], isClass: boolean, ignores: boolean): boolean {
  const names = members.filter(isPackaged).map(({ symbol }) => symbol.name);
  const isElement =
    names.includes('$$typeof') || ['type', 'props', 'key'].every((name) => names.includes(name));
  const isRef = names.includes('value') && members.some((member) => member.isSymbol && isPackaged(member));
  if (isElement || isRef || members.some(isTelling)) return true;
  if (!ignores && members.some(({ role, symbol }) => role === 'method' && TELLING.test(symbol.name)))
    return true;
  if (!isClass && !members.some(({ isFromClass }) => isFromClass)) return false;
  const classes = new Set(members.flatMap((one) => (one.isFromClass ? one.declarations.map(ownerOf) : [])));
  const hasFields = members.some(({ role }) => role === 'data');
  return (members.length > 0 && !hasFields) || [...classes].some((node) => HIDING.test(node.getText()));
}

function isTelling({ symbol, role, isFromClass, isPlatform }: Member): boolean {
  if (role === 'hidden') return true;
  const isAccessor = Boolean(symbol.flags & ts.SymbolFlags.Accessor);
  // A declaration file doesn't show what a class's methods work on.
  const isUnseen = !isPlatform && symbol.declarations.some(({ path }) => isDeclarationFile(path));
  return isUnseen && (isAccessor || (role === 'method' && isFromClass));
}

/** The properties that may be getters: those declared so, and the project's own `readonly` ones among writable ones. */
export function computedNames(members: Member[]): string[] {
  const isReadonly = ({ declarations }: Member): boolean =>
    declarations.some((node) =>
      node.getModifiers()?.some(({ kind }) => kind === ts.SyntaxKind.ReadonlyKeyword),
    );
  const own = members.filter(
    (member) => member.role === 'data' && !member.isFromClass && !isPackaged(member),
  );
  const isMixed = !own.every(isReadonly);
  return own
    .filter((member) => member.symbol.flags & ts.SymbolFlags.GetAccessor || (isMixed && isReadonly(member)))
    .map(({ symbol }) => symbol.name);
}
