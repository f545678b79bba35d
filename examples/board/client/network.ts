import type { Replica } from 'deep/crdt';
import { connect, type Link, type Presence } from 'deep/sync';
import type { Board, Visitor } from '../board.js';
import { find } from './dom.js';

/** Connects unless the switch says offline, and shows how that goes. `onPresence` is given that of each new link. */
export function bindNetwork(
  replica: Replica<Board>,
  onPresence: (presence: Presence<Visitor>) => void,
): void {
  const [badge, saving] = [find('#status'), find('#saving')];
  const offline = find<HTMLInputElement>('#offline');
  let link: Link<Visitor> | undefined;
  let latestSave: Promise<void> | undefined;

  function showStatus(): void {
    badge.textContent = badge.className = link?.status ?? 'offline';
    badge.title = link?.error?.message ?? '';
  }

  function showSaving(): void {
    const save = (latestSave = link?.saved());
    const show = (text: string): unknown => save === latestSave && (saving.textContent = text);
    show('not yet on the server');
    save?.then(
      () => show('saved'),
      (error: Error) => show(error.message),
    );
  }

  function followSwitch(): void {
    sessionStorage.setItem('offline', String(offline.checked));
    link?.close();
    link = offline.checked ? undefined : connect(replica, `ws://${location.host}/sync/board`);
    link?.subscribe(showStatus);
    if (link) onPresence(link.presence);
    showStatus();
    if (link) showSaving();
  }

  offline.checked = sessionStorage.getItem('offline') === 'true';
  offline.onchange = followSwitch;
  replica.subscribe(showSaving);
  followSwitch();
}
