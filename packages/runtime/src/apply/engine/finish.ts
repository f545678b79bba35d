// The general way: it performs what a route declined, and it alone reports failures.
import { DeepError } from '../../errors/deep-error.js';
import { MAX_OPERATIONS } from '../../errors/limits.js';
import type { Patch } from '../../patch/types.js';
import { isTooDeep, SHALLOW, tooDeep } from '../../values/depth.js';
import { copyWhole } from '../../walks/copy.js';
import { ApplyError, failureOf, type Fault, faultOf, Refusal, refuse } from '../failures.js';
import { holds } from '../operations/conditions.js';
import { perform } from '../operations/perform.js';
import { takeRoute, type Writer } from '../routes/take.js';
import { deleteEmptied, type Journal, undo } from '../routes/undo.js';
import { type Run, settled, undoTo } from '../run.js';

/** Goes on from the operation that the route declined or, where the pass's `index` is -1, from the start. */
export function finish(
  run: Run,
  patch: Patch<unknown>,
  write: Writer | undefined,
  journal: Journal | undefined,
): void {
  let isCommitted = false;
  try {
    const faults = performRest(run, patch, write, journal).sort((a, b) => a.index - b.index);
    if (faults.length)
      throw new ApplyError((patch?.fromMerge && run.tags ? run.tags.conceal(faults) : faults).map(failureOf));
    const { logger = console } = run.options;
    for (const message of run.logs)
      void (typeof logger === 'function' ? logger(message) : logger.log(message));
    isCommitted = true;
  } finally {
    if (!isCommitted) undoTo(run, 0);
    settled(run, run.holder);
    if (isCommitted && journal) deleteEmptied(journal);
    for (const end of run.endings) end(isCommitted);
  }
}

/** An operation that fails is undone and the rest go on, so that all failures are found. */
function performRest(
  run: Run,
  patch: Patch<unknown>,
  write: Writer | undefined,
  journal: Journal | undefined,
): Fault[] {
  const { pass } = run;
  const declined = pass.index;
  const faults: Fault[] = [];
  if (declined > 0) keepUndo(run, patch, journal, 0);
  try {
    if (declined < 0) admitPatch(run, patch);
    for (run.index = Math.max(declined, 0); run.index < patch.ops.length; run.index++) {
      run.operation = patch.ops[(pass.index = run.index)];
      const fault = attempt(run, patch, run.index > declined ? write : undefined, journal);
      if (fault) faults.push(fault);
      if (fault?.code === 'LIMIT_EXCEEDED') return faults;
    }
    run.index = -1;
    run.operation = undefined;
    return faults.concat(judge(run, patch));
  } catch (error) {
    return [...faults, toFault(run, error)];
  }
}

function admitPatch(run: Run, patch: Patch<unknown>): void {
  if (!Array.isArray(patch?.ops)) {
    refuse('INVALID_PATCH', 'a patch is an object with "ops"; parsePatch and fromJSONPatch read other forms');
  }
  if (patch.ops.length > MAX_OPERATIONS) refuse('LIMIT_EXCEEDED', `it has over ${MAX_OPERATIONS} operations`);
  if (patch.guard !== undefined && !holds(run, patch.guard)) refuse('GUARD_FAILED', "its guard doesn't hold");
}

function attempt(
  run: Run,
  patch: Patch<unknown>,
  write: Writer | undefined,
  journal: Journal | undefined,
): Fault | undefined {
  const { pass, operation } = run;
  // A route knows nothing of arrays that are in chunks, or of objects that wait for a recheck.
  if (
    write &&
    !run.lists &&
    !run.rechecks &&
    takeRoute(pass, patch.ops, run.index + 1, run.schema, write, journal)
  ) {
    return void keepUndo(run, patch, journal, run.index);
  }
  const mark = run.undos.length;
  try {
    return void perform(run, operation!);
  } catch (error) {
    const fault = toFault(run, error);
    undoTo(run, mark);
    return fault;
  }
}

/** Puts what the route has just written, from `start` on, among the run's own undos. */
function keepUndo(run: Run, { ops }: Patch<unknown>, journal: Journal | undefined, start: number): void {
  let { index } = run.pass;
  if (!journal) return;
  run.undos.push(() => {
    // Later operations may have put an array on the route into chunks.
    const { root } = settled(run, run.holder);
    run.lists = undefined;
    while (index-- > start) undo(root, ops[index], journal[index]);
  });
}

/** What can be judged only once every operation has run. */
function judge(run: Run, patch: Patch<unknown>): Fault[] {
  const { root } = settled(run, run.holder);
  // Moves can stack values deeper than any one of them was.
  if (run.sunk > SHALLOW) copyWhole(run.schema, root);
  for (const check of run.checks ?? []) check();
  return (run.unions?.judge(run, patch) ?? []).concat(run.tags?.judge(run, patch) ?? []);
}

/** Turns what the patch is to blame for into a fault. Any other error, such as a callback's, passes. */
function toFault(run: Run, error: unknown): Fault {
  const cause = isTooDeep(error) ? tooDeep() : error;
  const isOurs =
    cause instanceof Refusal ||
    (cause instanceof DeepError && /^(INVALID_PATH|LIMIT_|UNSUPPORTED_)/.test(cause.code));
  if (!isOurs) throw error;
  return faultOf(run, cause);
}
