import { actorOf } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { mayBeSentBy, nodeIdOf } from '../protocol/actors.js';

/** Decides in whose name one connection may write. */
export class Author {
  readonly #proven = new Set<string>();

  /** With `user`, the connection is held to node ids that are `user` or start with `user/`. */
  constructor(
    readonly nodeId: string,
    readonly user: string | undefined,
  ) {
    this.#checkUser(nodeId);
  }

  /** Throws unless the edits of `actor` are this connection's to send. `keys` came with them. */
  check(actor: string, keys: Record<string, unknown> | undefined, mayRelay: boolean): void {
    if (this.#proven.has(actor)) return;
    const nodeId = nodeIdOf(actor);
    const key = keys && Object.hasOwn(keys, actor) ? keys[actor] : undefined;
    const hasKey = nodeId !== undefined && typeof key === 'string' && actorOf(nodeId, key) === actor;
    if (!mayRelay && !mayBeSentBy(actor, this.nodeId, hasKey)) {
      throw notYours(
        `${JSON.stringify(this.nodeId)} sent edits of ${JSON.stringify(actor)} without their key`,
      );
    }
    if (!mayRelay && nodeId !== undefined) this.#checkUser(nodeId);
    if (hasKey) this.#proven.add(actor);
  }

  #checkUser(nodeId: string): void {
    const { user } = this;
    if (user === undefined || nodeId === user || nodeId.startsWith(`${user}/`)) return;
    const [name, start, claimed] = [user, `${user}/`, nodeId].map((text) => JSON.stringify(text));
    throw notYours(`this user's node id must be ${name} or start with ${start}, and not ${claimed}`);
  }
}

function notYours(problem: string): DeepError {
  return new DeepError('IMPERSONATION', problem);
}
