import { type Board, STAGES, type Task } from '../board.js';
import { find, fromTemplate } from './dom.js';
import type { Editor } from './editor.js';

type TaskChange = (tasks: Task[], index: number) => void;

function shift(by: number): TaskChange {
  return (tasks, index) => (tasks[index].stage = STAGES[STAGES.indexOf(tasks[index].stage) + by]);
}

/** What each of a card's buttons does. */
const ACTIONS: Record<string, TaskChange> = {
  back: shift(-1),
  forward: shift(1),
  top: (tasks, index) => tasks.unshift(...tasks.splice(index, 1)),
  remove: (tasks, index) => tasks.splice(index, 1),
};

/** Wires up the columns, and gives the function that draws them. */
export function bindTasks(editor: Editor): (board: Board) => void {
  const form = find<HTMLFormElement>('#new-task');
  form.onsubmit = (event) => {
    event.preventDefault();
    const title = find<HTMLInputElement>('input', form).value.trim();
    const id = Math.random().toString(36).slice(2, 10);
    if (title) editor.edit(({ tasks }) => tasks.push({ id, title, stage: 'todo' }));
    form.reset();
  };

  // A card lives as long as its task, so that another's edit doesn't lose a half-typed title.
  let cards = new Map<string, HTMLElement>();
  return ({ tasks }) => {
    const previous = cards;
    cards = new Map(tasks.map(({ id }) => [id, previous.get(id) ?? createCard(id, editor)]));
    for (const [id, card] of previous) if (!cards.has(id)) card.remove();
    for (const { id, title } of tasks) showTitle(cards.get(id)!, title);
    for (const stage of STAGES) {
      const column = find(`#${stage} ul`);
      const wanted = tasks.filter((task) => task.stage === stage).map(({ id }) => cards.get(id)!);
      for (const card of Array.from(column.children))
        if (!wanted.includes(card as HTMLElement)) card.remove();
      for (const [index, card] of wanted.entries()) {
        if (column.children[index] !== card) column.insertBefore(card, column.children[index] ?? null);
      }
    }
  };
}

function createCard(id: string, editor: Editor): HTMLElement {
  function change(action: TaskChange): void {
    editor.edit(({ tasks }) =>
      action(
        tasks,
        tasks.findIndex((task) => task.id === id),
      ),
    );
  }

  const card = fromTemplate('card');
  const input = find<HTMLInputElement>('input', card);
  input.onchange = () => {
    // A card that another's edit takes off the page reports a change too.
    const title = input.value;
    queueMicrotask(() => card.isConnected && change((tasks, index) => (tasks[index].title = title)));
  };
  for (const [name, action] of Object.entries(ACTIONS)) find(`.${name}`, card).onclick = () => change(action);
  return card;
}

function showTitle(card: HTMLElement, title: string): void {
  const input = find<HTMLInputElement>('input', card);
  if (input.defaultValue !== title) input.value = input.defaultValue = title;
}
