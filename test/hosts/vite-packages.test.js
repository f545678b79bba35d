// Vite's optimiser pre-bundles a package with none of the config's plugins.
import { expect, test } from 'vitest';
import { createApp } from './support/app.js';
import { addressOf, openPage } from './support/browser.js';
import { vites } from './support/versions.js';

const account = (tag) => `export interface Account {\n  name: string;\n  ${tag}\n  password: string;\n}\n`;

const site = {
  'vite.config.js': `import deep from 'deep/vite';\nexport default { cacheDir: '.vite', plugins: [deep()] };`,
  'index.html': '<!doctype html><output></output><script type="module" src="/src/main.ts"></script>',
  'src/main.ts': `import { changes } from 'accounts';\ndocument.querySelector('output')!.textContent = changes();`,
  'node_modules/accounts/package.json': {
    name: 'accounts',
    version: '1.0.0',
    type: 'module',
    exports: './index.ts',
  },
  'node_modules/accounts/account.ts': account('/** @deep ignore */'),
  'node_modules/accounts/index.ts': `import { diff } from 'deep/macro';
import type { Account } from './account';
export const changes = () =>
  diff<Account>({ name: 'Ann', password: 'a' }, { name: 'Bo', password: 'b' }).ops.map(({ path }) => path).join();`,
};

test.for(Object.entries(vites))(
  '%s keeps the tags of a package that it pre-bundles, and keeps them fresh',
  async ([, vite], context) => {
    const app = createApp(context, site);
    const start = () => addressOf(app.start(`exec ${vite} --host 127.0.0.1 --port 0`), expect);
    const page = await openPage(context, await start());
    const text = () => page.textContent('output').catch(String);
    await expect.poll(text).toBe('/name');
    expect(app.read('.vite/deps/accounts.js')).toContain('changes');

    // A page reloads when a server returns to its port, which would abort the visit below.
    await page.goto('about:blank');
    await app.stop();
    app.write({ 'node_modules/accounts/account.ts': account('') });
    await page.goto(await start());
    await expect.poll(text).toBe('/name,/password');

    app.write({ 'node_modules/accounts/account.ts': site['node_modules/accounts/account.ts'] });
    await expect.poll(text).toBe('/name');
  },
);
