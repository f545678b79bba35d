import { mkdtempSync, realpathSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A file that looks new makes a watcher build a second time. */
export const LONG_AGO = new Date('2000-01-01T00:00:00Z');

let folder: string | undefined;
let count = 0;

function signalFolder(): string {
  if (folder) return folder;
  const made = realpathSync(mkdtempSync(join(tmpdir(), 'deep-signals-')));
  process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  return (folder = made);
}

/** The way to start a rebuild in a host that can only be given files to watch. */
export class Signal {
  #path: string | undefined;
  #raised = 0;

  /** The file for the host to watch. It is made when first asked for. */
  get path(): string {
    if (this.#path) return this.#path;
    const path = join(signalFolder(), `${count++}`);
    writeFileSync(path, '0');
    utimesSync(path, LONG_AGO, LONG_AGO);
    return (this.#path = path);
  }

  /** Changes the file. */
  raise(): void {
    writeFileSync(this.path, `${++this.#raised}`);
  }
}
