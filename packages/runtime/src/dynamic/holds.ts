import { Refusal } from '../apply/failures.js';
import { holds as holdsIn } from '../apply/operations/conditions.js';
import { createPass } from '../apply/pass.js';
import { createRun } from '../apply/run.js';
import { DeepError } from '../errors/deep-error.js';
import type { ApplyOptions, Condition } from '../patch/types.js';
import { anything } from './anything.js';

/** Whether a condition holds for a value, as it would for a patch's guard. It reads no tags. */
export function holds<T>(
  value: T,
  condition: Condition<NoInfer<T>>,
  options?: Pick<ApplyOptions, 'regex'>,
): boolean {
  const run = createRun(createPass(value, false, false), anything, { regex: options?.regex });
  try {
    return holdsIn(run, condition as Condition<unknown>);
  } catch (error) {
    throw error instanceof Refusal ? new DeepError(error.code, error.message) : error;
  }
}
