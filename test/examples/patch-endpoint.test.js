import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { compile } from '../support/compile.js';

const { createUserServer } = compile(readFileSync('examples/patch-endpoint/server.ts', 'utf8'));
const JSON_PATCH = 'application/json-patch+json';
const MERGE_PATCH = 'application/merge-patch+json; charset=utf-8';
const ada = () => ({ id: 1, name: 'Ada', plan: 'free', tags: [], passwordHash: 'secret' });

let users;
let server;
beforeEach(async () => {
  users = new Map([[1, ada()]]);
  server = createUserServer(users).listen(0, '127.0.0.1');
  await once(server, 'listening');
});
afterEach(() => server.close());

function send(body, type = JSON_PATCH, { method = 'PATCH', id = 1 } = {}) {
  const url = `http://127.0.0.1:${server.address().port}/users/${id}`;
  return fetch(url, { method, headers: { 'content-type': type }, body });
}

const rename = '{"op":"replace","path":"/name","value":"Bo"}';

test.each([
  [400, 'broken JSON', '[{"op":'],
  [400, 'no body', ''],
  [400, 'a pattern', `[{"op":"remove","path":"/tags/0","if":{"op":"matches","path":"/name","value":"a"}}]`],
  [409, 'a failed test', `[${rename},{"op":"test","path":"/plan","value":"pro"}]`],
  [409, 'a missing element', '[{"op":"remove","path":"/tags/0"}]'],
  [422, 'an undeclared property', `[${rename},{"op":"add","path":"/admin","value":true}]`],
  [422, 'a guess at the hash', '[{"op":"test","path":"/passwordHash","value":"secret"}]'],
  [422, 'the removal of a required property', '{"name":null}', MERGE_PATCH],
  [413, 'a long body', JSON.stringify({ name: 'a'.repeat(100_000) }), MERGE_PATCH],
  [415, 'another media type', '{}', 'application/json'],
  [405, 'another method', '[]', JSON_PATCH, { method: 'PUT' }],
  [404, 'another user', '[]', JSON_PATCH, { id: 2 }],
])('answers %i to %s, and changes nothing', async (status, _, body, type, options) => {
  const response = await send(body, type, options);
  expect(response.status).toBe(status);
  expect(await response.text()).not.toContain('secret');
  expect(users.get(1)).toEqual(ada());
});

test('keeps every one of many patches sent at once, and the hash', async () => {
  const tags = [...'abcdefgh'];
  await Promise.all(tags.map((value) => send(JSON.stringify([{ op: 'add', path: '/tags/-', value }]))));
  expect(users.get(1).passwordHash).toBe('secret');

  const shown = await (await send(undefined, JSON_PATCH, { method: 'GET' })).json();
  expect({ ...shown, tags: shown.tags.sort() }).toEqual({ id: 1, name: 'Ada', plan: 'free', tags });
});
