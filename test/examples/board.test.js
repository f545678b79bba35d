// With SCREENSHOT=docs/board.png in the environment, the first test also takes the README's picture.
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import { startServer } from './board-server.js';

const folder = mkdtempSync(join(tmpdir(), 'deep-board-'));
const file = join(folder, 'board.json');
const eventually = (read) => expect.poll(read, { timeout: 20_000 });
let server;

beforeAll(async () => {
  await build({ root: 'examples/board', logLevel: 'warn' });
  server = await startServer(file);
});
afterAll(async () => {
  await server?.kill();
  rmSync(folder, { recursive: true });
});

describe.skipIf(!chromiumPath && !process.env.CI)('in Chromium', () => {
  const errors = [];
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(errors.splice(0)).toEqual([]);
  });

  async function openPage() {
    const page = await browser.newPage({ viewport: { width: 1280, height: 640 } });
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(server.url.href);
    await page.waitForSelector('#status.online');
    return page;
  }

  const card = (page, title) => page.locator(`.column li:has(input[value="${title}"])`);
  const press = (page, title, name) => card(page, title).getByRole('button', { name }).click();
  const notesOf = (page) => page.inputValue('#notes');

  async function addTask(page, title) {
    await page.getByLabel('New task').fill(title);
    await page.keyboard.press('Enter');
  }

  async function typeNotes(page, place, text) {
    await page.press('#notes', `Control+${place}`);
    await page.keyboard.type(text);
  }

  function boardOf(page) {
    return page.evaluate(() => {
      const titles = (id) => [...document.querySelectorAll(`#${id} li input`)].map((input) => input.value);
      const notes = document.querySelector('#notes').value;
      return { todo: titles('todo'), doing: titles('doing'), done: titles('done'), notes };
    });
  }

  test('two pages converge after one was offline and the server was killed', async () => {
    const [ann, bo] = [await openPage(), await openPage()];
    await press(ann, 'Open a second window', 'Move on');
    await eventually(() => bo.textContent('#patches .remote code')).toBe(
      'replace /tasks/0/stage [id="window"]: "doing" -> "done"',
    );

    await bo.getByLabel('Work offline').check();
    await typeNotes(bo, 'End', 'Bo was on a train.');
    await card(bo, 'Come back online').getByLabel('Title').fill('Reconnect');
    await bo.keyboard.press('Enter');
    await press(bo, 'Go offline and edit in both', 'Move on');
    await typeNotes(ann, 'Home', 'Hello! ');
    await addTask(ann, 'Write the manual');
    await press(ann, 'Come back online', 'Move on');
    await press(ann, 'Start the demo', 'Move to the top');
    await eventually(() => readFileSync(file, 'utf8')).toContain('Write the manual');
    expect((await boardOf(bo)).todo).toEqual(['Reconnect']);

    await server.kill();
    await ann.waitForSelector('#status.connecting');
    await addTask(ann, 'Restart the server');
    server = await startServer(file, server.url.port);
    await ann.waitForSelector('#status.online');
    await bo.getByLabel('Work offline').uncheck();

    const merged = {
      todo: ['Write the manual', 'Restart the server'],
      doing: ['Go offline and edit in both', 'Reconnect'],
      done: ['Start the demo', 'Open a second window'],
      notes: 'Hello! Two people can type here at once.\nBo was on a train.',
    };
    for (const page of [ann, bo]) await eventually(() => boardOf(page)).toEqual(merged);
    if (process.env.SCREENSHOT) await ann.screenshot({ path: process.env.SCREENSHOT });

    // With both pages gone, only the file can tell a newcomer.
    await Promise.all([ann.close(), bo.close(), server.kill()]);
    server = await startServer(file);
    expect(await boardOf(await openPage())).toEqual(merged);
  }, 120_000);

  test("undo takes back one's own edits and leaves the other's", async () => {
    const [ann, bo] = [await openPage(), await openPage()];
    const before = await boardOf(ann);
    await press(ann, 'Start the demo', 'Remove');
    await ann.press('#notes', 'Control+Home');
    await ann.keyboard.insertText('Ann 😀 ');
    await typeNotes(bo, 'End', '!');
    await eventually(() => notesOf(ann)).toBe(`Ann 😀 ${before.notes}!`);

    await ann.keyboard.press('Control+z');
    await ann.getByRole('button', { name: 'Undo' }).click();
    await eventually(() => boardOf(bo)).toEqual({ ...before, notes: `${before.notes}!` });
    await ann.getByRole('button', { name: 'Redo' }).click();
    await eventually(() => card(bo, 'Start the demo').count()).toBe(0);
  });

  test("the caret keeps its place through another's typing, and a reload keeps offline edits", async () => {
    const [ann, bo] = [await openPage(), await openPage()];
    await ann.fill('#notes', 'one 😀 three');
    await eventually(() => notesOf(bo)).toBe('one 😀 three');
    await ann.locator('#notes').evaluate((field) => field.setSelectionRange(4, 6));

    await bo.getByLabel('Work offline').check();
    await typeNotes(bo, 'Home', 'zero ');
    await typeNotes(bo, 'End', ' four');
    await bo.reload();
    await eventually(() => notesOf(ann)).toBe('zero one 😀 three four');

    // The two emoji share their first UTF-16 unit.
    await ann.keyboard.insertText('😁');
    await eventually(() => notesOf(bo)).toBe('zero one 😁 three four');
  });
});

describe('the server', () => {
  const connect = (origin, headers) => new WebSocket(`ws://${server.url.host}/sync`, { origin, headers });

  test('listens on loopback, and only to its own page', async () => {
    expect(server.url.hostname).toBe('127.0.0.1');
    await expect(once(connect('http://example.com'), 'open')).rejects.toThrow('401');
    await expect(once(connect('http://example.com', { host: 'example.com' }), 'open')).rejects.toThrow('401');
  });

  test.each(['{', 'null', '{"delta":{"version":1}}', '{"version":[]}'])(
    'drops a connection that sends %s',
    async (message) => {
      const socket = connect(server.url.origin);
      await once(socket, 'message');
      socket.send(message);
      expect((await once(socket, 'close'))[0]).toBe(1008);
    },
  );

  test("won't start on a damaged snapshot, and leaves it alone", async () => {
    const damaged = join(folder, 'damaged.json');
    writeFileSync(damaged, '{"version":1,');
    await expect(startServer(damaged)).rejects.toThrow(`${damaged} can't be opened`);
    expect(readFileSync(damaged, 'utf8')).toBe('{"version":1,');
  });
});
