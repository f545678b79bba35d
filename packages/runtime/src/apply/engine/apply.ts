import { MAX_OPERATIONS } from '../../errors/limits.js';
import { DeepError } from '../../errors/deep-error.js';
import type { ApplyOptions, Operation, Patch, Rules } from '../../patch/types.js';
import { hasRules } from '../../schema/rules.js';
import type { Schema } from '../../schema/schema.js';
import { isRecord } from '../../values/fields.js';
import { asGraph } from '../../values/graph.js';
import { CLONING } from '../../walks/clone.js';
import { copy } from '../../walks/copy.js';
import { createPass, type Pass } from '../pass.js';
import { foresee, replaceLeading, takeRoute, type Writer } from '../routes/take.js';
import { deleteEmptied, type Journal } from '../routes/undo.js';
import { createRun, type CycleLinks, type TagChecks, type UnionChecks } from '../run.js';
import { finish } from './finish.js';
import { adoptRoot } from './root.js';

/** Applies a patch in place, all or nothing. The arguments after `schema` are there if the type has a use for them. */
export function applyTo<T>(
  target: T,
  patch: Patch<T>,
  options: ApplyOptions | undefined,
  schema: Schema,
  write?: Writer,
  tags?: TagChecks,
  unions?: UnionChecks,
  cycles?: CycleLinks,
): T {
  const journal = new Array<unknown>(isSound(patch) ? patch.ops.length : 0);
  const done = isPlain(patch, options, write, tags)
    ? replaceLeading(target, patch.ops, write!, journal, false)
    : 0;
  if (done > 0 && done === journal.length) return target;
  const pass = createPass(target, false, !!patch?.strict, done);
  const links = patch?.cyclic ? cycles : undefined;
  execute(pass, patch as Patch<unknown>, options, schema, write, tags, unions, links, journal);
  return (pass.root === target ? target : adoptRoot(target, pass.root, links)) as T;
}

/** The same, on a copy that shares what is unchanged. */
export function patchedFrom<T>(
  value: T,
  patch: Patch<T>,
  options: ApplyOptions | undefined,
  schema: Schema,
  write?: Writer,
  tags?: TagChecks,
  unions?: UnionChecks,
  cycles?: CycleLinks,
): T {
  if (patch?.cyclic)
    return applyTo(copyGraph(schema, value) as T, patch, options, schema, write, tags, unions, cycles);
  const roots = [value];
  const isSimple = isPlain(patch, options, write, tags) && onlyReplaces(patch.ops);
  const done = isSimple ? replaceLeading(value, patch.ops, write!, roots, true) : 0;
  if (done > 0 && done === patch.ops.length) return roots[0];
  const pass = createPass(roots[0], true, !!patch?.strict, done);
  execute(pass, patch as Patch<unknown>, options, schema, write, tags, unions, undefined, undefined);
  return pass.root as T;
}

function isSound<T>(patch: Patch<T>): boolean {
  return Array.isArray(patch?.ops) && patch.ops.length <= MAX_OPERATIONS;
}

/** Whether nothing but its operations bears on a patch. */
function isPlain<T>(patch: Patch<T>, options: unknown, write: unknown, tags: unknown): boolean {
  const isBare = options === undefined && write !== undefined && tags === undefined;
  return isBare && isSound(patch) && patch.guard === undefined && patch.strict === undefined;
}

/** A pass can't tell what was copied before it began, and would copy that again. So a patch that needs one starts with it. */
function onlyReplaces(ops: Operation[]): boolean {
  for (let index = 1; index < ops.length; index++) if (ops[index]?.op !== 'replace') return false;
  return true;
}

/** A copy of only the changed objects would leave the cycles open. */
function copyGraph(schema: Schema, value: unknown): unknown {
  return asGraph((depth) => copy(schema, value, depth, { ...CLONING, keepsIgnored: true }));
}

/** Sends the operations along the type's route. Only if one needs more is the state of the general way made. */
function execute(
  pass: Pass,
  patch: Patch<unknown>,
  options: ApplyOptions | undefined,
  schema: Schema,
  write: Writer | undefined,
  tags: TagChecks | undefined,
  unions: UnionChecks | undefined,
  cycles: CycleLinks | undefined,
  journal: Journal | undefined,
): void {
  if (options !== undefined) {
    if (hasRules(options as Rules)) refuseRules();
    if (options?.resolve) write = undefined;
  }
  if (write !== undefined && isSound(patch) && patch.guard === undefined) {
    const { ops } = patch;
    if (pass.isCopying) foresee(pass, ops, tags !== undefined);
    if (
      takeRoute(pass, ops, ops.length, schema, write, journal) &&
      (pass.notes === undefined || tags!.areHarmless(pass.notes))
    ) {
      if (pass.reshapes && journal) deleteEmptied(journal);
      return;
    }
  } else pass.index = -1;
  finish(
    createRun(pass, schema, isRecord(options) ? options : {}, tags, unions, cycles),
    patch,
    write,
    journal,
  );
}

function refuseRules(): never {
  throw new DeepError('INVALID_OPTIONS', 'to apply a patch under rules, use model(rules)');
}
