// Node has no file locks. Each server makes an empty file whose name says who it is, touches it while it runs, and only
// then looks for others: of two that start at once, at least one sees the other.
import { createHash, randomUUID } from 'node:crypto';
import {
  closeSync,
  existsSync,
  futimesSync,
  openSync,
  readdirSync,
  readlinkSync,
  rmSync,
  statSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { storageFailed } from './storage.js';

const TOUCH_MS = 500;

/** A server whose process can't be seen from here has died once its file has lain still for this long. */
const STILL_MS = 10_000;

const LOCK_NAME = /^\.lock-(\w+)-(\d+)-/;

/** Keeps a second server out of a directory. */
export class DirectoryLock {
  readonly #path: string;
  readonly #descriptor: number;
  readonly #timer: NodeJS.Timeout;

  private constructor(path: string) {
    this.#path = path;
    this.#descriptor = openSync(path, 'wx');
    this.#timer = setInterval(() => this.#touch(), TOUCH_MS).unref();
  }

  static async take(directory: string): Promise<DirectoryLock> {
    const own = `.lock-${machineId()}-${process.pid}-${randomUUID()}`;
    const lock = new DirectoryLock(join(directory, own));
    try {
      const others = readdirSync(directory).filter((name) => name !== own && LOCK_NAME.test(name));
      await Promise.all(others.map((name) => removeIfAbandoned(directory, name)));
    } catch (error) {
      lock.release();
      throw error;
    }
    return lock;
  }

  /** Throws if the directory is gone, or another server took it while this one stood still. */
  check(): void {
    if (!existsSync(this.#path)) throw storageFailed(`the lock ${this.#path} is gone: restart the server`);
  }

  release(): void {
    clearInterval(this.#timer);
    closeSync(this.#descriptor);
    rmSync(this.#path, { force: true });
  }

  #touch(): void {
    try {
      futimesSync(this.#descriptor, new Date(), new Date());
    } catch {
      // If another server takes the directory for this, `check` tells.
    }
  }
}

async function removeIfAbandoned(directory: string, name: string): Promise<void> {
  const [, machine, pid] = LOCK_NAME.exec(name)!;
  const path = join(directory, name);
  const touchedAt = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = touchedAt();
  for (
    let waited = 0;
    waited < STILL_MS && (machine !== machineId() || isRunning(Number(pid)));
    waited += 50
  ) {
    await sleep(50);
    const latest = touchedAt();
    if (latest === undefined) return;
    if (latest !== first) {
      throw storageFailed(
        `another server (process ${pid}) is using ${directory}: stop it, or share documents through Redis`,
      );
    }
  }
  rmSync(path, { force: true });
}

/** Differs between machines and between containers, where a process id means something else. */
function machineId(): string {
  const namespace = existsSync('/proc/self/ns/pid') ? readlinkSync('/proc/self/ns/pid') : '';
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 12);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
