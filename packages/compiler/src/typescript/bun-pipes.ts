// TypeScript's API talks to its process through the descriptors of Node's pipes, which Bun doesn't expose.
import { closeSync, constants, existsSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

type Processes = typeof import('node:child_process');

/** Bun 1.3 doesn't set this by itself, and a child that inherits both ends of its input never sees the end of it. */
const O_CLOEXEC = process.platform === 'darwin' ? 0x1000000 : 0x80000;

/** Runs `start`, which starts the API's process. Under Bun, that process gets named pipes in place of Node's. */
export function withUsablePipes<T>(start: () => T): T {
  // On Windows, the API uses a named pipe by itself.
  if (!process.versions.bun || process.platform === 'win32') return start();
  const processes: Processes = createRequire(import.meta.url)('node:child_process');
  const original = { ...processes };
  Object.assign(processes, { spawn: (path: string, args: string[]) => spawnPiped(original, path, args) });
  try {
    return start();
  } finally {
    processes.spawn = original.spawn;
  }
}

/** Gives as much of a child process as is used. */
function spawnPiped(processes: Processes, path: string, args: string[]): object {
  const input = openPipe(processes);
  const output = openPipe(processes);
  const child = processes.spawn(path, args, { stdio: [input.reader, output.writer, 'inherit'] });
  // With these ends left to the child alone, each side sees the other's exit as the end of its input.
  closeSync(input.reader);
  closeSync(output.writer);
  return {
    stdin: streamOf(input.writer),
    stdout: streamOf(output.reader),
    kill: () => child.kill(),
    unref: () => child.unref(),
    get exitCode() {
      return child.exitCode;
    },
    get signalCode() {
      return child.signalCode;
    },
  };
}

function openPipe(processes: Processes): { reader: number; writer: number } {
  const folder = mkdtempSync(join(tmpdir(), 'deep-pipe-'));
  const path = join(folder, 'pipe');
  try {
    makePipe(processes, path);
    // Opening one end waits for the other, unless both are held already.
    const both = openSync(path, 'r+');
    const ends = {
      reader: openSync(path, constants.O_RDONLY | O_CLOEXEC),
      writer: openSync(path, constants.O_WRONLY | O_CLOEXEC),
    };
    closeSync(both);
    return ends;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PATIENCE_MS = 10_000;

/** In Bun 1.3, `spawnSync` runs the event loop, where the next file would ask for a checker of its own. */
function makePipe({ spawn }: Processes, path: string): void {
  spawn('mkfifo', [path], { stdio: 'ignore' }).on('error', () => undefined);
  const deadline = Date.now() + PATIENCE_MS;
  while (!existsSync(path)) {
    if (Date.now() > deadline) throw new Error('Under Bun, deep needs the command "mkfifo".');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
  }
}

/** As much of a stream as the API uses. */
function streamOf(fd: number): object {
  let isOpen = true;
  return {
    _handle: { fd },
    pause(): void {},
    unref(): void {},
    destroy(): void {
      if (isOpen) closeSync(fd);
      isOpen = false;
    },
  };
}
