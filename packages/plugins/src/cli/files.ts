import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { DeepError } from '../../../runtime/src/index.js';

/** A file's bytes. */
export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** Writes a file whole or not at all. An existing one keeps its permissions, and a link its target. */
export function writeWhole(file: string, text: string): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (!existing) replaceFile(file, text);
    else if (existing.isFile()) replaceFile(realpathSync(file), text, existing.mode);
    // A pipe or a device must stay what it is.
    else writeFileSync(file, text);
  } catch (error) {
    throw fileError('write', file, error);
  }
}

function replaceFile(file: string, text: string, mode?: number): void {
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(draft, text, { mode });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

function fileError(action: string, file: string, cause: unknown): DeepError {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new DeepError('FILE_ERROR', `can't ${action} ${file}: ${reason}`, { cause });
}
