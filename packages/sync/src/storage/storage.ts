import { DeepError } from '../../../runtime/src/index.js';

/** One write to a document's log. Storage doesn't look inside `bytes`. */
export interface Entry {
  /** A snapshot holds all that its writer had read or written before it, which storage may then drop. */
  readonly kind: 'snapshot' | 'delta';
  readonly bytes: Uint8Array;
}

/** What a log tells its server about the other servers that share the storage. */
export interface LogListener {
  /** The log may have changed. */
  onChange(): void;
  /** Another server has called `announce`. */
  onAnnounce(text: string): void;
}

/**
 * One document's entries, with a position in them. A server makes one call at a time, and after a failure calls `load`.
 * A method gives `undefined`, and stores nothing, if the position is lost: the entries were folded, erased or replaced.
 */
export interface Log {
  /** Every entry, oldest first, all of them durable. Moves the position to the end. */
  load(): Promise<Entry[]>;
  /** The entries past the position, which moves to the end. */
  read(): Promise<Entry[] | undefined>;
  /** As `read`, and adds `entry`. Resolves only once that is durable. A new log starts with a snapshot. */
  append(entry: Entry): Promise<Entry[] | undefined>;
  /** Tells the other servers that have this log open. The text isn't stored, and may be lost. */
  announce(text: string): void;
  /** Stops the listener. Other logs, also of the same document, go on. */
  close(): Promise<void>;
}

/** Where a server keeps documents. */
export interface Storage {
  /** The log of the document `name`, which may be any text. Stores nothing yet. */
  open(name: string, listener: LogListener): Log;
  /** Rejects if nothing can be stored now. */
  check(): Promise<void>;
  /** Lets go of files and connections. */
  close(): Promise<void>;
}

export function storageFailed(problem: string, cause?: unknown): DeepError {
  return new DeepError('STORAGE_FAILED', cause ? `${problem}: ${messageOf(cause)}` : problem, { cause });
}

/** An `AggregateError`, which a refused connection to `localhost` is, has only a code. */
export function messageOf(error: unknown): string {
  return (error as Error)?.message || (error as NodeJS.ErrnoException)?.code || String(error);
}
