import { statSync, writeSync } from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { DirectoryLock } from './directory-lock.js';
import { readLog, writeFrame, writeTitle } from './log-format.js';
import type { Entry, Log } from './storage.js';

/** The file that a log has open, and where its next frame goes. */
interface Position {
  readonly handle: FileHandle;
  readonly inode: bigint;
  end: number;
}

/** A document's log in one file. A delta is appended, and a snapshot replaces the file. */
export class LogFile implements Log {
  #position: Position | undefined;

  constructor(
    private readonly path: string,
    private readonly name: string,
    private readonly lock: DirectoryLock,
    private readonly warn: (line: string) => void,
  ) {}

  async load(): Promise<Entry[]> {
    await this.close();
    this.lock.check();
    if (!statSync(this.path, { throwIfNoEntry: false })) return [];
    const handle = await open(this.path, 'r+');
    try {
      const file = await handle.readFile();
      const { entries, end } = readLog(file, this.path);
      if (end < file.length) {
        this.warn(`dropped a torn write of ${file.length - end} bytes from the end of ${this.path}`);
        await handle.truncate(end);
      }
      // A server that was killed, or whose flush failed, may have left writes that are only in the system's cache.
      await handle.datasync();
      await flushFolder(dirname(this.path));
      await this.#moveTo(handle, end);
      return entries;
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  async read(): Promise<Entry[] | undefined> {
    return this.#isAsLeft() ? [] : undefined;
  }

  async append(entry: Entry): Promise<Entry[] | undefined> {
    if (!this.#isAsLeft()) return undefined;
    await (entry.kind === 'snapshot' ? this.#replace(entry) : this.#extend(entry));
    this.lock.check();
    return [];
  }

  announce(): void {
    // The lock leaves no other server to tell.
  }

  async close(): Promise<void> {
    const position = this.#position;
    this.#position = undefined;
    await position?.handle.close();
  }

  /** A write to a file that someone has deleted or replaced would succeed, and be lost. */
  #isAsLeft(): boolean {
    this.lock.check();
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    if (!stats || !this.#position) return !stats && !this.#position;
    return stats.ino === this.#position.inode && Number(stats.size) === this.#position.end;
  }

  async #extend(entry: Entry): Promise<void> {
    const position = this.#position!;
    const frame = writeFrame(entry);
    try {
      await writeDurably(position.handle, frame, position.end);
    } catch (error) {
      // After a failed flush the cache still shows the frame, and a second flush may succeed without writing it.
      await position.handle.truncate(position.end);
      throw error;
    }
    position.end += frame.length;
  }

  async #replace(snapshot: Entry): Promise<void> {
    const file = Buffer.concat([writeTitle(this.name), writeFrame(snapshot)]);
    const draft = `${this.path}.new`;
    const handle = await open(draft, 'w', 0o600);
    try {
      await writeDurably(handle, file, 0);
      this.lock.check();
      // Windows can't replace a file that is open.
      await this.close();
      await rename(draft, this.path);
      await flushFolder(dirname(this.path));
      await this.#moveTo(handle, file.length);
    } catch (error) {
      await handle.close();
      await rm(draft, { force: true });
      throw error;
    }
  }

  async #moveTo(handle: FileHandle, end: number): Promise<void> {
    this.#position = { handle, inode: (await handle.stat({ bigint: true })).ino, end };
  }
}

/** Makes the names in a folder durable. Windows has no such call. */
export async function flushFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(path, 'r');
  await handle.sync().finally(() => handle.close());
}

/** The write only copies to the system's cache, which is quicker than a trip to another thread. The flush waits. */
async function writeDurably(handle: FileHandle, bytes: Buffer, at: number): Promise<void> {
  // A disk that is filling up takes a part, and fails only on the next call.
  for (let done = 0; done < bytes.length;) {
    done += writeSync(handle.fd, bytes, done, bytes.length - done, at + done);
  }
  await handle.datasync();
}
