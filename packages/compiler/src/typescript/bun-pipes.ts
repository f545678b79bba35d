// TypeScript's API talks to its process through the descriptors of Node's pipes, which Bun doesn't expose.
import type { ChildProcess } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

type Processes = typeof import('node:child_process');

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

function spawnPiped(processes: Processes, path: string, args: string[]): ChildProcess {
  const input = openPipe(processes);
  const output = openPipe(processes);
  const child = processes.spawn(path, args, { stdio: [input.reader, output.writer, 'inherit'] });
  // With these ends left to the child alone, each side sees the other's exit as the end of its input.
  closeSync(input.reader);
  closeSync(output.writer);
  return Object.defineProperties(child, {
    stdin: { value: streamOf(input.writer) },
    stdout: { value: streamOf(output.reader) },
  });
}

function openPipe({ execFileSync }: Processes): { reader: number; writer: number } {
  const folder = mkdtempSync(join(tmpdir(), 'deep-pipe-'));
  const path = join(folder, 'pipe');
  try {
    execFileSync('mkfifo', [path]);
    // Opening one end waits for the other, unless both are held already.
    const both = openSync(path, 'r+');
    const ends = { reader: openSync(path, 'r'), writer: openSync(path, 'w') };
    closeSync(both);
    return ends;
  } finally {
    rmSync(folder, { recursive: true });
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
