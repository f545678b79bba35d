// With SCREENSHOT=docs/board.png in the environment, the first test also takes the README's picture.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Replica } from 'deep/crdt';
import { connect } from 'deep/sync';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import { startServer } from './board-server.js';

const folder = mkdtempSync(join(tmpdir(), 'deep-board-'));
const eventually = (read) => expect.poll(read, { timeout: 20_000 });
let server;

beforeAll(async () => {
  await build({ root: 'examples/board', logLevel: 'warn' });
  server = await startServer(folder);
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

  /** A page in a browser profile of its own, or a tab beside another. */
  async function openPage(name = 'Guest', beside) {
    const context =
      beside?.context() ?? (await browser.newContext({ viewport: { width: 1280, height: 640 } }));
    const page = await context.newPage();
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(`${server.url.href}?name=${encodeURIComponent(name)}`);
    await page.waitForSelector('#status.connected');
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

  /** For each other visitor, the text before their caret. */
  function caretsOf(page) {
    return page.evaluate(() => {
      const found = {};
      let before = '';
      for (const node of document.querySelector('#carets').childNodes) {
        if (node.dataset) found[node.dataset.name] = before;
        before += node.textContent;
      }
      return found;
    });
  }

  function boardOf(page) {
    return page.evaluate(() => {
      const titles = (id) => [...document.querySelectorAll(`#${id} li input`)].map((input) => input.value);
      const notes = document.querySelector('#notes').value;
      return { todo: titles('todo'), doing: titles('doing'), done: titles('done'), notes };
    });
  }

  test('two pages converge after one was offline and the server was killed', async () => {
    const [ann, bo] = [await openPage('Ann'), await openPage('Bo')];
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
    await eventually(() => ann.textContent('#saving')).toBe('saved');
    expect((await boardOf(bo)).todo).toEqual(['Reconnect']);

    await server.kill();
    await ann.waitForSelector('#status.offline');
    await addTask(ann, 'Restart the server');
    server = await startServer(folder, server.url.port);
    await ann.waitForSelector('#status.connected');
    await bo.getByLabel('Work offline').uncheck();

    const merged = {
      todo: ['Write the manual', 'Restart the server'],
      doing: ['Go offline and edit in both', 'Reconnect'],
      done: ['Start the demo', 'Open a second window'],
      notes: 'Hello! Two people can type here at once.\nBo was on a train.',
    };
    for (const page of [ann, bo]) await eventually(() => boardOf(page)).toEqual(merged);
    await bo.press('#notes', 'Control+End');
    await eventually(() => caretsOf(ann)).toEqual({ Bo: merged.notes });
    if (process.env.SCREENSHOT) await ann.screenshot({ path: process.env.SCREENSHOT });

    // With both pages gone, only the server's directory can tell a newcomer.
    await Promise.all([ann.close(), bo.close(), server.kill()]);
    server = await startServer(folder);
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
    await eventually(() => notesOf(bo)).toBe('zero one 😀 three four');
    expect(await notesOf(ann)).toBe('one 😀 three');
    await bo.getByLabel('Work offline').uncheck();
    await eventually(() => notesOf(ann)).toBe('zero one 😀 three four');

    // The two emoji share their first UTF-16 unit.
    await ann.keyboard.insertText('😁');
    await eventually(() => notesOf(bo)).toBe('zero one 😁 three four');
  });

  test("others' carets stay at their characters, and leave with their pages", async () => {
    const [ann, bo] = [await openPage('Ann'), await openPage('<b>Bo')];
    await bo.fill('#notes', 'left right');
    for (const _ of 'right') await bo.keyboard.press('ArrowLeft');
    await eventually(() => caretsOf(ann)).toEqual({ '<b>Bo': 'left ' });
    expect(await ann.textContent('#visitors')).toBe('<b>Bo');
    await typeNotes(ann, 'Home', 'far ');
    await eventually(() => caretsOf(ann)).toEqual({ '<b>Bo': 'far left ' });
    await eventually(() => caretsOf(bo)).toEqual({ Ann: 'far ' });
    await bo.close();
    await eventually(() => caretsOf(ann)).toEqual({});
  });

  test('with the server down, tabs share edits and survive a reload, and one delivers those of another', async () => {
    const first = await openPage();
    const second = await openPage('Guest', first);
    await first.fill('#notes', 'online');
    await eventually(() => first.textContent('#saving')).toBe('saved');
    await first.evaluate(() => navigator.serviceWorker.ready);
    await server.kill();

    await typeNotes(first, 'End', ', first tab');
    await eventually(() => notesOf(second)).toBe('online, first tab');
    await first.close();
    await typeNotes(second, 'End', ', second tab');
    await second.reload();
    await eventually(() => notesOf(second)).toBe('online, first tab, second tab');

    server = await startServer(folder, server.url.port);
    await eventually(() => second.textContent('#saving')).toBe('saved');
    await second.close();
    expect(await notesOf(await openPage())).toBe('online, first tab, second tab');
  });
});

describe('the server', () => {
  const url = (name = 'board') => `ws://${server.url.host}/sync/${name}`;
  const open = (origin, headers) => once(new WebSocket(url(), { origin, headers }), 'open');

  test('listens on loopback, and to no other site', async () => {
    expect(server.url.hostname).toBe('127.0.0.1');
    await expect(open('http://example.com')).rejects.toThrow('403');
    await expect(open('http://example.com', { host: 'example.com' })).rejects.toThrow('403');
  });

  test('has no other document', async () => {
    const link = connect(new Replica({}, 'guest'), url('other'), { WebSocket });
    await expect(link.saved()).rejects.toMatchObject({ code: 'ACCESS_DENIED' });
  });

  test("won't start on the directory of another that runs", async () => {
    await expect(startServer(folder)).rejects.toThrow('another server');
  });
});
