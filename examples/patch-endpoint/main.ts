// Starts the endpoint on loopback, and sends it good and bad patches.
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createUserServer, type User } from './server.js';

const ada: User = { id: 1, name: 'Ada', plan: 'free', tags: [], passwordHash: 'secret' };
const server = createUserServer(new Map([[ada.id, ada]])).listen(0, '127.0.0.1');
await once(server, 'listening');
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/users/1`;

async function send(body: string, type = 'application/json-patch+json'): Promise<void> {
  const response = await fetch(url, { method: 'PATCH', headers: { 'content-type': type }, body });
  const reply = await response.json();
  console.log(
    `PATCH ${body}\n  ${response.status} ${response.ok ? JSON.stringify(reply) : reply.errors[0].message}`,
  );
}

await send('[{"op":"add","path":"/tags/-","value":"early"}]');
await send('{"plan":"pro"}', 'application/merge-patch+json');
await send('[{"op":"rename","path":"/name"}]');
await send('[{"op":"test","path":"/plan","value":"free"},{"op":"replace","path":"/name","value":"Bo"}]');
await send('[{"op":"replace","path":"/plan","value":"gold"}]');
await send('[{"op":"replace","path":"/id","value":2}]');
await send('[{"op":"copy","from":"/passwordHash","path":"/name"}]');

server.close();
