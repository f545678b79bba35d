// One seeded run of three to five replicas on a bad network. Throws at the first thing that is wrong.
import { apply, asStrict, clone, model } from 'deep';
import { Replica } from 'deep/crdt';
import { seeded } from './random.js';
import { editFreely, editLedger, initialValue, rules } from './random-edits.js';
import { dump, sent } from './support.js';

const STEPS = 60;
const tagged = model(rules);

function check(what, actual, expected) {
  if (actual !== expected) throw Error(`${what}:\n  got      ${actual}\n  expected ${expected}`);
}

class Peer {
  /** The edits that it can undo or redo. */
  undoable = [];
  side = 0;

  constructor(id, now) {
    this.options = { model: tagged, now };
    this.adopt(new Replica(initialValue(), id, this.options));
    this.saved = JSON.stringify(this.replica);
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

  constructor(random) {
    this.random = random;
    this.peers = Array.from({ length: 3 + random.below(3) }, (_, index) => {
      const skew = random.pick([0, 0, -50_000, 50_000]);
      return new Peer(`peer${index}`, () => this.time + skew);
    });
  }

  step() {
    const { random, peers } = this;
    // The system clock stands still, goes on or jumps back.
    this.time += random.pick([0, 0, 1, 30, -100]);
    const [peer, other] = random.shuffled(peers);
    const roll = random.below(100);
    if (roll < 45) this.edit(peer);
    else if (roll < 48) this.failEdit(peer);
    else if (roll < 56) this.undo(peer);
    else if (roll < 86) for (let count = random.below(6); count > 0; count--) this.deliver();
    else if (roll < 89) peer.side = random.below(2);
    else if (roll < 94) this.restart(peer);
    else if (peer.side === other.side) this.catchUp(peer, other, random.chance(0.5));
  }

  /** A random edit, as a function that can be run more than once. */
  chooseEdit() {
    const seed = this.random.word();
    const firstToken = (this.tokens += 3);
    return (value, entry) => {
      const random = seeded(seed);
      const isKnown = random.chance(0.4);
      for (let count = random.below(3); count >= 0; count--) {
        if (isKnown) editLedger(value, random, String.fromCharCode(0x4e00 + firstToken + count), entry);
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
    check('an edit differs from the same on plain data', dump(peer.replica.value, true), dump(plain, true));
    this.ledger.push(entry);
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
    try {
      entry.delta = this.send(peer, peer.replica.reverse(entry.delta));
      entry.inForce = !entry.inForce;
    } catch (error) {
      if (entry.isKnown || error.code !== 'NOT_REVERSIBLE') throw error;
    }
  }

  send(from, delta) {
    this.archive.push(sent(delta));
    for (const to of this.peers) this.inFlight.push({ from, to, delta: sent(delta) });
    return sent(delta);
  }

  /** Takes any message, which may be lost, or stay to be delivered again. */
  deliver() {
    const { random, inFlight } = this;
    if (!inFlight.length) return;
    const index = random.below(random.chance(0.6) ? Math.min(4, inFlight.length) : inFlight.length);
    const { from, to, delta } = inFlight[index];
    if (from.side === to.side && random.chance(0.95)) to.replica.applyDelta(delta);
    if (random.chance(0.85)) inFlight.splice(index, 1);
  }

  catchUp({ replica }, other, byMerge) {
    if (byMerge) replica.merge(other.replica);
    else replica.applyDelta(sent(other.replica.deltaSince(sent(replica.version()))));
  }

  /** Restarts from a new snapshot, or from an old one that lacks some of its own edits. */
  restart(peer) {
    const isStale = this.random.chance(0.3);
    const before = dump(peer.replica.value);
    if (isStale) [peer.undoable, this.hasForgotten] = [[], true];
    else peer.saved = JSON.stringify(peer.replica);
    peer.adopt(Replica.fromJSON(JSON.parse(peer.saved), peer.options));
    if (!isStale) check('a snapshot changed the value', dump(peer.replica.value), before);
  }

  heal() {
    const { random, peers } = this;
    const way = this.hasForgotten ? 'deltas' : random.pick(['deltas', 'versions', 'merges']);
    if (way === 'deltas') {
      for (const { replica } of peers)
        for (const delta of random.shuffled(this.archive)) replica.applyDelta(delta);
      return;
    }
    const [hub, ...others] = random.shuffled(peers);
    for (const other of others) this.catchUp(hub, other, way === 'merges');
    for (const other of others) this.catchUp(other, hub, way === 'merges');
  }

  verify() {
    const { value } = this.peers[0].replica;
    for (const { replica, mirror } of this.peers) {
      check('replicas diverged', dump(replica.value), dump(value));
      check('patches went astray', dump(mirror, true), dump(value, true));
      check('deltas are still waiting', replica.pending, 0);
    }
    const inForce = this.ledger.filter((entry) => entry.inForce);
    const deleted = new Set(inForce.flatMap((entry) => entry.deleted));
    const expected = inForce.flatMap((entry) => entry.inserted).filter((token) => !deleted.has(token));
    const present = [...value.log, ...value.tasks.map(({ id }) => id), ...value.notes.toString()];
    check('insertions were lost or doubled', present.sort().join(''), expected.sort().join(''));
    check(
      'increments were lost',
      value.hits.value,
      inForce.reduce((sum, { count }) => sum + count, 0),
    );
  }
}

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
