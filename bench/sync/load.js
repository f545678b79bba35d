// node load.js CONTENDER CLIENTS ROOM_SIZE: runs the clients against a new server, and prints the figures as JSON.
// A delivery is one edit reaching one other client.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { contenders } from './contenders.js';

const WARM_UP_MS = 1500;
const PHASE_MS = 4000;

/** The load at which delay is measured, which both contenders bear with ease. */
const STEADY_DELIVERIES_PER_SECOND = 3000;

/** At full speed, so many edits are on their way at once, each by another client. */
const EDITS_IN_FLIGHT = 100;

const name = process.argv[2];
const [count, roomSize] = process.argv.slice(3).map(Number);

const dir = mkdtempSync(join(tmpdir(), 'deep-bench-'));
const server = fork(new URL('server.js', import.meta.url), [name, dir]);
const [url] = await once(server, 'message');
const usage = async () => (server.send('usage'), (await once(server, 'message'))[0]);

/** For each author, its edits by number. */
const edits = Array.from({ length: count }, () => []);
let delays = [];
let nextAuthor = 0;

function listener() {
  const seen = new Map();
  return (author, latest) => {
    for (let number = (seen.get(author) ?? -1) + 1; number <= latest; number++) {
      const edit = edits[author][number];
      delays.push(performance.now() - edit.madeAt);
      if (--edit.missing === 0) edit.done();
    }
    seen.set(author, latest);
  };
}

const clients = [];
const rooms = count / roomSize;
while (clients.length < count) {
  const ids = Array.from({ length: 50 }, (_, index) => clients.length + index);
  clients.push(
    ...(await Promise.all(ids.map((id) => contenders[name].join(url, `room-${id % rooms}`, id, listener())))),
  );
}

/** Has the next client make an edit, and resolves when all others in its room have it. */
function edit(madeAt = performance.now()) {
  const author = nextAuthor++ % count;
  return new Promise((done) => {
    clients[author].edit(edits[author].push({ madeAt, missing: roomSize - 1, done }) - 1);
  });
}

async function atFullSpeed(ms) {
  const before = await usage();
  const [start, ownBefore] = [performance.now(), process.cpuUsage()];
  delays = [];
  const lane = async () => {
    while (performance.now() < start + ms) await edit();
  };
  await Promise.all(Array.from({ length: EDITS_IN_FLIGHT }, lane));
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(ownBefore);
  const after = await usage();
  return {
    perSecond: delays.length / seconds,
    cpuMicros: (after.cpuMicros - before.cpuMicros) / delays.length,
    clientMicros: (user + system) / delays.length,
  };
}

/** An edit's delay counts from when it was due, so a stalled load can't hide any. */
async function steadily(ms) {
  const gap = (1000 * (roomSize - 1)) / STEADY_DELIVERIES_PER_SECOND;
  const [start, pending] = [performance.now(), []];
  delays = [];
  for (let due = start; due < start + ms; due += gap) {
    if (due > performance.now()) await sleep(due - performance.now());
    pending.push(edit(Math.min(due, performance.now())));
  }
  await Promise.all(pending);
  return { p99: delays.toSorted((a, b) => a - b)[Math.floor(delays.length * 0.99)] };
}

await atFullSpeed(WARM_UP_MS);
const figures = {
  ...(await steadily(PHASE_MS)),
  ...(await atFullSpeed(PHASE_MS)),
  peakBytes: (await usage()).peakBytes,
};

const expectedLength = (room) =>
  edits.reduce((sum, made, id) => sum + (id % rooms === room ? made.length : 0), 0);
const texts = clients.slice(0, rooms).map((client) => client.text());
const isRight =
  texts.every((text, room) => text.length === expectedLength(room)) &&
  clients.every((client, id) => client.text() === texts[id % rooms]);

server.kill('SIGKILL');
await once(server, 'exit');
rmSync(dir, { recursive: true });
if (isRight) console.log(JSON.stringify(figures));
else console.error(`The clients of ${name} don't all hold every edit.`);
process.exit(isRight ? 0 : 1);
