import { DeepError } from '../errors/deep-error.js';

/** One reason why a patch was refused. It never quotes a value of the target. */
export interface Failure {
  code: string;
  /** The operation's path. It is `''` for the guard and for the patch as a whole. */
  path: string;
  message: string;
  /** The operation's position in the patch, or -1 where no one operation is at fault. */
  index: number;
}

/** How many failures the error's own message lists. */
const LISTED = 5;

/** A patch was refused, and the target is as it was. `errors` holds every reason. */
export class ApplyError extends DeepError {
  declare readonly errors: Failure[];

  constructor(errors: Failure[]) {
    const lines = errors.slice(0, LISTED).map(({ message }) => message);
    if (errors.length > LISTED) lines.push(`and ${errors.length - LISTED} more`);
    super('APPLY_FAILED', `the patch was refused: ${lines.join('; ')}`);
    this.name = 'ApplyError';
    this.errors = errors;
  }
}

/** Ends one operation. It is no Error, since a patch may fail many times and stacks are slow to capture. */
export class Refusal {
  declare readonly code: string;
  declare readonly message: string;

  constructor(code: string, message: string) {
    this.code = code;
    this.message = message;
  }
}

/** Fails the operation under way. */
export function refuse(code: string, message: string): never {
  throw new Refusal(code, message);
}

/** Quotes a path or a name from a patch, so that it can neither break nor flood a log. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}
