// One seeded run of three to five replicas on a bad network, with upgrades and compaction. Throws at the first thing that is wrong.
import { apply, asStrict, clone } from 'deep';
import { decodeDelta, decodeSnapshot, encodeDelta, encodeSnapshot, Replica } from 'deep/crdt';
import { seeded } from './random.js';
import { editFreely, editLedger } from './random-edits.js';
import { dump, sent } from './support.js';
import { editAdded, versions, withoutAdded } from './versions.js';

const STEPS = 70;
const ID = 'document';

function check(what, actual, expected) {
  if (actual !== expected) throw Error(`${what}:\n  got      ${actual}\n  expected ${expected}`);
}

class Peer {
  /** The edits that it can undo or redo. */
  undoable = [];
  side = 0;

  /** `id` is that of the document, if the peer starts with one. */
  constructor(nodeId, now, id, version) {
    Object.assign(this, { now, id, version });
    this.adopt(new Replica(versions[version].initial(), nodeId, this.options));
    this.saved = JSON.stringify(this.replica);
  }

  get options() {
    const { model, defaults } = versions[this.version];
    return { model, defaults, now: this.now, id: this.id };
  }

  /** `mirror` follows the replica through its patches alone. */
  adopt(replica) {
    this.replica = replica;
    this.mirror = clone(replica.value);
    replica.subscribe((patch) => (this.mirror = apply(this.mirror, asStrict(patch))));
  }
}

class Run {
  time = 1_000_000;
  inFlight = [];
  /** Every delta that was made. */
  archive = [];
  /** What each edit of the known fields did, and whether it is in force. */
  ledger = [];
  tokens = 0;
  hasForgotten = false;
  hasCompacted = false;

  constructor(random) {
    this.random = random;
    /** The document never has an id, has one from the start, or is given one by each peer's first upgrade. */
    this.naming = random.pick(['never', 'always', 'later']);
    this.compacts = random.chance(0.8);
    this.peers = Array.from({ length: 3 + random.below(3) }, (_, index) => {
      const skew = random.pick([0, 0, -50_000, 50_000]);
      const [id, version] = this.naming === 'always' ? [ID, random.below(2)] : [undefined, 0];
      return new Peer(`peer${index}`, () => this.time + skew, id, version);
    });
  }

  step() {
    const { random, peers } = this;
    // The system clock stands still, goes on or jumps back.
    this.time += random.pick([0, 0, 1, 30, -100]);
    const [peer, other] = random.shuffled(peers);
    const roll = random.below(100);
    if (roll < 38) this.edit(peer);
    else if (roll < 40) this.failEdit(peer);
    else if (roll < 53) this.undo(peer);
    else if (roll < 76) for (let count = random.below(6); count > 0; count--) this.deliver();
    else if (roll < 79) peer.side = random.below(2);
    else if (roll < 83) this.restart(peer);
    else if (roll < 85) this.upgrade(peer);
    else if (roll < 91) this.compact(peer);
    else if (peer.side === other.side && canRead(peer, other)) this.catchUp(peer, other, random.chance(0.5));
  }

  /** A random edit, as a function that can be run more than once. */
  chooseEdit() {
    const seed = this.random.word();
    const firstToken = (this.tokens += 3);
    return (value, entry) => {
      const random = seeded(seed);
      const isKnown = random.chance(0.4);
      for (let count = random.below(3); count >= 0; count--) {
        const token = String.fromCharCode(0x4e00 + firstToken + count);
        if (isKnown) (random.chance(0.8) ? editLedger : editAdded)(value, random, token, entry);
        else editFreely(value.free, random);
      }
      entry.isKnown = isKnown;
    };
  }

  edit(peer) {
    const change = this.chooseEdit();
    const plain = clone(peer.replica.value);
    change(plain, blankEntry());
    const entry = blankEntry();
    entry.delta = this.send(
      peer,
      peer.replica.edit((draft) => change(draft, entry)),
    );
    const [actual, expected] = [peer.replica.value, plain].map((value) =>
      dump(peer.id ? withoutAdded(value) : value, true),
    );
    check('an edit differs from the same on plain data', actual, expected);
    this.ledger.push(Object.assign(entry, { id: peer.id }));
    peer.undoable.push(entry);
  }

  failEdit({ replica }) {
    const change = this.chooseEdit();
    const before = replica.value;
    try {
      replica.edit((draft) => {
        change(draft, blankEntry());
        throw 'cancelled';
      });
    } catch (error) {
      if (error !== 'cancelled') throw error;
    }
    check('a failed edit changed the value', replica.value, before);
  }

  /** Undoes or redoes one of its own edits, or one of anybody's whose outcome needn't be known. */
  undo(peer) {
    const { random } = this;
    const entry = random.pick(random.chance(0.8) ? peer.undoable : this.ledger);
    if (!entry || (entry.isKnown && !peer.undoable.includes(entry))) return;
    if (!canRead(peer, entry)) return;
    try {
      entry.delta = this.send(peer, peer.replica.reverse(entry.delta));
      entry.id = peer.id;
      entry.inForce = !entry.inForce;
    } catch (error) {
      if ((entry.isKnown && !this.hasCompacted) || error.code !== 'NOT_REVERSIBLE') throw error;
    }
  }

  send(from, delta) {
    this.archive.push(sent(delta));
    for (const to of this.peers) this.inFlight.push({ from, to, id: from.id, delta: this.carried(delta) });
    return sent(delta);
  }

  /** A delta after its way as JSON or as bytes. */
  carried(delta) {
    return this.random.chance(0.5) ? sent(delta) : decodeDelta(encodeDelta(delta));
  }

  /** Takes any message, which may be lost, or stay to be delivered again. */
  deliver() {
    const { random, inFlight } = this;
    if (!inFlight.length) return;
    const index = random.below(random.chance(0.6) ? Math.min(4, inFlight.length) : inFlight.length);
    const { from, to, delta } = inFlight[index];
    if (from.side === to.side && random.chance(0.95) && canRead(to, inFlight[index]))
      to.replica.applyDelta(delta);
    if (random.chance(0.85)) inFlight.splice(index, 1);
  }

  catchUp({ replica }, other, byMerge) {
    if (byMerge) replica.merge(other.replica);
    else replica.applyDelta(this.carried(other.replica.deltaSince(sent(replica.version()))));
  }

  compact({ replica }) {
    if (!this.compacts) return;
    const [value, version] = [replica.value, JSON.stringify(replica.version())];
    replica.compact();
    this.hasCompacted = true;
    check('compaction changed the value', replica.value, value);
    check('compaction changed the version', JSON.stringify(replica.version()), version);
    check('a compacted snapshot has another value', dump(Replica.fromJSON(sent(replica)).value), dump(value));
  }

  /** Opens its snapshot with the next version of the app, which may or may not be given its initial value. */
  upgrade(peer) {
    if (this.naming === 'never') return;
    peer.id = ID;
    peer.version = Math.min(peer.version + this.random.below(3), versions.length - 1);
    const initial = this.random.chance(0.7) ? versions[peer.version].initial() : undefined;
    peer.adopt(Replica.fromJSON(sent(peer.replica), { ...peer.options, initial }));
    peer.saved = JSON.stringify(peer.replica);
  }

  /** Restarts from a new snapshot, or from an old one that lacks some of its own edits. */
  restart(peer) {
    const isStale = this.random.chance(0.3);
    const before = dump(peer.replica.value);
    if (isStale) [peer.undoable, this.hasForgotten] = [[], true];
    else peer.saved = JSON.stringify(peer.replica);
    const snapshot = JSON.parse(peer.saved);
    peer.adopt(
      Replica.fromJSON(
        this.random.chance(0.3) ? decodeSnapshot(encodeSnapshot(snapshot)) : snapshot,
        peer.options,
      ),
    );
    if (!isStale) check('a snapshot changed the value', dump(peer.replica.value), before);
  }

  /** A replica that has met every version and every delta as it was made, and has never compacted. */
  witness() {
    const { initial, model } = versions[this.naming === 'never' ? 0 : 2];
    const id = this.naming === 'never' ? undefined : ID;
    return this.deliverAll(meetAllVersions(new Replica(initial(), 'witness', { id, model })));
  }

  deliverAll(replica) {
    for (const delta of this.random.shuffled(this.archive)) replica.applyDelta(delta);
    return replica;
  }

  heal() {
    const { random, peers } = this;
    for (const peer of peers) {
      if (!peer.id) this.upgrade(peer);
      meetAllVersions(peer.replica);
    }
    const way = this.hasForgotten ? 'deltas' : random.pick(['deltas', 'versions', 'merges']);
    if (way === 'deltas') return peers.forEach(({ replica }) => this.deliverAll(replica));
    const [hub, ...others] = random.shuffled(peers);
    for (const other of others) this.catchUp(hub, other, way === 'merges');
    for (const other of others) this.catchUp(other, hub, way === 'merges');
  }

  verify() {
    const { value } = this.witness();
    for (const { replica, mirror } of this.peers) {
      check('replicas diverged', dump(replica.value), dump(value));
      check('patches went astray', dump(mirror, true), dump(value, true));
      check('deltas are still waiting', replica.pending, 0);
    }
    this.compact(this.random.pick(this.peers));
    const inForce = this.ledger.filter((entry) => entry.inForce);
    const deleted = new Set(inForce.flatMap((entry) => entry.deleted));
    const expected = inForce.flatMap((entry) => entry.inserted).filter((token) => !deleted.has(token));
    const keyed = [...value.tasks, ...(value.labels ?? [])];
    const present = [...value.log, ...keyed.map(({ id }) => id), ...value.notes.toString()];
    check('insertions were lost or doubled', present.sort().join(''), expected.sort().join(''));
    check(
      'increments were lost',
      value.hits.value,
      inForce.reduce((sum, { count }) => sum + count, 0),
    );
  }
}

const seeds = versions.map(({ initial, model, defaults }) =>
  new Replica(initial(), 'late', { id: ID, model, defaults }).deltaSince({}),
);

function meetAllVersions(replica) {
  for (const seed of replica.id ? seeds : []) replica.applyDelta(seed);
  return replica;
}

/** A replica without an id can't read what was made with one. */
const canRead = (reader, source) => reader.id !== undefined || source.id === undefined;

const blankEntry = () => ({ inserted: [], deleted: [], count: 0, inForce: true });

/** Gives the number of deltas that the run made. */
export function simulate(seed) {
  const random = seeded(seed);
  // Replicas draw their actors' names at random, and names break ties.
  crypto.getRandomValues = (words) => words.map(random.word);
  try {
    const run = new Run(random);
    for (let step = 0; step < STEPS; step++) run.step();
    run.heal();
    run.verify();
    return run.archive.length;
  } catch (cause) {
    throw Error(`seed ${seed}: ${cause.message}`, { cause });
  } finally {
    delete crypto.getRandomValues;
  }
}
