// What the pages and the server share.
import { type Cursor, Text } from 'deep/crdt';
import { model } from 'deep/macro';

export const STAGES = ['todo', 'doing', 'done'] as const;

export interface Task {
  /** @deep key */
  id: string;
  title: string;
  stage: (typeof STAGES)[number];
}

export interface Board {
  tasks: Task[];
  notes: Text;
}

/** What a page shows the others of itself. It is never stored. */
export interface Visitor {
  name: string;
  hue: number;
  /** Where its caret is in the notes, while they have the focus. */
  caret?: Cursor;
}

/** With this model, a replica aligns tasks by id and refuses a delta that `Board` doesn't allow. */
export const replicaOptions = { model: model<Board>() };

/** Every replica starts from this same value. */
export const initialBoard: Board = {
  tasks: [
    { id: 'window', title: 'Open a second window', stage: 'doing' },
    { id: 'offline', title: 'Go offline and edit in both', stage: 'todo' },
    { id: 'online', title: 'Come back online', stage: 'todo' },
    { id: 'start', title: 'Start the demo', stage: 'done' },
  ],
  notes: new Text('Two people can type here at once.\n'),
};
