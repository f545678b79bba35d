import type { Rules } from '../../../runtime/src/index.js';
import { escapeSegment } from '../../../runtime/src/for-compiler.js';
import type { Shape, ShapeId } from './shape.js';
import { edgesOf, type ShapeTable } from './edges.js';

/** The pointers among some rules that lead nowhere in a type, as a misspelt one does. */
export function strayRules(table: ShapeTable, rules: Rules = {}): string[] {
  const { ignore, readonly, atomic, text, unordered, keys } = rules;
  const keyed = Object.entries(keys ?? {}).flatMap(([array, key]) =>
    [key]
      .flat()
      .map((part) => `${array}/*${part !== key && part[0] === '/' ? part : `/${escapeSegment(part)}`}`),
  );
  return [ignore, readonly, atomic, text, unordered, keyed]
    .flatMap((pointers) => pointers ?? [])
    .filter((pointer) => !leadsSomewhere(table, pointer));
}

function leadsSomewhere({ shapes, roots }: ShapeTable, pointer: string): boolean {
  let reached = new Set(roots);
  for (const step of pointer.match(/\/[^/]*/g) ?? []) {
    const next = new Set<ShapeId>();
    for (const id of reached) {
      const shape = shapes[id];
      if (isOpen(shape)) return true;
      for (const edge of edgesOf(shape)) {
        if (edge.step === '' || step === '/**') reached.add(edge.id);
        else if (step === edge.step || step === '/*' || (edge.step === '/*' && takesAny(shape, step)))
          next.add(edge.id);
      }
    }
    if (step !== '/**') reached = next;
  }
  return reached.size > 0;
}

function isOpen({ kind }: Shape): boolean {
  return kind === 'dynamic' || kind === 'builtin';
}

function takesAny(shape: Shape, step: string): boolean {
  if (shape.kind === 'object') return shape.indexes.length > 0;
  return shape.kind !== 'array' || /^\/\d+$/.test(step);
}
