// `node --watch` restarts for the modules that were loaded, and a file of types is never loaded. The program may also
// have ended by the time that one changes. So a process of its own, the sentinel, follows the types, and changes a
// file that Node does watch.
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { notesFolder } from '../staleness/notes-folder.js';

/** In the sentinel's folder, beside the receipts that it is sent: the file that Node watches. */
export const SIGNAL_FILE = 'signal';
const PID_FILE = 'pid';

/** Whether `node --watch` runs this process. */
export function isWatched(): boolean {
  return Boolean(process.env.WATCH_REPORT_DEPENDENCIES);
}

/** Has `node --watch` watch a file. It works on the main thread only. */
export function watchFile(file: string): void {
  // Node's own loader reports each module in this way.
  if (isWatched()) process.send?.({ 'watch:require': [file] });
}

/** A port by which another thread names the files to watch. It keeps no program alive. */
export function watchPort(): MessagePort {
  const { port1: inbox, port2: outbox } = new MessageChannel();
  inbox.on('message', watchFile).unref();
  process.once('exit', () => {
    for (let next; (next = receiveMessageOnPort(inbox));) watchFile(next.message);
  });
  return outbox;
}

/** Whether a process exists. */
export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The folder of the sentinel, which is started if need be. One serves every run under the same watcher. */
export function sentinelFolder(): string {
  const folder = notesFolder(`sentinels/${process.ppid}`);
  const pidFile = join(folder, PID_FILE);
  if (existsSync(pidFile) && isAlive(Number(readFileSync(pidFile, 'utf8')))) return folder;
  writeFileSync(join(folder, SIGNAL_FILE), '');
  const script = fileURLToPath(new URL('sentinel.js', import.meta.url));
  const sentinel = spawn(process.execPath, [script, folder, `${process.ppid}`], {
    env: { ...process.env, NODE_OPTIONS: undefined, WATCH_REPORT_DEPENDENCIES: undefined },
    // Ctrl-C shouldn't end it before it has tidied up.
    detached: true,
    stdio: 'ignore',
    windowsHide: true,
  });
  sentinel.unref();
  writeFileSync(pidFile, `${sentinel.pid}`);
  return folder;
}
