import { createHash } from 'node:crypto';
import { emit } from './emitter/index.js';
import type { EmittedEntry, RoutineRequest } from './emitter/request.js';
import { AddedImports } from './imports.js';
import { namesAvoiding } from './names.js';
import { joinTables } from './shapes/deduplicate.js';
import type { ShapeTable } from './shapes/edges.js';
import type { SharedModule } from './types.js';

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

/** Writes each routine into a module of its own, which the file imports. */
export function sharedRoutines(
  orders: Order[],
  imports: AddedImports,
  locate: (id: string) => string,
): Routines {
  const modules = new Map<string, SharedModule>();
  const entries = orders.map((order) => {
    const { module, entry } = sharedRoutine(order);
    modules.set(module.id, module);
    return { ...entry, name: imports.use(locate(module.id), entry.name) };
  });
  return { code: '', modules: [...modules.values()], entries };
}

interface SharedRoutine {
  module: SharedModule;
  entry: EmittedEntry;
}

/** The checker gives one table for a type until a file changes, so each routine is written once in a build. */
const written = new WeakMap<ShapeTable, Map<string, SharedRoutine>>();

function sharedRoutine(order: Order): SharedRoutine {
  const known = written.get(order.table) ?? new Map<string, SharedRoutine>();
  written.set(order.table, known);
  const key = JSON.stringify([order.routine, order.usage, order.rules]);
  const routine = known.get(key) ?? writeModule(order);
  known.set(key, routine);
  return routine;
}

function writeModule(order: Order): SharedRoutine {
  const imports = new AddedImports('import', namesAvoiding(''));
  const routines = inlineRoutines([order], imports);
  const [entry] = routines.entries;
  const code = `${imports}${routines.code}export { ${entry.name} };\n`;
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
  return { module: { id: `${entry.name.replace(/\W/g, '').slice(0, 60)}-${hash}`, code }, entry };
}
