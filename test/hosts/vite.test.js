import { expect, test } from 'vitest';
import { createApp, files, firstReport, typeChanges, withBrokenType } from './support/app.js';
import { addressOf, openPage } from './support/browser.js';
import { farChanges, farFiles } from './support/far-changes.js';
import { vites } from './support/versions.js';

const DEV_SERVER = 'vite --host 127.0.0.1 --port 0';

const config = (more = '') => `import deep from 'deep/vite';
export default { cacheDir: '.vite', plugins: [deep()], ${more} };`;

/** Laid out as Vite's template is, with a solution file. */
const site = {
  'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
  'tsconfig.app.json': files['tsconfig.json'],
  'vite.config.js': config(),
  'index.html': '<!doctype html><output></output><script type="module" src="/src/main.ts"></script>',
  'src/main.ts': `import { report } from './report';
document.querySelector('output')!.textContent = report();`,
};

async function expectText(page, text) {
  // Reading fails while the page reloads.
  await expect.poll(() => page.textContent('output').catch(String)).toBe(text);
}

async function serve(context, app, command = DEV_SERVER) {
  return openPage(context, await addressOf(app.start(command), expect));
}

test('the dev server has the new routine after one save, and recovers from an error', async (context) => {
  const app = createApp(context, site);
  const page = await serve(context, app);
  await expectText(page, firstReport);

  app.write(withBrokenType);
  expect(await page.locator('vite-error-overlay .message-body').textContent()).toMatch(/report\.ts:8:/);
  for (const change of typeChanges) {
    app.write(change.files);
    await expectText(page, change.report);
  }
  expect(await page.locator('vite-error-overlay').count()).toBe(0);
});

test('a module that accepts updates gets the new routine without a reload', async (context) => {
  const app = createApp(context, {
    ...site,
    'src/main.ts': `${site['src/main.ts']}\nimport.meta.hot.accept();`,
  });
  const page = await serve(context, app);
  await expectText(page, firstReport);
  await page.evaluate('window.survivor = true');
  for (const change of typeChanges) {
    app.write(change.files);
    await expectText(page, change.report);
  }
  expect(await page.evaluate('window.survivor')).toBe(true);
});

test.for(Object.entries(vites))(
  "%s's dev server updates a module just when its routines change",
  async ([, vite], context) => {
    const app = createApp(context, {
      ...site,
      ...farFiles,
      'src/main.ts': `${site['src/main.ts']}\nwindow.runs = (window.runs ?? 0) + 1;\nimport.meta.hot.accept();`,
    });
    const page = await serve(context, app, DEV_SERVER.replace('vite', vite));
    await expectText(page, firstReport);
    for (const [index, change] of farChanges.entries()) {
      app.write({
        'src/types/user.ts': `// Remark ${index}\n${files['src/types/user.ts']}`,
        [`src/new${index}.ts`]: '',
      });
      await page.waitForTimeout(300);
      app.write(change.files);
      await expectText(page, change.report);
    }
    expect(await page.evaluate('window.runs')).toBe(1 + farChanges.length);
  },
);

test("the dev server sees a type outside Vite's root", async (context) => {
  const app = createApp(context, { ...site, 'src/index.html': site['index.html'].replace('/src/', '/') });
  app.write(typeChanges[0].files);
  const page = await serve(context, app, `${DEV_SERVER} --config vite.config.js src`);
  await expectText(page, typeChanges[0].report);
  app.write(typeChanges[1].files);
  await expectText(page, typeChanges[1].report);
});

test('with the Babel plugin inside Vite, adding deep/vite keeps the dev server fresh', async (context) => {
  const app = createApp(context, {
    ...site,
    'vite.config.js': `import deep from 'deep/vite';
import babel from 'vite-plugin-babel';
const babelConfig = { presets: ['@babel/preset-typescript'], plugins: ['deep/babel'] };
export default { cacheDir: '.vite', plugins: [babel({ include: /\\.ts$/, babelConfig }), deep()] };`,
  });
  const page = await serve(context, app);
  await expectText(page, firstReport);
  app.write(typeChanges[0].files);
  await expectText(page, typeChanges[0].report);
});

test('a built site runs the macro in a worker', async (context) => {
  const app = createApp(context, {
    ...site,
    'src/worker.ts': `import { report } from './report';\npostMessage(report());`,
    'src/main.ts': `const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
worker.onmessage = ({ data }) => (document.querySelector('output')!.textContent = data);`,
  });
  await app.run('vite build');
  await expectText(await serve(context, app, 'vite preview --host 127.0.0.1 --port 0'), firstReport);
});

test('server-side rendering in development has the new routine after one save', async (context) => {
  const app = createApp(context, {
    'vite.config.js': config(),
    'server.js': `import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'vite';

const vite = await createServer({ appType: 'custom', server: { middlewareMode: true, ws: false } });
const server = createHttpServer(async (_, response) => response.end((await vite.ssrLoadModule('/src/report.ts')).report()));
server.listen(0, '127.0.0.1', () => console.log(\`http://127.0.0.1:\${server.address().port}\`));`,
  });
  const address = await addressOf(app.start('node server.js'), expect);
  const render = async () => (await fetch(address)).text();
  expect(await render()).toBe(firstReport);
  for (const change of typeChanges) {
    app.write(change.files);
    await expect.poll(render).toBe(change.report);
  }
});

const reportTest = {
  'src/report.test.ts': `import { expect, test } from 'vitest';
import { report } from './report';
test('reports', () => {
  console.log(report());
  expect(report()).toContain('/name is Bo');
});`,
};

test("Vitest runs the macro, and its disk cache doesn't keep an old routine", async (context) => {
  const app = createApp(context, {
    ...reportTest,
    'vite.config.js': config(`test: { experimental: { fsModuleCache: true, fsModuleCachePath: '.cache' } }`),
  });
  expect(await app.run('vitest run --reporter default')).toContain(firstReport);
  app.write(typeChanges[0].files);
  expect(await app.run('vitest run --reporter default')).toContain(typeChanges[0].report);
});

test.for([
  ['one project', config()],
  [
    'a workspace',
    `import deep from 'deep/vite';\nexport default { test: { projects: [{ plugins: [deep()] }] } };`,
  ],
])('Vitest in watch mode runs a test again when a type changes: %s', async ([, text], context) => {
  const app = createApp(context, { ...reportTest, ...farFiles, 'vite.config.js': text });
  const vitest = app.start('vitest --watch --reporter default');
  for (const change of [farChanges[0], farChanges[1], typeChanges[0]]) {
    await expect.poll(() => vitest.output).toContain('Waiting for file changes');
    vitest.output = '';
    app.write(change.files);
    await expect.poll(() => vitest.output).toContain(change.report);
  }
});
