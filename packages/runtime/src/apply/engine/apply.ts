import { MAX_OPERATIONS } from '../../errors/limits.js';
import { DeepError } from '../../errors/deep-error.js';
import type { ApplyOptions, Patch, Rules } from '../../patch/types.js';
import { hasRules } from '../../schema/rules.js';
import type { Schema } from '../../schema/schema.js';
import { isRecord } from '../../values/fields.js';
import { asGraph } from '../../values/graph.js';
import { CLONING } from '../../walks/clone.js';
import { copy } from '../../walks/copy.js';
import { commit, createPass, type Pass } from '../pass.js';
import { takeRoute, type Writer } from '../routes/take.js';
import { createRun, type TagChecks, type UnionChecks } from '../run.js';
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
): T {
  const pass = createPass(target, false, !!patch?.strict);
  execute(pass, patch as Patch<unknown>, options, schema, write, tags, unions);
  return (pass.root === target ? target : adoptRoot(target, pass.root)) as T;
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
): T {
  const pass = createPass(patch?.cyclic ? copyGraph(schema, value) : value, !patch?.cyclic, !!patch?.strict);
  execute(pass, patch as Patch<unknown>, options, schema, write, tags, unions);
  return pass.root as T;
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
): void {
  if (options && hasRules(options as Rules)) refuseRules();
  if (options?.resolve) write = undefined;
  const original = pass.isCopying ? pass.root : undefined;
  const ops = patch?.ops;
  if (write && Array.isArray(ops) && ops.length <= MAX_OPERATIONS && patch.guard === undefined) {
    while (pass.index < ops.length && takeRoute(pass, ops[pass.index], write, original)) pass.index++;
    if (pass.index === ops.length && (!pass.notes || tags!.areHarmless(pass.notes))) return commit(pass);
  } else pass.index = -1;
  finish(createRun(pass, schema, isRecord(options) ? options : {}, tags, unions), patch, write);
}

function refuseRules(): never {
  throw new DeepError('INVALID_OPTIONS', 'to apply a patch under rules, use model(rules)');
}
