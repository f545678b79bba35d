import { defined, joined } from '../algebra/operations.js';
import type { Condition, Operation, Patch } from '../patch/types.js';
import { log, type OperationBuilder } from './operations.js';

/** Collects the parts of a patch. Each method but `build` adds to the builder and returns it. */
export interface PatchBuilder<T> {
  /** Appends operations: from `set`, `add` and the others, or from another patch. */
  with(...operations: (OperationBuilder<T> | Operation<T>)[]): PatchBuilder<T>;
  /** Makes the patch fail unless `condition` holds. Of several, all must hold. */
  guard(condition: Condition<T>): PatchBuilder<T>;
  /** Appends a `log` operation. */
  log(message: string): PatchBuilder<T>;
  /** The patch so far, as plain data. */
  build(): Patch<T>;
}

/** Starts a patch. The argument serves only to infer `T`. */
export function edit<T>(_example?: T): PatchBuilder<T> {
  const ops: Operation<T>[] = [];
  let guard: Condition<T> | undefined;
  const builder: PatchBuilder<T> = {
    with(...operations) {
      for (const each of operations) ops.push('operation' in each ? each.operation : each);
      return builder;
    },
    guard(condition) {
      guard = joined('and', guard, condition);
      return builder;
    },
    log: (message) => builder.with(log(message)),
    build: () => defined({ ops: [...ops], guard }),
  };
  return builder;
}
