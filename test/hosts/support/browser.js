import { launchChromium } from '../../support/chromium.js';

/** A page in headless Chromium. It closes with the test. */
export async function openPage({ onTestFinished }, url) {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  // A dev server compiles the page on the first request.
  page.setDefaultTimeout(120_000);
  await page.goto(url);
  return page;
}

/** The address that a server prints once it listens. */
export async function addressOf(job, expect) {
  const address = /http:\/\/127\.0\.0\.1:\d+/;
  await expect.poll(() => job.output).toMatch(address);
  return address.exec(job.output)[0];
}
