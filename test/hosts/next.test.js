import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { countRoutines, createApp, firstReport, manyModules, tsconfig, typeChanges } from './support/app.js';
import { addressOf, openPage } from './support/browser.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { hostsFolder } from './support/project.js';

const offline = {
  // Otherwise Next.js downloads a package that it misses.
  CI: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  NODE_OPTIONS: `--require ${JSON.stringify(`${hostsFolder}/support/no-fetch.cjs`)}`,
};

// Twenty modules use one type, for a client component and for a page of the older router.
const { 'src/main.ts': useAll, ...twentyModules } = manyModules(20);

const site = {
  ...twentyModules,
  'src/agreed.ts': useAll.replace('console.log(', 'export const agreed = String('),
  'src/pages/older.tsx': `import { report } from '../report';
export default function Older() {
  return <p>{report()}</p>;
}`,
  'next.config.js': `export default {
  turbopack: {
    root: ${JSON.stringify(hostsFolder)},
    rules: { '*.{ts,tsx}': { condition: { content: /deep\\/macro/ }, loaders: ['deep/loader'] } },
  },
  typescript: { ignoreBuildErrors: true },
  experimental: { turbopackFileSystemCacheForBuild: true },
};`,
  'src/app/layout.tsx': `export default function Layout({ children }: { children: React.ReactNode }) {
  return <html><body>{children}</body></html>;
}`,
  'src/app/page.tsx': `import { report } from '../report';
import { Client } from './client';

export default function Page() {
  return <main><p id="server">{report()}</p><Client /></main>;
}`,
  'src/app/client.tsx': `'use client';
import { equal } from 'deep/macro';
import { useEffect, useState } from 'react';
import { agreed } from '../agreed';
import { report } from '../report';

export function Client() {
  const [text, setText] = useState('not hydrated');
  useEffect(() => setText(equal<{ id: number }>({ id: Number(agreed) }, { id: 20 }) ? report() : 'unequal'));
  return <p id="client">{text}</p>;
}`,
};

async function expectBoth(page, report) {
  await expect
    .poll(() => page.locator('#server, #client').allTextContents().catch(String))
    .toEqual([report, report]);
}

test('next build compiles server and client components, and its cache keeps no old routine', async (context) => {
  const app = createApp(context, site);
  expect(await app.run('next build', offline)).toContain('Turbopack');
  expect(app.read('.next/server/app/index.html')).toContain(firstReport);
  expect(app.read('.next/server/pages/older.html')).toContain(firstReport);
  const chunks = readdirSync(app.path('.next/static'), { recursive: true }).filter((file) =>
    file.endsWith('.js'),
  );
  const shipped = chunks.map((file) => app.read(`.next/static/${file}`)).join('');
  expect(countRoutines(shipped)).toBe(1);

  app.write(typeChanges[0].files);
  await app.run('next build', offline);
  const server = app.start('next start --hostname 127.0.0.1 --port 0', offline);
  await expectBoth(await openPage(context, await addressOf(server, expect)), typeChanges[0].report);
});

const oneRoute = Object.fromEntries(Object.entries(site).filter(([file]) => !file.startsWith('src/pages/')));

test('the oldest Next.js builds', async (context) => {
  const app = createApp(context, {
    ...oneRoute,
    'next.config.js': site['next.config.js'].replace(/experimental: .*/, ''),
  });
  app.link('next', '../../oldest/node_modules/next');
  // It needs TypeScript's JavaScript API, which version 7 doesn't have.
  app.link('typescript', '../../node_modules/typescript-6');
  expect(await app.run('node node_modules/next/dist/bin/next build', offline)).toContain('Next.js 16.0.');
  expect(app.read('.next/server/app/index.html')).toContain(firstReport);
});

test('next build with no loader fails, and says what to add', async (context) => {
  const app = createApp(context, {
    ...oneRoute,
    'next.config.js': site['next.config.js'].replace(/rules: .*/, ''),
  });
  const { code, output } = await app.attempt('next build', offline);
  expect(code).not.toBe(0);
  expect(output).toMatch(/deep\/macro needs a plugin.*deep\/loader/);
});

/** A page misses the updates that come before it has subscribed, so a file is saved until one gets through. */
async function untilUpdatesArrive(app, page) {
  let saves = 0;
  const saveAndCount = () => {
    app.write({ 'src/app/client.tsx': site['src/app/client.tsx'].replace('<p ', `<p title="${++saves}" `) });
    return page.locator('#client[title]').count();
  };
  await expect.poll(saveAndCount, { interval: 2000 }).toBe(1);
  await expect.poll(() => page.getAttribute('#client', 'title')).toBe(`${saves}`);
}

test('next dev has the new routine after one save', async (context) => {
  const app = createApp(context, site);
  const server = app.start('next dev --hostname 127.0.0.1 --port 0', offline);
  const page = await openPage(context, await addressOf(server, expect));
  await expectBoth(page, firstReport);
  await untilUpdatesArrive(app, page);
  for (const change of typeChanges) {
    app.write(change.files);
    await expectBoth(page, change.report);
  }
});

// As in Next.js's template, the tsconfig takes in the root, beside the packages and the build's output.
const wideSite = { ...site, ...farFiles, 'tsconfig.json': { ...tsconfig, include: ['**/*.ts', '**/*.tsx'] } };
const atRoot = {
  files: {
    'more.d.ts': `import './src/types/user';\ndeclare module './src/types/user' { interface User { undeclared: number } }`,
  },
  report: farChanges[0].report,
};

test("next build's cache sees a change in a file that declares no part of the type", async (context) => {
  const app = createApp(context, wideSite);
  for (const change of [{ files: {}, report: firstReport }, atRoot, farChanges[3]]) {
    app.write(change.files);
    await app.run('next build', offline);
    expect(app.read('.next/server/app/index.html')).toContain(change.report);
  }
});

test('next dev sees such changes too', async (context) => {
  const app = createApp(context, wideSite);
  const server = app.start('next dev --hostname 127.0.0.1 --port 0', offline);
  const page = await openPage(context, await addressOf(server, expect));
  await expectBoth(page, firstReport);
  await untilUpdatesArrive(app, page);
  for (const change of [farChanges[0], farChanges[1], atRoot, ...farChanges.slice(3)]) {
    app.write(change.files);
    await expectBoth(page, change.report);
  }
});
