import { createHash } from 'node:crypto';
import { mkdir, readdir, rm, statfs } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { DeepError } from '../../../runtime/src/index.js';
import { badArgument, checkNames } from '../protocol/options.js';
import { DirectoryLock } from './directory-lock.js';
import { flushFolder, LogFile } from './log-file.js';
import { type Storage, storageFailed } from './storage.js';

/** The options of `directoryStorage`. */
export interface DirectoryOptions {
  /** Takes each line that is worth an operator's notice. The default is `console.warn`. */
  log?: (line: string) => void;
}

/** What a crash leaves of a snapshot that was being written. */
const DRAFT_NAME = /-[0-9a-f]{32}\.log\.new$/;

/** Keeps each document in a file of the directory `path`, which it makes if need be. One server can use it at a time. */
export async function directoryStorage(path: string, options: DirectoryOptions = {}): Promise<Storage> {
  if (typeof path !== 'string' || !path) throw badArgument('directoryStorage takes the path of a directory');
  checkNames(options, ['log'], 'directoryStorage');
  const directory = resolve(path);
  const lock = await prepare(directory).catch((error: unknown) => {
    throw error instanceof DeepError ? error : storageFailed(`can't keep documents in ${directory}`, error);
  });
  let isClosed = false;
  return {
    open: (name) => new LogFile(join(directory, fileNameOf(name)), name, lock, options.log ?? console.warn),
    async check() {
      lock.check();
      const { bavail, blocks } = await statfs(directory);
      if (blocks > 0 && bavail === 0) throw storageFailed(`the disk of ${directory} is full`);
    },
    async close() {
      if (!isClosed) lock.release();
      isClosed = true;
    },
  };
}

async function prepare(directory: string): Promise<DirectoryLock> {
  const firstMade = await mkdir(directory, { recursive: true });
  for (let made = directory; firstMade && made.length >= firstMade.length; made = dirname(made)) {
    await flushFolder(dirname(made));
  }
  const lock = await DirectoryLock.take(directory);
  for (const name of await readdir(directory)) {
    if (DRAFT_NAME.test(name)) await rm(join(directory, name), { force: true });
  }
  return lock;
}

/** A hint for people, and a digest, which no name can turn into a path or make collide where case is ignored. */
function fileNameOf(name: string): string {
  const hint = name.replace(/[^a-z0-9]/gi, '_').slice(0, 40);
  return `${hint}-${createHash('sha256').update(name).digest('hex').slice(0, 32)}.log`;
}
