import { errorForm, type Kind } from '../../../../runtime/src/for-compiler.js';
import type { Layout } from './layout.js';

/** The kinds that `deep/runtime` exports ready-made. */
const READY_KINDS = new Map([
  ['Date', 'dateKind'],
  ['Map', 'mapKind'],
  ['Set', 'setKind'],
  ['RegExp', 'regExpKind'],
  ['URL', 'urlKind'],
  ['URLSearchParams', 'searchParamsKind'],
]);

/** The layout of a built-in class. The emitter goes by the kind's name alone. */
export function builtinLayout(tag: string): Layout {
  if (tag === 'Error') return errorForm;
  return { name: tag, kind: { name: tag } as Kind, instance: true };
}

/** The expression for a kind. `use` imports a name from `deep/runtime`. */
export function kindCode({ name }: Kind, use: (name: string) => string): string {
  const ready = READY_KINDS.get(name);
  if (ready) return use(ready);
  const isBoxed = /^(String|Number|Boolean|BigInt|Symbol)$/.test(name);
  const factory = isBoxed ? 'boxedKind' : /Array|DataView/.test(name) ? 'bytesKind' : 'opaqueKind';
  return `/* @__PURE__ */ ${use(factory)}('${name}')`;
}
