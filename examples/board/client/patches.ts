import { type Patch, summary } from 'deep';
import type { Board } from '../board.js';
import { find, fromTemplate } from './dom.js';

const KEPT = 100;

/** Puts a patch at the top of the panel. */
export function showPatch(patch: Patch<Board>, source: 'local' | 'remote'): void {
  const entry = fromTemplate('patch');
  entry.className = source;
  find('span', entry).textContent = source;
  for (const line of summary(patch).split('\n')) {
    entry.appendChild(document.createElement('code')).textContent = line;
  }
  const list = find('#patches');
  list.prepend(entry);
  list.children[KEPT]?.remove();
}
