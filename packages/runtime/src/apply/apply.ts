import { DeepError } from '../errors/deep-error.js';
import { CLONING } from '../walks/clone.js';
import { copy, copyWhole } from '../walks/copy.js';
import { MAX_OPERATIONS } from '../errors/limits.js';
import { hasRules } from '../schema/rules.js';
import type { Schema } from '../schema/schema.js';
import type { ApplyOptions, Patch, Rules } from '../patch/types.js';
import { isTooDeep, SHALLOW, tooDeep } from '../values/depth.js';
import { isRecord } from '../values/fields.js';
import { asGraph } from '../values/graph.js';
import { holds } from './conditions.js';
import { ApplyError, type Failure, Refusal, refuse } from './failures.js';
import { perform } from './operations.js';
import { finalFailures } from './rechecks.js';
import { adoptRoot } from './root.js';
import { createRun, failureOf, type Run, settled, undoTo } from './run.js';
import { type Writer, writeWithin } from './writer.js';

/** Applies a patch in place, all or nothing. Each operation is first offered to `write`, if there is one. */
export function applyBy<T>(
  schema: Schema,
  target: T,
  patch: Patch<T>,
  options?: ApplyOptions,
  write?: Writer,
): T {
  return adoptRoot(target, execute(schema, target, patch, options, undefined, write)) as T;
}

/** Applies a patch to a copy that shares what is unchanged. */
export function patchedBy<T>(schema: Schema, value: T, patch: Patch<T>, options?: ApplyOptions): T {
  if (!patch?.cyclic) return execute(schema, value, patch, options, new Set()) as T;
  const whole = asGraph((depth) => copy(schema, value, depth, { ...CLONING, keepsIgnored: true }));
  return execute(schema, whole, patch, options, undefined) as T;
}

function execute<T>(
  schema: Schema,
  root: unknown,
  patch: Patch<T>,
  given: ApplyOptions | undefined,
  owned: Run['owned'],
  write?: Writer,
): unknown {
  if (hasRules(given as Rules))
    throw new DeepError('INVALID_OPTIONS', 'to apply a patch under rules, use model(rules)');
  const options: ApplyOptions = isRecord(given) ? given : {};
  const run = createRun(schema, root, options, owned, !!patch?.strict);
  let isCommitted = false;
  try {
    const failures = performAll(run, patch as Patch<unknown>, options.resolve ? undefined : write);
    if (failures.length) throw new ApplyError(failures.sort((a, b) => a.index - b.index));
    const { logger = console } = options;
    for (const message of run.logs)
      void (typeof logger === 'function' ? logger(message) : logger.log(message));
    isCommitted = true;
  } finally {
    if (!isCommitted) undoTo(run, 0);
    settled(run, run.holder);
    for (const end of run.endings) end(isCommitted);
  }
  return run.holder.root;
}

/** Runs every operation. One that fails is undone and the rest go on, so that all failures are found. */
function performAll(run: Run, patch: Patch<unknown>, write: Writer | undefined): Failure[] {
  const failures: Failure[] = [];
  try {
    admitPatch(run, patch);
    for (run.index = 0; run.index < patch.ops.length; run.index++) {
      const mark = run.undos.length;
      try {
        const operation = (run.operation = patch.ops[run.index]);
        if (!write || !writeWithin(run, operation, write)) perform(run, operation);
      } catch (error) {
        const failure = toFailure(run, error);
        failures.push(failure);
        if (failure.code === 'LIMIT_EXCEEDED') return failures;
        undoTo(run, mark);
      }
    }
    run.index = -1;
    run.operation = undefined;
    // Moves can stack values deeper than any one of them was.
    if (run.sunk > SHALLOW) copyWhole(run.schema, settled(run, run.holder).root);
    return run.rechecks ? failures.concat(finalFailures(run)) : failures;
  } catch (error) {
    return [...failures, toFailure(run, error)];
  }
}

function admitPatch(run: Run, patch: Patch<unknown>): void {
  if (!Array.isArray(patch?.ops)) {
    refuse('INVALID_PATCH', 'a patch is an object with "ops"; parsePatch and fromJSONPatch read other forms');
  }
  if (patch.ops.length > MAX_OPERATIONS) refuse('LIMIT_EXCEEDED', `it has over ${MAX_OPERATIONS} operations`);
  if (patch.guard !== undefined && !holds(run, patch.guard)) refuse('GUARD_FAILED', "its guard doesn't hold");
}

/** Turns what the patch is to blame for into a failure. Any other error, such as a callback's, passes. */
function toFailure(run: Run, error: unknown): Failure {
  const cause = isTooDeep(error) ? tooDeep() : error;
  const isOurs =
    cause instanceof Refusal || (cause instanceof DeepError && /^(INVALID_PATH|LIMIT_)/.test(cause.code));
  if (!isOurs) throw error;
  return failureOf(run, cause.code, cause.message);
}
