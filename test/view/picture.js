// Draws docs/diff.png: one change, in light and in dark.
import { toHTML } from 'deep/view';
import { launchChromium } from '../support/chromium.js';
import { before, patch } from './order.js';

const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 680, height: 100 }, deviceScaleFactor: 1.5 });
const images = [];
for (const colorScheme of ['light', 'dark']) {
  await page.emulateMedia({ colorScheme });
  await page.setContent(toHTML(before, patch));
  const picture = await page.locator('.deep-diff').screenshot({ omitBackground: true });
  images.push(`<img width="664" src="data:image/png;base64,${picture.toString('base64')}">`);
}
await page.setContent(`<main style="display: inline-flex; gap: 12px">${images.join('')}</main>`);
await page.setViewportSize({ width: 1400, height: 100 });
await page
  .locator('main')
  .screenshot({ path: `${import.meta.dirname}/../../docs/diff.png`, omitBackground: true });
await browser.close();
