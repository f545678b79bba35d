import type { Symbol, Type } from 'typescript/sync';
import { declarationsOf } from '../members/members.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** Whether an enum's members are bits to be combined: it shifts or ors them, or counts 1, 2, 4 and on. */
function isBitSet(declared: Symbol, values: number[]): boolean {
  const code = declarationsOf(declared).map((node) => node.getText().replace(/\/\/.*|\/\*[^]*?\*\//g, ''));
  if (code.some((text) => /<<|\|/.test(text))) return true;
  const bits = values.filter((value) => value !== 0);
  return bits.length > 2 && bits.every((value) => (value & (value - 1)) === 0);
}

/** Whether a union holds the whole of an enum of bits, whose values then are more than its members. */
export function holdsBitSet({ api }: View, members: readonly Type[]): boolean {
  const numbers = members.filter((type) => type.isNumberLiteralType()).filter(isEnumMember);
  if (numbers.length < 2) return false;
  const symbols = api.batch(...numbers.map((type) => type.getSymbol.gen()));
  const enums = symbols.map((symbol) => symbol?.getParent());
  return [...new Set(enums)].some((declared) => {
    if (!declared || !(declared.flags & ts.SymbolFlags.Enum)) return false;
    const values = numbers.filter((_, index) => enums[index] === declared).map(({ value }) => value);
    return values.length === declared.getExports().size && isBitSet(declared, values);
  });
}

function isEnumMember({ flags }: Type): boolean {
  return Boolean(flags & ts.TypeFlags.EnumLiteral);
}
