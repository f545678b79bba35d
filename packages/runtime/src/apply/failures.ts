import { DeepError } from '../errors/deep-error.js';
import type { Operation } from '../patch/types.js';

/** One reason why a patch was refused. It never quotes a value of the target. */
export interface Failure {
  code: string;
  /** The operation's path. It is `''` for the guard and for the patch as a whole. */
  path: string;
  message: string;
  /** The operation's position in the patch, or -1 where no one operation is at fault. */
  index: number;
}

/** A failure before it is put into words. */
export interface Fault extends Omit<Failure, 'message'> {
  reason: string;
  /** The part of the path that leads to an ignored field. */
  hidden?: string;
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
  declare readonly hidden?: string;

  constructor(code: string, message: string, hidden?: string) {
    this.code = code;
    this.message = message;
    this.hidden = hidden;
  }
}

/** Fails the operation under way. */
export function refuse(code: string, message: string, hidden?: string): never {
  throw new Refusal(code, message, hidden);
}

/** The fault of one operation, or of the patch as a whole. */
export function faultOf(
  { operation, index }: { operation: Operation | undefined; index: number },
  { code, message, hidden }: Refusal,
): Fault {
  return {
    code,
    path: typeof operation?.path === 'string' ? operation.path : '',
    index,
    reason: message,
    hidden,
  };
}

/** A fault, as the caller gets it. */
export function failureOf({ code, path, index, reason }: Fault): Failure {
  const place = index >= 0 || path ? `at ${quote(path)}: ` : '';
  return { code, path, index, message: `${index < 0 ? '' : `operation ${index} `}${place}${reason}` };
}

/** Quotes a path or a name from a patch, so that it can neither break nor flood a log. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text);
}
