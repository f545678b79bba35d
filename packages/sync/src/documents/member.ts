import type { Version } from '../../../crdt/src/index.js';
import type { Access, Allowance } from '../protocol/messages.js';
import type { Author } from './author.js';

/** A client, as its document's room sees it. */
export interface Member {
  /** Names the client's link, across its connections. */
  readonly id: string;
  readonly author: Author;
  readonly access: Access;
  readonly allowance: Allowance;
  /** What the client had when it connected. */
  readonly have: Version;
  /** Once a message is refused, none that followed it counts. */
  isRefused: boolean;
  /** Sends an encoded message. One that `isCatchUp` doesn't count as a reader's falling behind. */
  send(frame: Uint8Array, isCatchUp?: boolean): void;
  /** The oldest `count` of its waiting edits are stored. */
  acknowledge(count: number): void;
  /** Sends an error, and closes the connection. */
  refuse(error: Error, options: { retry: boolean }): void;
}
