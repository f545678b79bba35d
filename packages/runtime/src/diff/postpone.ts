// Turns a removal and an addition of a diff into one move. Moves go last, so the elements around them stand at other
// indexes for a while.
import { createSlots, insertSlot, ownSlot, type Slot, type Slots } from '../patch/slots.js';
import { rankOf, resize } from '../patch/tally.js';
import type { Operation } from '../patch/types.js';

/** An addition whose value comes from a removal, or from a path at which it stays. */
export type Transfer = [addition: Operation, source: Operation | string];

/** A path in which each index that may shift is a slot. */
type Route = (string | Slot)[];

/** Where an operation takes a value away, and where else it acts. */
interface Routes {
  leaves?: Route;
  reaches?: Route;
}

/** The operations of a diff with the transfers made last. `arrays` are the pointers of the arrays that they touch. */
export function withTransfers(ops: Operation[], transfers: Transfer[], arrays: Set<string>): Operation[] {
  const routes = findRoutes(ops, new Map([...arrays].map((pointer) => [pointer, createSlots()])));
  const replay = (operation: Operation): Operation => {
    const { leaves, reaches } = routes.get(operation)!;
    const left = leaves && pointerOf(leaves);
    fillEnd(leaves, 0);
    fillEnd(reaches, 1);
    return {
      ...operation,
      ...(leaves && reaches && { from: left }),
      path: reaches ? pointerOf(reaches) : left!,
    };
  };

  const postponed = new Set(transfers.flat());
  const rest = ops.filter((operation) => !postponed.has(operation)).map(replay);
  return rest.concat(
    transfers.flatMap(([addition, source]) => {
      const removal = typeof source === 'string' ? undefined : replay(source);
      return transfer(removal ?? { op: 'copy', path: source as string }, replay(addition));
    }),
  );
}

function transfer(source: Operation, addition: Operation): Operation[] {
  const { path, keys } = addition;
  const from = source.path;
  if (source.op === 'remove' && readsAmiss(from, path)) return [source, addition];
  const op = source.op === 'remove' ? 'move' : 'copy';
  return [{ op, from, path, ...(keys && { keys }), ...(source.keys && { fromKeys: source.keys }) }];
}

/**
 * Whether a move would read as one into itself or over what holds it, or leads into an element that it shifts. Some
 * JSON Patch libraries look for that element before the shift.
 */
function readsAmiss(from: string, path: string): boolean {
  const cut = from.lastIndexOf('/') + 1;
  const [sibling, inside] = path.startsWith(from.slice(0, cut)) ? path.slice(cut).split('/') : [];
  return from.startsWith(`${path}/`) || (inside !== undefined && +sibling >= +from.slice(cut));
}

/** Runs through the operations, then leaves the slots as they were before the first. */
function findRoutes(ops: Operation[], arrays: Map<string, Slots>): Map<Operation, Routes> {
  const routeOf = (pointer: string, inserts: boolean): Route => {
    let parent = '';
    return pointer.split('/').map((segment, position, { length }) => {
      if (!position) return segment;
      // A diff goes inside an element only once it is at its final index, so a pointer always means one array.
      const slots = arrays.get(parent);
      parent += `/${segment}`;
      if (!slots) return segment;
      return inserts && position === length - 1 ? insertSlot(slots, +segment, '') : ownSlot(slots, +segment);
    });
  };

  const routes = new Map<Operation, Routes>();
  const undos: [Route | undefined, number][] = [];
  for (const operation of ops) {
    const { op, path, from } = operation;
    const inserts = op === 'add' || op === 'move';
    const leaves =
      op === 'remove' || op === 'move' ? routeOf(op === 'move' ? from! : path, false) : undefined;
    fillEnd(leaves, 0);
    const reaches = op === 'remove' ? undefined : routeOf(path, inserts);
    undos.push([leaves, 1], [inserts ? reaches : undefined, 0]);
    routes.set(operation, { leaves, reaches });
  }
  for (const [route, size] of undos.reverse()) fillEnd(route, size);
  return routes;
}

function fillEnd(route: Route | undefined, size: number): void {
  const end = route?.at(-1);
  if (typeof end === 'object') resize(end, size);
}

function pointerOf(route: Route): string {
  return route.map((step) => (typeof step === 'string' ? step : rankOf(step))).join('/');
}
