import { randomUUID } from 'node:crypto';
import { type Attendance, type Attendee, FROM_SERVER, writeMessage } from '../protocol/messages.js';
import type { Member } from './member.js';

/** Changes within this time go out as one message. */
const GATHER_MS = 25;

/** How often a server repeats its whole list to the others. They forget it after three silent turns. */
const REPEAT_MS = 5000;

/** What one server tells the others of its own clients. */
interface Announcement {
  from: string;
  peers: Attendance;
  /** `peers` is the whole list. */
  isWhole?: boolean;
  /** The server has just opened the document, and wants the others' lists. */
  isNew?: boolean;
}

interface RemoteList {
  readonly connections: Set<string>;
  silentTurns: number;
}

/** The presence of a document's clients, on this server and on the others. It lives only in memory. */
export class Roster {
  readonly #id = randomUUID().slice(0, 8);
  #nextConnection = 0;
  readonly #connections = new Map<Member, string>();
  readonly #attendees = new Map<string, Attendee>();
  readonly #servers = new Map<string, RemoteList>();
  #changes: Attendance | undefined;
  #ownChanges: Attendance | undefined;
  #gathering: NodeJS.Timeout | undefined;
  readonly #repeating = setInterval(() => this.#repeat(), REPEAT_MS).unref();

  constructor(
    private readonly broadcast: (frame: Uint8Array) => void,
    private readonly announce: (text: string) => void,
  ) {}

  /** Sets the presence of `member`, or without `json` removes it. */
  set(member: Member, json: string | undefined): void {
    const known = this.#connections.get(member);
    if (known === undefined && json === undefined) return;
    const connection = known ?? `${this.#id}.${this.#nextConnection++}`;
    const attendee = json === undefined ? null : { id: member.id, nodeId: member.author.nodeId, json };
    if (attendee) this.#connections.set(member, connection);
    else this.#connections.delete(member);
    this.#change(connection, attendee);
    (this.#ownChanges ??= {})[connection] = attendee;
  }

  /** Tells a newcomer who is here. */
  introduceTo(member: Member): void {
    if (!this.#attendees.size) return;
    member.send(
      writeMessage(FROM_SERVER, { type: 'peers', peers: Object.fromEntries(this.#attendees) }),
      true,
    );
  }

  /** Asks the other servers who is with them. */
  greetServers(): void {
    this.#tellServers({ peers: this.#ownList(), isWhole: true, isNew: true });
  }

  /** Takes in another server's announcement. */
  hear(text: string): void {
    const { from, peers, isWhole, isNew } = JSON.parse(text) as Announcement;
    const list = this.#servers.get(from) ?? { connections: new Set<string>(), silentTurns: 0 };
    const gone = isWhole ? [...list.connections].filter((connection) => !peers[connection]) : [];
    for (const [connection, attendee] of [
      ...gone.map((each) => [each, null] as const),
      ...Object.entries(peers),
    ]) {
      if (attendee) list.connections.add(connection);
      else list.connections.delete(connection);
      this.#change(connection, attendee);
    }
    list.silentTurns = 0;
    this.#servers.set(from, list);
    if (isNew && this.#connections.size) this.#tellServers({ peers: this.#ownList(), isWhole: true });
  }

  close(): void {
    this.#flush();
    clearInterval(this.#repeating);
  }

  #change(connection: string, attendee: Attendee | null): void {
    if (this.#attendees.get(connection)?.json === attendee?.json) return;
    if (attendee) this.#attendees.set(connection, attendee);
    else this.#attendees.delete(connection);
    (this.#changes ??= {})[connection] = attendee;
    this.#gathering ??= setTimeout(() => this.#flush(), GATHER_MS).unref();
  }

  #flush(): void {
    const [changes, own] = [this.#changes, this.#ownChanges];
    clearTimeout(this.#gathering);
    this.#changes = this.#ownChanges = this.#gathering = undefined;
    if (changes) this.broadcast(writeMessage(FROM_SERVER, { type: 'peers', peers: changes }));
    if (own) this.#tellServers({ peers: own });
  }

  /** Announcements may be lost, and a server may die without a word. */
  #repeat(): void {
    if (this.#connections.size) this.#tellServers({ peers: this.#ownList(), isWhole: true });
    for (const [server, list] of this.#servers) {
      if (++list.silentTurns <= 3) continue;
      for (const connection of list.connections) this.#change(connection, null);
      this.#servers.delete(server);
    }
  }

  #ownList(): Attendance {
    return Object.fromEntries(
      [...this.#connections.values()].map((each) => [each, this.#attendees.get(each)!]),
    );
  }

  #tellServers(announcement: Omit<Announcement, 'from'>): void {
    this.announce(JSON.stringify({ from: this.#id, ...announcement }));
  }
}
