import { edgesOf } from '../shapes/edges.js';
import type { ShapeId } from '../shapes/shape.js';
import type { Walked } from './walk.js';

/** A place in a type, and what is left of some rules' pointers there. */
export interface Position {
  id: ShapeId;
  path: string;
  pointers: string[];
}

const ANY_DEPTH = /^\/\*\*(?=\/|$)/;

/** What is left of some pointers after the steps of a path. An empty pointer has been met. */
export function advance(pointers: string[], path: string): string[] {
  let left = withoutDepth(pointers);
  for (const step of path.match(/\/[^/]*/g) ?? []) {
    if (left.includes('')) break;
    left = withoutDepth(
      left.flatMap((pointer) => {
        const [first] = /^\/[^/]*/.exec(pointer) ?? [''];
        if (first === '/**') return pointer;
        return first === step || first === '/*' ? pointer.slice(first.length) : [];
      }),
    );
  }
  return left;
}

/** Adds what each pointer is if its leading `**` stands for no segment. */
function withoutDepth(pointers: string[]): string[] {
  const all = new Set(pointers);
  for (const pointer of all) all.add(pointer.replace(ANY_DEPTH, ''));
  return [...all].sort();
}

/** The places in a type that lie under none of some pointers, nearest first. Places that are alike count once. */
export function positionsOutside({ reached }: Walked, pointers: string[]): Position[] {
  const positions = new Map<string, Position>();
  const visit = (position: Position): void => {
    const key = JSON.stringify([position.id, position.pointers]);
    if (!position.pointers.includes('') && !positions.has(key)) positions.set(key, position);
  };
  const [root] = reached.keys();
  visit({ id: root, path: '', pointers: advance(pointers, '') });
  for (const outer of positions.values()) {
    for (const { id, step } of edgesOf(reached.get(outer.id)!.shape))
      visit({ id, path: outer.path + step, pointers: advance(outer.pointers, step) });
  }
  return [...positions.values()];
}
