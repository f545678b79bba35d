import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const FLAGS = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'];

/** `$CHROMIUM`, or the browser on the PATH, if there is one. */
export const chromiumPath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

/** Starts headless Chromium. */
export function launchChromium() {
  if (!chromiumPath) throw new Error('This test needs Chromium: put it on the PATH, or set CHROMIUM.');
  return chromium.launch({ executablePath: chromiumPath, args: FLAGS.map((flag) => `--disable-${flag}`) });
}
