import { pathToFileURL } from 'node:url';
import { ApplyError, asStrict, diff } from 'deep';
import { stylesheet, toHTML } from 'deep/view';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createFolder } from '../cli/folder.js';
import { chromiumPath, launchChromium } from '../support/chromium.js';
import * as order from './order.js';

const decode = (html) =>
  html.replace(/<[^>]*>|&nbsp;/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

/** The rows that have a sign, as text. */
function changesIn(before, patch) {
  const rows = toHTML(before, patch).match(
    /<div class="deep-row deep-(added|removed|changed|moved)">[^]*?<\/div><\/div>/g,
  );
  return (rows ?? []).map(decode);
}

const changesBetween = (before, after, options) => changesIn(before, diff(before, after, options));

test('shows what the operations did, which the two values alone would not tell', () => {
  expect(changesIn([0, 0, 1], { ops: [{ op: 'replace', path: '/0', value: 1 }] })).toEqual(['~0: 0 → 1']);
  expect(changesIn({ a: { x: [1] }, b: {} }, { ops: [{ op: 'move', from: '/a/x', path: '/b/y' }] })).toEqual([
    '⇅"x": moved to /b/y',
    '⇅"y": [1] moved from /a/x',
  ]);
  const skipped = { op: 'remove', path: '/0', if: { op: 'eq', path: '/0', value: 9 } };
  expect(changesIn([1, 2], { ops: [skipped, { op: 'remove', path: '/1' }] })).toEqual(['−1: 2']);
});

test('follows keys on a value in another order', () => {
  const [p, q] = [
    { id: 'p', n: 1 },
    { id: 'q', n: 1 },
  ];
  const patch = diff([p, q], [p, { ...q, n: 2 }], { keys: { '': 'id' } });
  expect(changesIn([q, p], patch)).toEqual(['~"n": 1 → 2']);
});

test('shows Maps, Sets, Dates, cycles and a new root', () => {
  const value = (n) => ({
    map: new Map([
      [1, { n }],
      [2, undefined],
    ]),
    set: new Set([0, n]),
    at: new Date(n),
  });
  expect(changesBetween(value(1), value(2))).toEqual([
    '~"n": 1 → 2',
    '−1',
    '+2',
    '~"at": Date("1970-01-01T00:00:00.001Z") → Date("1970-01-01T00:00:00.002Z")',
  ]);
  const ring = (n) => {
    const node = { n };
    return Object.assign(node, { next: { back: node } });
  };
  expect(changesBetween(ring(1), ring(2))).toContain('~"n": 1 → 2');
  expect(changesBetween(1, [2])).toEqual(['~1 → [2]']);
  expect(decode(toHTML({ a: 1 }, { ops: [] }, { style: false }))).toContain('No changes.');
});

test('marks a row exactly when something differs, and leaves the value alone', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(null, 0, 1, 'a'),
      fc.array(tie('value'), { maxLength: 5 }),
      fc.dictionary(fc.constantFrom('a', '0', '-', '__proto__'), tie('value'), { noNullPrototype: true }),
    ),
  }));
  fc.assert(
    fc.property(fc.array(value), fc.array(value), fc.boolean(), (a, b, detectMoves) => {
      const text = JSON.stringify(a);
      const patch = diff(a, b, { detectMoves });
      expect(changesIn(a, patch).length > 0).toBe(patch.ops.length > 0);
      expect(JSON.stringify(a)).toBe(text);
    }),
    { seed: 13, numRuns: 500 },
  );
});

test('takes a strict patch that was made under rules, and refuses one that does not apply', () => {
  const before = { a: { secret: 1, n: 1 } };
  expect(changesIn(before, asStrict(diff(before, {}, { ignore: ['/a/secret'] })))).toHaveLength(1);
  expect(() => toHTML({}, { ops: [{ op: 'remove', path: '/a' }] })).toThrow(ApplyError);
});

test('stays small for a small change in a large value', () => {
  const rows = Array.from({ length: 50_000 }, (_, id) => ({ id }));
  const patch = { ops: [{ op: 'replace', path: '/25000/id', value: 0 }] };
  expect(toHTML(rows, patch).length).toBeLessThan(1_000_000);
  const html = toHTML(rows, patch, { foldLimit: 0, context: 0, style: false });
  expect(html.length).toBeLessThan(2000);
  expect(html).toContain('25000 unchanged');
  expect(toHTML(rows, patch)).toContain(stylesheet);
});

describe.skipIf(!chromiumPath && !process.env.CI)('in Chromium', () => {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  async function show(html, options) {
    const page = await browser.newPage(options);
    await page.setContent(html);
    return page;
  }

  test('folds open without a script, and each change has a sign', async () => {
    const page = await show(toHTML(order.before, order.patch), { javaScriptEnabled: false });
    const email = page.getByText('ann@example.com');
    expect(await email.isVisible()).toBe(false);
    await page.getByText('4 properties unchanged').click();
    expect(await email.isVisible()).toBe(true);
    for (const [name, count] of Object.entries({ added: 1, removed: 1, changed: 3, moved: 2 }))
      expect(await page.getByRole('img', { name, exact: true }).count()).toBe(count);
    expect(
      await page.locator('.deep-changed', { hasText: 'parcel' }).locator('del, ins').allTextContents(),
    ).toEqual(['back', 'front']);
  });

  test.for(['light', 'dark'])('is readable in %s', async (colorScheme) => {
    const page = await show(toHTML(order.before, order.patch), { colorScheme });
    const pairs = await page.$$eval('.deep-text, .deep-text *', (elements) =>
      elements.map((element) => {
        let behind = element;
        while (getComputedStyle(behind).backgroundColor === 'rgba(0, 0, 0, 0)') behind = behind.parentElement;
        return [getComputedStyle(element).color, getComputedStyle(behind).backgroundColor];
      }),
    );
    const luminance = (colour) => {
      const [r, g, b] = colour.match(/\d+/g).map((level) => ((level / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    for (const [ink, paper] of pairs.map((pair) => pair.map(luminance)))
      expect(colorScheme === 'dark' ? ink / paper : paper / ink).toBeGreaterThan(4.5);
  });

  test('keeps keys, values and the title as text', async () => {
    const evil =
      '</title></style><img src=x onerror="document.title=1"><script>document.title=1</script>&lt;\u202e';
    const before = {
      [evil]: [evil],
      same: evil.repeat(3),
      text: `${evil.repeat(4)} a`,
      map: new Map([[evil, 1]]),
    };
    const ops = [
      { op: 'move', from: `/${evil.replaceAll('/', '~1')}`, path: '/<b>' },
      { op: 'text', path: '/text', edits: [evil.length * 4 + 1, ['a', evil]] },
      { op: 'replace', path: '/map', value: new Map([[evil, evil]]) },
    ];
    const page = await show(toHTML(before, { ops }, { page: true, title: evil }));
    const tags = await page.$$eval('body *', (elements) =>
      [...new Set(elements.map(({ localName }) => localName))].sort(),
    );
    expect(tags).toEqual(['del', 'details', 'div', 'h1', 'ins', 'span', 'style', 'summary']);
    expect(await page.title()).toBe(evil.replace('\u202e', '\\u202e'));
    expect(await page.textContent('.deep-diff')).toContain('</script>&lt;\\u202e');
  });

  test('deep diff --html writes a whole page', async () => {
    const { deep, write, path } = createFolder({
      'a.yml': 'name: Åsa\nid: 1\n',
      'b.json': '{"name":"Bo","id":12345678901234567890}',
    });
    const { status, stdout } = deep('diff a.yml b.json --html');
    expect(status).toBe(1);
    write('page.html', stdout);
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path('page.html')).href);
    expect(await page.title()).toBe('a.yml → b.json');
    expect(await page.locator('del, ins').allTextContents()).toEqual([
      '"Åsa"',
      '"Bo"',
      '1',
      '12345678901234567890',
    ]);
  });
});
