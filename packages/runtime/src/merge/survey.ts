import { holds } from '../apply/operations/conditions.js';
import { perform } from '../apply/operations/perform.js';
import { type Access, locate } from '../apply/operations/locate.js';
import { createPass } from '../apply/pass.js';
import { createRun, type Run, settled, undoTo } from '../apply/run.js';
import { removeValue } from '../apply/operations/writes.js';
import { anything } from '../dynamic/anything.js';
import { failAt } from '../formats/check.js';
import { adds, hasSource, writes } from '../algebra/operations.js';
import type { Operation, SegmentKey } from '../patch/types.js';
import { mapConditionPaths } from './conditions.js';

/** The array index, if any, that each segment of a path means. */
export type Indexes = (number | undefined)[];

/** What the base tells about one operation. */
export interface Survey {
  /** For `'path'`, `'from'` and each pointer in its conditions. */
  indexes: Map<string, Indexes>;
  /** Whether its conditions let it run. */
  runs: boolean;
}

/**
 * Gives a function that runs a patch's operations on the base, which stays as it is, and notes what each one meets.
 * Every patch is undone again, so that each part of the base is copied only once for all of them.
 */
export function createSurveyor(base: unknown): (ops: Operation[], patchIndex: number) => Survey[] {
  const pass = createPass(base, true, false);
  return (ops, patchIndex) => {
    const run = createRun(pass, anything, {});
    const surveys = survey(run, ops, patchIndex);
    undoTo(run, 0);
    settled(run, run.holder);
    for (const end of run.endings) end(false);
    return surveys;
  };
}

function survey(run: Run, ops: Operation[], patchIndex: number): Survey[] {
  return ops.map((operation, index) => {
    try {
      return surveyOperation(run, (run.operation = operation));
    } catch (error) {
      const { code, message } = error as { code?: string; message: string };
      const fail = failAt(`patch ${patchIndex}, operation ${index}`);
      return code === 'LIMIT_EXCEEDED' ? fail(message, code) : fail(`it doesn't fit the base: ${message}`);
    }
  });
}

function surveyOperation(run: Run, operation: Operation): Survey {
  const { op, path, from, keys, fromKeys, if: when, unless } = operation;
  const runs = (!when || holds(run, when)) && !(unless && holds(run, unless));
  const changes = runs && writes(operation);
  const indexes = new Map<string, Indexes>();
  mapConditionPaths(operation, (read) => {
    indexes.set(read, indexesAlong(run, read));
    return read;
  });

  const mark = run.undos.length;
  if (hasSource(operation)) indexes.set('from', indexesAlong(run, from!, fromKeys));
  const source = changes && op === 'move' && locate(run, from!, fromKeys, 'read');
  // A move's path is read once the element has left its array.
  if (source && source.exists && source.form.array) removeValue(run, source);
  indexes.set('path', indexesAlong(run, path, keys, adds(operation) ? 'insert' : 'read'));
  undoTo(run, mark);

  if (changes) perform(run, operation);
  return { indexes, runs };
}

/** A path that nothing writes to may lead nowhere. It then keeps its indexes for as far as it can be followed. */
function indexesAlong(run: Run, path: string, keys?: SegmentKey[], access: Access = 'read'): Indexes {
  const indexes: Indexes = [];
  try {
    locate(run, path, keys, access, ({ form, slot }) => {
      indexes.push(form.array && slot !== -1 ? (slot as number) : undefined);
    });
  } catch {
    // If the operation needs the path, performing it fails.
  }
  return indexes;
}
