// Rounds of SIGKILL against real processes. A client still has its edits and would send them again, which would hide a
// loss. So after each kill the writers are closed, and a new client must find every acknowledged edit before they return.
import assert from 'node:assert/strict';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Counter, Replica, Text } from 'deep/crdt';
import { connect } from 'deep/sync';
import { WebSocket } from 'ws';
import { seeded } from '../crdt/random.js';
import { launchServe, newFolder, serve, startRedis } from './processes.js';

const DOCUMENTS = ['a', 'b'];
const WRITERS_EACH = 3;
const LONGEST_ROUND_MS = 250;

/** So many rounds share their documents. New ones follow, since creating and the first folds are moments to kill in too. */
const ROUNDS_EACH = 10;

const newReplica = (nodeId) => new Replica({ items: [], notes: new Text(), count: new Counter() }, nodeId);

/** Clients that write without pause, and remember which edits were acknowledged. */
class Writers {
  acknowledged = 0;
  #writers;
  #links = [];

  constructor(era, random) {
    this.random = random;
    this.names = DOCUMENTS.map((name) => `${name}-${era}`);
    this.#writers = this.names.flatMap((name) =>
      Array.from({ length: WRITERS_EACH }, (_, index) => ({
        name,
        replica: newReplica(`w${index}`),
        made: [],
        saved: [],
      })),
    );
  }

  /** Spreads the writers over `servers`. Some come back from a snapshot, as after a reload. */
  connect(servers) {
    this.#links = this.#writers.map((writer, index) => {
      if (this.random.chance(0.2)) writer.replica = Replica.fromJSON(JSON.stringify(writer.replica));
      return connect(writer.replica, `${servers[index % servers.length].url}/${writer.name}`, { WebSocket });
    });
  }

  /** Writes until `done` settles, and then until the acknowledgements that are on their way have come. */
  async writeUntil(done) {
    let isDone = false;
    const ended = done.then(() => sleep(20)).finally(() => (isDone = true));
    while (!isDone) {
      for (const [index, writer] of this.#writers.entries()) this.#write(writer, this.#links[index]);
      await sleep(this.random.below(4));
    }
    await ended;
  }

  /** Resolves once one more edit is acknowledged. */
  async progress() {
    const before = this.acknowledged;
    for (let waited = 0; this.acknowledged === before; waited += 2) {
      assert.ok(waited < 60_000, 'no edit is being acknowledged');
      await sleep(2);
    }
  }

  close() {
    for (const link of this.#links) link.close();
  }

  /** Checks that a new client of `server` finds every acknowledged edit. */
  async checkAcknowledged(server) {
    for (const name of this.names) {
      const found = new Set((await read(server, name)).value.items);
      const saved = this.#writers.flatMap((writer) => (writer.name === name ? writer.saved : []));
      assert.deepEqual(
        saved.filter((item) => !found.has(item)),
        [],
        `acknowledged edits of ${name} are lost`,
      );
    }
  }

  /** Checks that all writers end up equal to a new client, with every edit ever made, once. */
  async checkConvergence(servers) {
    this.connect(servers);
    await Promise.all(this.#links.map((link) => link.saved()));
    for (const name of this.names) {
      const { value } = await read(servers[0], name);
      const writers = this.#writers.filter((writer) => writer.name === name);
      const made = writers.flatMap((writer) => writer.made);
      assert.deepEqual(value.items.toSorted(), made.toSorted());
      assert.equal(value.count.value, made.length);
      for (const { replica } of writers) {
        for (let waited = 0; replica.value.count.value < made.length && waited < 30_000; waited += 10)
          await sleep(10);
        assert.equal(JSON.stringify(replica.value), JSON.stringify(value), `${name} has diverged`);
      }
    }
    this.close();
  }

  #write({ replica, made, saved }, link) {
    const item = `${replica.nodeId} ${made.length}`;
    replica.edit(({ items, notes, count }) => {
      items.push(item);
      notes.insert(this.random.below(notes.length + 1), item.padEnd(this.random.below(200), '.'));
      count.increment();
    });
    made.push(item);
    link.saved().then(
      () => (saved.push(item), this.acknowledged++),
      (error) => assert.equal(error.code, 'LINK_CLOSED', error.message),
    );
  }
}

async function read(server, name) {
  const replica = newReplica('reader');
  const link = connect(replica, `${server.url}/${name}`, { WebSocket });
  await link.saved().finally(() => link.close());
  return replica;
}

/** In each round `crash` kills something, and `restart` gives the servers to go on with. Gives the count of acknowledged edits. */
async function endure({ rounds, random, servers, crash, restart }) {
  let acknowledged = 0;
  for (let era = 0; era * ROUNDS_EACH < rounds; era++) {
    const writers = new Writers(era, random);
    try {
      for (let round = era * ROUNDS_EACH; round < Math.min(rounds, (era + 1) * ROUNDS_EACH); round++) {
        writers.connect(servers);
        // On a busy machine the delay alone would end before any edit is stored. Some kills should come that early.
        const started = round % 5 === 0 ? Promise.resolve() : writers.progress();
        const delay = random.below(LONGEST_ROUND_MS);
        await writers.writeUntil(started.then(() => sleep(delay)).then(() => crash(round, servers)));
        writers.close();
        servers = await restart(round, servers);
        await writers.checkAcknowledged(random.pick(servers));
      }
      await writers.checkConvergence(servers);
    } finally {
      writers.close();
    }
    acknowledged += writers.acknowledged;
  }
  return acknowledged;
}

/** Kills one server on a directory. Every third round also tears a write, and kills a server while it starts. */
export async function crashDirectory(rounds, seed) {
  const random = seeded(seed);
  const dir = newFolder();
  async function restart(round) {
    if (round % 3 === 1) {
      tearLastWrites(dir, random);
      const starting = launchServe(['--dir', dir]);
      starting.ready.catch(() => {});
      await sleep(random.below(300));
      await starting.stop('SIGKILL');
    }
    return [await serve(['--dir', dir])];
  }
  const crash = (_, [server]) => server.stop('SIGKILL');
  return endure({ rounds, random, servers: await restart(0), crash, restart });
}

/** A kill leaves the system's cache whole, and only a power cut tears a write: so this adds the start of a frame. */
function tearLastWrites(dir, random) {
  for (const name of readdirSync(dir).filter((each) => each.endsWith('.log'))) {
    const file = readFileSync(join(dir, name));
    const start = file.indexOf('\n') + 1;
    const endOfFrame = (at) => (at + 13 > file.length ? Infinity : at + 13 + file.readUInt32BE(at + 1));
    let end = start;
    while (end < file.length) end = endOfFrame(end);
    // A file that is torn already can't be torn again: a server mends it before it writes.
    if (end > file.length) continue;
    appendFileSync(
      join(dir, name),
      file.subarray(start, start + 1 + random.below(endOfFrame(start) - start - 1)),
    );
  }
}

/** Kills, in turn, one of two servers, Redis, and all three at once. Each server has clients of each document. */
export async function crashRedis(rounds, seed) {
  const random = seeded(seed);
  const redis = await startRedis();
  const start = () => serve(['--redis', redis.url]);
  const victimsOf = (round, [left, right]) => [[left], [redis], [right], [left, right, redis]][round % 4];
  const crash = (round, servers) =>
    Promise.all(victimsOf(round, servers).map((each) => each.stop('SIGKILL')));
  async function restart(round, servers) {
    const victims = victimsOf(round, servers);
    if (victims.includes(redis)) await redis.start();
    // A server that had to repair Redis would hide a loss, as a client would.
    for (const { output } of servers) assert.doesNotMatch(output, /has lost edits/);
    return Promise.all(servers.map((server) => (victims.includes(server) ? start() : server)));
  }
  return endure({ rounds, random, servers: await Promise.all([start(), start()]), crash, restart });
}
