import { Replica } from 'deep/crdt';
import { persist } from 'deep/sync';
import { initialBoard, replicaOptions } from '../board.js';
import { find } from './dom.js';
import { Editor } from './editor.js';
import { bindNetwork } from './network.js';
import { bindNotes } from './notes.js';
import { showPatch } from './patches.js';
import { bindTasks } from './tasks.js';
import { bindVisitors } from './visitors.js';

const replica = new Replica(initialBoard, 'page', replicaOptions);

// IndexedDB keeps the edits across a reload, and the service worker keeps the page, so neither needs the server.
await persist(replica, 'board').catch(console.warn);
navigator.serviceWorker?.register('/service-worker.js').catch(console.warn);

const undo = find<HTMLButtonElement>('#undo');
const redo = find<HTMLButtonElement>('#redo');
const editor = new Editor(replica, () => {
  undo.disabled = !editor.canUndo;
  redo.disabled = !editor.canRedo;
});
undo.onclick = () => editor.undo();
redo.onclick = () => editor.redo();
addEventListener('keydown', (event) => {
  const isShortcut = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z';
  // A title that is being typed is not on the board yet, so it keeps the browser's own undo.
  if (!isShortcut || (event.target as Element).matches('input[type=text]')) return;
  event.preventDefault();
  (event.shiftKey ? redo : undo).click();
});

for (const draw of [bindTasks(editor), bindNotes(editor)]) {
  draw(replica.value);
  replica.subscribe(() => draw(replica.value));
}
replica.subscribe(showPatch);
bindNetwork(replica, bindVisitors(replica));
