// The browser's own values, and packages as a minifier leaves them.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { chromiumPath, launchChromium } from '../support/chromium.js';

const PAGE = `
  import { apply, clone, diff, equal, parsePatch, patched, stringifyPatch } from 'deep';
  import { Decimal } from 'decimal.js';
  import { DateTime } from 'luxon';
  import moment from 'moment';
  const VALUES = {
    temporal: (n) => Temporal.PlainDate.from('2020-01-0' + n),
    decimal: (n) => new Decimal(n),
    luxon: (n) => DateTime.fromMillis(n),
    moment: (n) => moment(n),
    headers: (n) => new Headers({ a: n }),
    rect: (n) => new DOMRect(n),
    element: (n) => Object.assign(document.createElement('p'), { id: n, expando: 1 }),
  };
  globalThis.results = Object.fromEntries(Object.entries(VALUES).map(([name, make]) => {
    const [a, b] = [{ it: make(1) }, { it: make(2) }];
    const patch = diff(a, b);
    const isStorable = !/rect|element/.test(name);
    const isRight = !equal(a, b) && equal(clone(a), a) && equal(patched(a, patch), b) &&
      (!isStorable || equal(apply(clone(a), parsePatch(stringifyPatch(patch))), b));
    return [name, [isRight, patch.ops[0].path, equal(a, { it: make(1) }), clone(a).it === a.it]];
  }));`;

test.skipIf(!chromiumPath)(
  'a minified bundle in Chromium knows its values',
  { timeout: 120_000 },
  async () => {
    const resolveDir = fileURLToPath(new URL('.', import.meta.url));
    const { outputFiles } = await build({
      stdin: { contents: PAGE, resolveDir },
      bundle: true,
      minify: true,
      write: false,
    });
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.evaluate(outputFiles[0].text);
      // The laws hold; the path of the change; a twin is equal; a clone shares it.
      expect(await page.evaluate('results')).toEqual({
        temporal: [true, '/it', true, true],
        decimal: [true, '/it', true, true],
        luxon: [true, '/it', true, true],
        moment: [true, '/it', true, false],
        headers: [true, '/it/a', true, false],
        rect: [true, '/it', true, false],
        element: [true, '/it', false, true],
      });
    } finally {
      await browser.close();
    }
  },
);
