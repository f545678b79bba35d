import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { escapeInvisible } from '../../../runtime/src/for-plugins.js';
import { DeepError } from '../../../runtime/src/index.js';

/** A file's bytes. */
export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/**
 * Writes a file whole or not at all, and not if it holds those bytes already. An existing file keeps its permissions, its
 * owner and its links, and a read-only one is refused.
 */
export function writeWhole(file: string, contents: string | Buffer): void {
  const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (!existing) replaceFile(newPathOf(file), bytes);
    else if (existing.isFile()) updateFile(realpathSync(file), bytes, existing);
    // A pipe or a device must stay what it is.
    else writeFileSync(file, bytes);
  } catch (error) {
    throw fileError('write', file, error);
  }
}

/** Where a new file goes: a link may point to one that isn't there yet. */
function newPathOf(file: string): string {
  mkdirSync(dirname(file), { recursive: true });
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return newPathOf(resolve(realpathSync(dirname(file)), readlinkSync(file)));
}

function updateFile(file: string, bytes: Buffer, existing: Stats): void {
  if (existing.size === bytes.length && readFileSync(file).equals(bytes)) return;
  // The superuser may write anything, so the mode is asked as well.
  if (!(existing.mode & 0o222)) throw Error('it is read-only');
  accessSync(file, constants.W_OK);
  // A new file in its place would leave its other names with the old contents.
  if (existing.nlink > 1) return overwriteFile(file, bytes);
  try {
    replaceFile(file, bytes, existing);
  } catch (error) {
    // The folder is closed to us, the file is someone else's, or it is a mount of its own.
    if (!/^(EACCES|EPERM|EROFS|EBUSY|EINVAL)$/.test((error as NodeJS.ErrnoException).code!)) throw error;
    overwriteFile(file, bytes);
  }
}

/** Puts a finished file in the place of `file`, in one step. */
function replaceFile(file: string, bytes: Buffer, existing?: Stats): void {
  const draft = join(dirname(file), `.deep-${randomUUID()}`);
  try {
    withFile(draft, 'wx', existing && 0o600, (descriptor) => {
      writeFileSync(descriptor, bytes);
      if (!existing) return;
      const { uid, gid } = fstatSync(descriptor);
      if (uid !== existing.uid || gid !== existing.gid) fchownSync(descriptor, existing.uid, existing.gid);
      fchmodSync(descriptor, existing.mode);
    });
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes into the file itself. Until that has worked, a copy of the old contents is on disk. */
function overwriteFile(file: string, bytes: Buffer): void {
  const old = readFileSync(file);
  const backup = join(tmpdir(), `deep-backup-${randomUUID()}`);
  const fill = (contents: Buffer): void =>
    withFile(file, 'r+', undefined, (descriptor) => {
      writeFileSync(descriptor, contents);
      ftruncateSync(descriptor, contents.length);
    });
  let isIntact = true;
  try {
    withFile(backup, 'wx', 0o600, (descriptor) => writeFileSync(descriptor, old));
    try {
      fill(bytes);
    } catch (error) {
      isIntact = false;
      fill(old);
      isIntact = true;
      throw error;
    }
  } catch (cause) {
    throw isIntact
      ? cause
      : Error(`${(cause as Error).message}; its old contents are in ${backup}`, { cause });
  } finally {
    if (isIntact) rmSync(backup, { force: true });
  }
}

function withFile(
  file: string,
  flags: string,
  mode: number | undefined,
  write: (descriptor: number) => void,
): void {
  const descriptor = openSync(file, flags, mode);
  try {
    write(descriptor);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function fileError(action: string, file: string, cause: unknown): DeepError {
  const { errno = 0, message } = cause as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new DeepError('FILE_ERROR', `can't ${action} ${escapeInvisible(file)}: ${reason}`, { cause });
}
