import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    root: import.meta.dirname,
    include: ['*.test.js'],
    globalSetup: ['support/install.js'],
    // The work is done in child processes, so one file for each core keeps them all busy.
    maxWorkers: '100%',
    // These only end a test that hangs. On a busy machine, three builds of Next.js take minutes.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000, interval: 100 } },
  },
});
