// `npm run proof:sync` runs 100 rounds of each.
import { expect, test } from 'vitest';
import { crashDirectory, crashRedis } from './crashes.js';
import { describeWithRedis } from './support.js';

test('no acknowledged edit is lost to SIGKILL or a torn write, and all converge', async () => {
  expect(await crashDirectory(6, 1)).toBeGreaterThan(0);
}, 180_000);

describeWithRedis('two servers on Redis', () => {
  test('lose no acknowledged edit to SIGKILL of either, of Redis, or of all, and all converge', async () => {
    expect(await crashRedis(4, 1)).toBeGreaterThan(0);
  }, 180_000);
});
