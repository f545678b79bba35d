import { emit } from '../emitter/index.js';
import type { EmittedEntry, RoutineRequest } from '../contract/request.js';
import type { AddedImports } from '../names/imports.js';
import { joinTables } from '../shapes/deduplicate.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { SharedModule } from '../contract/compilation.js';

/** The module that generated code imports its helpers from. */
export const RUNTIME = 'deep/runtime';

/** A routine that is wanted, with the shapes of its type. */
export interface Order extends Omit<RoutineRequest, 'shape'> {
  table: ShapeTable;
}

/** The routines of one file. */
export interface Routines {
  /** What stands in the file itself. */
  code: string;
  modules: SharedModule[];
  /** One for each order. */
  entries: EmittedEntry[];
}

/** Writes the routines into the file that calls them. */
export function inlineRoutines(orders: Order[], imports: AddedImports): Routines {
  if (orders.length === 0) return { code: '', modules: [], entries: [] };
  const { shapes, roots } = joinTables(orders.map(({ table }) => table));
  const requests = orders.map(({ routine, usage, rules }, index) => ({
    routine,
    usage,
    rules,
    shape: roots[index],
  }));
  const emitted = emit(shapes, requests, imports.uniqueName);
  imports.add(RUNTIME, emitted.imports);
  return { code: `${emitted.code.trimEnd()}\n`, modules: [], entries: emitted.entries };
}
