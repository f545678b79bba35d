import { Replica } from 'deep/crdt';
import { initialBoard, replicaOptions } from '../board.js';
import { Connection } from './connection.js';
import { find } from './dom.js';
import { Editor } from './editor.js';
import { bindNotes } from './notes.js';
import { showPatch } from './patches.js';
import { bindTasks } from './tasks.js';

// The tab keeps its replica, so that a reload loses no edit that was made offline.
const saved = sessionStorage.getItem('board');
const replica = saved
  ? Replica.fromJSON(saved, replicaOptions)
  : new Replica(initialBoard, `page-${Math.random().toString(36).slice(2)}`, replicaOptions);
addEventListener('pagehide', () => sessionStorage.setItem('board', JSON.stringify(replica)));

const badge = find('#status');
const connection = new Connection(replica, (status) => (badge.textContent = badge.className = status));
const offline = find<HTMLInputElement>('#offline');
offline.onchange = () => (offline.checked ? connection.close() : connection.open());

const undo = find<HTMLButtonElement>('#undo');
const redo = find<HTMLButtonElement>('#redo');
const editor = new Editor(replica, (delta) => {
  connection.publish(delta);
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
connection.open();
