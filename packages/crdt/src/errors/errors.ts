import { DeepError } from '../../../runtime/src/index.js';

export function badArgument(message: string): DeepError {
  return new DeepError('INVALID_ARGUMENT', message);
}

export function badDelta(reason: string): DeepError {
  return new DeepError('INVALID_DELTA', `the delta is refused: ${reason}`);
}

/** A delta names something that isn't here. After a compaction that needn't be the delta's fault. */
export class Missing extends DeepError {
  /** `id` is that of what is missing, if it has one. */
  constructor(
    what: string,
    readonly id?: { readonly actor: string; readonly tick: number },
  ) {
    const named = id ? `${what} ${id.tick} of "${id.actor}"` : what;
    super('INVALID_DELTA', `the delta is refused: it names ${named}, which doesn't exist`);
  }
}

/** An error about the value at a JSON Pointer. */
export function errorAt(code: string, path: string, problem: string): DeepError {
  return new DeepError(code, `${JSON.stringify(path)} ${problem}`);
}

export function readonlyAt(path: string): DeepError {
  return errorAt('READONLY', path, 'is readonly');
}

export function immutable(what: string): DeepError {
  return new DeepError(
    'IMMUTABLE',
    `this ${what} is part of a replica's value: change it inside replica.edit()`,
  );
}

export function draftExpired(): DeepError {
  return new DeepError('DRAFT_EXPIRED', 'a draft was used after its edit ended: read replica.value instead');
}
