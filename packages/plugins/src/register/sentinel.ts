// The process that follows a program's types under `node --watch`. It ends when the watcher does.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Receipts } from '../expansion/receipts.js';
import { isAlive, SIGNAL_FILE } from './watch-mode.js';

const PAUSE_MS = 200;

const [folder, watcher] = process.argv.slice(2);
const receipts = new Receipts(folder);

function revoke(paths: string[]): void {
  // Node itself notices an edit of a module's own file.
  const isBehind = paths.some((path) => !receipts.isDormant(path));
  for (const path of paths) {
    receipts.ledger.forget(path);
    rmSync(path, { force: true });
  }
  if (isBehind) writeFileSync(join(folder, SIGNAL_FILE), `${Date.now()}`);
}

receipts.ledger.watch(revoke);
setInterval(() => {
  if (isAlive(Number(watcher))) return revoke(receipts.audit());
  rmSync(folder, { recursive: true, force: true });
  process.exit();
}, PAUSE_MS);
