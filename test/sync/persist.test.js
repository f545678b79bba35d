// The IndexedDB store, in Chromium. Tabs are pages of one browser context.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { persist } from 'deep/sync';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import { afterTest, client, eventually, itemsAt, newReplica, startServer } from './support.js';

const SCRIPT = `
  import { Counter, Replica, Text } from 'deep/crdt';
  import { connect, persist } from 'deep/sync';
  const replica = new Replica({ title: '', items: [], notes: new Text(), votes: new Counter() }, 'tab' + Math.random());
  const push = (item) => replica.edit((draft) => void draft.items.push(item));
  const inDatabase = (work, version) => new Promise((resolve) => {
    const opening = indexedDB.open('deep:doc', version);
    opening.onupgradeneeded = () => opening.result.createObjectStore('deltas', { autoIncrement: true });
    opening.onsuccess = () => {
      const transaction = opening.result.transaction('deltas', 'readwrite');
      const request = work(transaction.objectStore('deltas'));
      transaction.oncomplete = () => (opening.result.close(), resolve(request?.result));
    };
  });
  Object.assign(window, { Replica, connect, persist, replica, push, inDatabase });`;

test('says what to do where there is no IndexedDB', async () => {
  await expect(persist(newReplica('ann'), 'doc')).rejects.toThrow('store JSON.stringify(replica)');
});

describe.skipIf(!chromiumPath && !process.env.CI)('in Chromium', () => {
  let browser, site;
  beforeAll(async () => {
    const { outputFiles } = await build({
      stdin: { contents: SCRIPT, resolveDir: '.' },
      bundle: true,
      write: false,
    });
    site = createServer(({ url }, response) => {
      // The policy forbids eval.
      response.setHeader('content-security-policy', "script-src 'self'");
      response.setHeader('content-type', `${url === '/' ? 'text/html' : 'text/javascript'}; charset=utf-8`);
      response.end(url === '/' ? '<script src="/main.js"></script>' : outputFiles[0].text);
    });
    await once(site.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser?.close();
    site?.close();
  });

  async function newProfile() {
    const context = await browser.newContext();
    afterTest(() => context.close());
    return async function openTab({ isPersisted = true } = {}) {
      const page = await context.newPage();
      await page.goto(`http://127.0.0.1:${site.address().port}/`);
      if (isPersisted) await startStore(page);
      return page;
    };
  }

  const startStore = (page) =>
    page.evaluate(async () => void (window.store = await window.persist(replica, 'doc')));
  const itemsOf = (page) => page.evaluate(() => replica.value.items);
  const save = (page, item) => page.evaluate((each) => (push(each), store.saved()), item);

  test('keeps an edit that is made in the moment of a reload', async () => {
    const page = await (await newProfile())();
    for (let count = 0; count < 3; count++) {
      await Promise.all([
        page.waitForEvent('load'),
        page.evaluate((item) => (push(item), location.reload()), count),
      ]);
      await startStore(page);
    }
    expect(await itemsOf(page)).toEqual([0, 1, 2]);
  });

  test('loses nothing while several tabs write and fold', async () => {
    const openTab = await newProfile();
    const tabs = [await openTab(), await openTab(), await openTab()];
    async function write(name) {
      for (let count = 0; count < 120; count++) await (push(`${name} ${count}`), store.saved());
    }
    await Promise.all(tabs.map((tab, name) => tab.evaluate(write, name)));
    const late = await openTab();
    const items = await itemsOf(late);
    expect(new Set(items).size).toBe(360);
    for (const tab of tabs) await eventually(() => itemsOf(tab)).toEqual(items);
    expect(await late.evaluate(() => inDatabase((deltas) => deltas.count()))).toBeLessThan(300);
  });

  test("lets a new tab deliver the closed ones' edits, and keeps what the server sends", async () => {
    const url = `${(await startServer()).url}/doc`;
    await (await client('ann', url)).save('ann');
    const openTab = await newProfile();
    for (const item of ['first', 'second']) {
      const tab = await openTab();
      await save(tab, item);
      await tab.close();
    }
    const online = await openTab();
    await online.evaluate(
      (address) =>
        connect(replica, address)
          .saved()
          .then(() => store.saved()),
      url,
    );
    await online.close();
    for (const items of [await itemsAt(url), await itemsOf(await openTab())]) {
      expect(items.toSorted()).toEqual(['ann', 'first', 'second']);
    }
  });

  test('reports a write that fails, and makes up for it with the next', async () => {
    const openTab = await newProfile();
    const page = await openTab();
    const code = await page.evaluate(() => {
      const { commit } = IDBTransaction.prototype;
      IDBTransaction.prototype.commit = function () {
        IDBTransaction.prototype.commit = commit;
        this.abort();
      };
      push('failed');
      return store.saved().catch((error) => error.code);
    });
    expect(code).toBe('STORAGE_FAILED');
    await save(page, 'next');
    expect(await itemsOf(await openTab())).toEqual(['failed', 'next']);
  });

  test('clear() deletes it, and tells the other tabs', async () => {
    const openTab = await newProfile();
    const [first, second] = [await openTab(), await openTab()];
    await save(first, 'one');
    await first.evaluate(() => store.clear());
    await expect(save(second, 'two')).rejects.toThrow('deleted or upgraded elsewhere');
    expect(await itemsOf(await openTab())).toEqual([]);
  });

  test('opens the frozen sample of version 1, with its keys', async () => {
    const { version, entries } = JSON.parse(readFileSync('fixtures/formats/sync-indexeddb-v1.json', 'utf8'));
    const page = await (await newProfile())({ isPersisted: false });
    await page.evaluate(
      (sample) =>
        inDatabase(
          (deltas) =>
            sample.entries.forEach(({ delta, keys }) =>
              deltas.add({ delta: Uint8Array.from(atob(delta), (each) => each.charCodeAt(0)), keys }),
            ),
          sample.version,
        ),
      { version, entries },
    );
    await startStore(page);
    const found = JSON.parse(await page.evaluate(() => JSON.stringify([replica.value, replica.keys()])));
    expect(found).toEqual([
      { title: 'Sample', items: ['one'], notes: 'héllo 😀', votes: 2 },
      entries[0].keys,
    ]);
  });

  test('refuses the data of another initial value or a newer format, and leaves them alone', async () => {
    const openTab = await newProfile();
    await save(await openTab(), 'one');
    const page = await openTab({ isPersisted: false });
    const refusal = () =>
      page.evaluate(() => window.persist(new Replica({}, 'other'), 'doc').catch(({ code }) => code));
    expect(await refusal()).toBe('DIFFERENT_ORIGIN');
    expect(await itemsOf(await openTab())).toEqual(['one']);

    const other = await (await newProfile())({ isPersisted: false });
    await other.evaluate(() => inDatabase(() => {}, 2));
    await expect(startStore(other)).rejects.toThrow('from a newer deep');
  });
});
