import type { ChildProcess } from 'node:child_process';
import type { API } from 'typescript/sync';
import { loadTypeScript, ts } from './api.js';
import { withUsablePipes } from './bun-pipes.js';
import { fileSystem } from './disk.js';

/** The one checker of this thread. Its process keeps no build alive, and ends when its input closes. */
let running: API | undefined;

/** Once Node has seen the child exit, the numbers of its pipes may belong to other files, so none may be written to. */
function hasExited(api: API): boolean {
  const { child } = (api as unknown as { client: { channel: { child: ChildProcess } } }).client.channel;
  return child.exitCode !== null || child.signalCode !== null;
}

/** Stops the checker, if it runs. The next file that needs one starts another. */
export function closeChecker(): void {
  // The process is ended outright: the API's own `close` would first talk to it, and it may be dead.
  (running as unknown as { client: { close(): void } } | undefined)?.client.close();
  running = undefined;
}

/** Runs `work` on the checker, which is started if need be. If it dies meanwhile, `work` is run again on a new one. */
export function withChecker<T>(work: (api: API) => T): T {
  loadTypeScript();
  if (running && hasExited(running)) closeChecker();
  for (let isLastTry = false; ; isLastTry = true) {
    try {
      running ??= withUsablePipes(() => new ts.API({ cwd: process.cwd(), fs: fileSystem() }));
      return work(running);
    } catch (error) {
      closeChecker();
      if (isLastTry) throw error;
    }
  }
}

/** Runs `work` on the checker only if one runs already. Gives `undefined` if none does, or if it dies meanwhile. */
export function withRunningChecker<T>(work: (api: API) => T): T | undefined {
  try {
    if (running && !hasExited(running)) return work(running);
  } catch {
    // Whoever next needs a type starts a new checker, and meets the error again if it has another cause.
  }
  return void closeChecker();
}
