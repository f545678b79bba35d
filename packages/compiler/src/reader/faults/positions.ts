import { edgesOf } from '../../shapes/edges.js';
import { advance } from '../../shapes/pointers.js';
import type { ShapeId } from '../../shapes/shape.js';
import type { Walked } from '../describe/walk.js';

/** A place in a type, and what is left of some rules' pointers there. */
export interface Position {
  id: ShapeId;
  path: string;
  pointers: string[];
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
