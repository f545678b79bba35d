import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Replica } from 'deep/crdt';
import { type Board, initialBoard, replicaOptions } from '../board.js';

/** The board in `file`, or a new one if there is no such file. */
export function load(file: string): Replica<Board> {
  if (!existsSync(file)) return new Replica(initialBoard, 'server', replicaOptions);
  try {
    return Replica.fromJSON(readFileSync(file, 'utf8'), replicaOptions);
  } catch (cause) {
    throw new Error(`${file} can't be opened (${(cause as Error).message}). Move it away to start anew.`);
  }
}

/** Replaces `file` in one step, so that a crash leaves either the old snapshot or the new. */
export function save(file: string, replica: Replica<Board>): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.new`, JSON.stringify(replica), { flush: true });
  renameSync(`${file}.new`, file);
}
