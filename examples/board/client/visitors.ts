import type { Replica, Text } from 'deep/crdt';
import type { Presence } from 'deep/sync';
import type { Board, Visitor } from '../board.js';
import { find } from './dom.js';

const NAMES = ['Otter', 'Heron', 'Lynx', 'Finch', 'Marten', 'Newt', 'Ibex', 'Wren'];

/** Shows who else is here and where their carets are, and tells them of this page's. Gives what takes a link's presence. */
export function bindVisitors(replica: Replica<Board>): (presence: Presence<Visitor>) => void {
  const [field, carets] = [find<HTMLTextAreaElement>('#notes'), find('#carets')];
  const hue = Math.floor(Math.random() * 360);
  const name = new URLSearchParams(location.search).get('name')?.slice(0, 40) ?? NAMES[hue % NAMES.length];
  let presence: Presence<Visitor> | undefined;

  function tell(): void {
    const { notes } = replica.value;
    const index = Math.min(
      field.selectionDirection === 'backward' ? field.selectionStart : field.selectionEnd,
      notes.length,
    );
    presence?.set({ name, hue, caret: document.activeElement === field ? notes.cursorAt(index) : undefined });
  }

  function draw(): void {
    const visitors = presence?.peers.map(({ state }) => state).filter(Boolean) ?? [];
    find('#visitors').replaceChildren(...visitors.map((visitor) => markOf(visitor, visitor.name)));
    carets.replaceChildren(...withCarets(replica.value.notes, visitors));
    carets.scrollTop = field.scrollTop;
  }

  for (const type of ['selectionchange', 'input', 'focusin', 'focusout'])
    document.addEventListener(type, tell);
  field.onscroll = () => (carets.scrollTop = field.scrollTop);
  replica.subscribe(draw);
  return (next) => {
    presence = next;
    presence.subscribe(draw);
    tell();
  };
}

/** The text, with a mark at each visitor's caret. */
function withCarets(notes: Text, visitors: Visitor[]): (string | HTMLElement)[] {
  const text = notes.toString();
  const placed = visitors.flatMap((visitor) => {
    const index = indexOf(notes, visitor);
    return index === undefined ? [] : [{ visitor, index }];
  });
  placed.sort((a, b) => a.index - b.index);
  const parts = placed.flatMap(({ visitor, index }, at) => [
    text.slice(placed[at - 1]?.index, index),
    markOf(visitor),
  ]);
  // A field shows the empty line after a last line break, and a block only if something follows.
  return [...parts, `${text.slice(placed.at(-1)?.index)} `];
}

/** A caret may arrive before the character that it stands at, and comes from a page that nothing has checked. */
function indexOf(notes: Text, { caret }: Visitor): number | undefined {
  try {
    return caret === undefined ? undefined : notes.indexOfCursor(caret);
  } catch {
    return undefined;
  }
}

function markOf({ name, hue }: Visitor, text = ''): HTMLElement {
  const mark = document.createElement('span');
  mark.textContent = text;
  mark.dataset.name = name;
  mark.style.setProperty('--hue', String(Number(hue)));
  return mark;
}
