import { readdirSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { describe, expect, test } from 'vitest';
import { createApp } from './support/app.js';
import { addressOf, openPage } from './support/browser.js';

// Each type has one ignored property, which the dynamic engine would report.
const type = (name, tag = '/** @deep ignore */') => `interface ${name} { a: number; ${tag} b: number }`;

const script = `import { diff, type Patch } from 'deep/macro';
import type { Imported } from './imported';
import type { Exported } from './Other.EXTENSION';
${type('Local')}

const [before, after] = [{ a: 1, b: 1, c: 1 }, { a: 2, b: 2, c: 2 }];
const paths = (patch: Patch<any>) => patch.ops.map(({ path }) => path).join('');
const local: Local = before;
const text = [
  diff(local, after),
  diff<
    FromOtherBlock
  >(
    before,
    after,
  ),
  diff<Imported>(before, after),
  diff<Exported>(before, after),
].map(paths).join(' ') + ' ' + same(before, { ...before, b: 3 });
console.debug('telltale');`;

const otherBlock = `import deep from 'deep/macro';
${type('FromOtherBlock')}
const same = deep.equal<FromOtherBlock>;`;

const frameworks = {
  Vue: {
    extension: 'vue',
    plugin: `import framework from '@vitejs/plugin-vue';`,
    main: `import { createApp } from 'vue';\nimport App from './App.vue';\ncreateApp(App).mount('main');`,
    server: `import { createSSRApp } from 'vue';\nimport { renderToString } from 'vue/server-renderer';
import App from './App.vue';\nrenderToString(createSSRApp(App)).then(console.log);`,
    app: `<!-- <script>not this</script> -->
<template>
  <template v-if="text"><output title="a > b, é 😀">{{ text }}</output></template>
</template>

<script setup lang="ts" generic="T extends Record<string, number>">
${script}
</script>

<script lang="ts">
${otherBlock}
</script>

<style>output { color: red }</style>`,
    other: (tag) =>
      `<script setup lang="ts">\nexport ${type('Exported', tag)}\n</script>\n<template><p /></template>`,
    markup: ['{{ text }}', '{{ diff(before, after) }}'],
  },
  Svelte: {
    extension: 'svelte',
    plugin: `import { svelte as framework } from '@sveltejs/vite-plugin-svelte';`,
    main: `import { mount } from 'svelte';\nimport App from './App.svelte';\nmount(App, { target: document.querySelector('main')! });`,
    server: `import { render } from 'svelte/server';\nimport App from './App.svelte';\nconsole.log(render(App).body);`,
    app: `<!-- <script>not this</script> -->
{#if 1 <Infinity}<p>It's first.</p>{/if}
<svelte:head><script>const text = 1;</script></svelte:head>

<script module lang="ts">
${otherBlock}
</script>

<script lang="ts" generics="T extends Record<string, number>">
${script}
</script>

<output title="a > b, é 😀">{text}</output>

<style>output { color: red }</style>`,
    other: (tag) => `<script module lang="ts">\nexport ${type('Exported', tag)}\n</script>\n<p></p>`,
    markup: ['{text}', '{diff(before, after)}'],
  },
};

const FIRST = '/a /a /a /a true';
const lineOf = (text, part) => text.slice(0, text.indexOf(part)).split('\n').length;

function filesOf({ extension, plugin, main, server, app, other }) {
  return {
    'vite.config.js': `import deep from 'deep/vite';\n${plugin}
export default { cacheDir: '.vite', plugins: [framework(), deep()], build: { sourcemap: true, minify: false } };`,
    'index.html': '<!doctype html><main></main><script type="module" src="/src/main.ts"></script>',
    'src/main.ts': main,
    'src/server.ts': server,
    'src/imported.ts': `export ${type('Imported')}`,
    [`src/App.${extension}`]: app.replace('EXTENSION', extension),
    [`src/Other.${extension}`]: other(),
  };
}

async function serve(context, app) {
  return openPage(context, await addressOf(app.start('vite --host 127.0.0.1 --port 0'), expect));
}

async function expectText(page, text) {
  await expect.poll(() => page.textContent('output', { timeout: 2000 }).catch(String)).toBe(text);
}

/** The place in the source of the line that has `telltale`. */
function placeOfTelltale(code, map) {
  const line = lineOf(code, 'telltale') - 1;
  const column = code.split('\n')[line].indexOf('console');
  const { originalSource, originalLine } = new SourceMap(map).findEntry(line, column);
  return `${/App\.\w+/.exec(originalSource)}:${originalLine + 1}`;
}

describe.for(Object.entries(frameworks))('%s', ([, framework]) => {
  const component = `src/App.${framework.extension}`;
  const files = filesOf(framework);
  const place = (part) => `App.${framework.extension}:${lineOf(files[component], part)}`;

  test('builds, with types from either block, a module or a component, and a right source map', async (context) => {
    const app = createApp(context, files);
    await app.run('vite build --ssr src/server.ts');
    expect(await app.run('node dist/server.js')).toContain(FIRST);

    await app.run('vite build');
    const bundle = `dist/assets/${readdirSync(app.path('dist/assets')).find((name) => name.endsWith('.js'))}`;
    expect(placeOfTelltale(app.read(bundle), JSON.parse(app.read(`${bundle}.map`)))).toBe(place('telltale'));
  });

  test('takes components with a byte-order mark and CRLF', async (context) => {
    const saved = [component, `src/Other.${framework.extension}`].map((file) => [
      file,
      `\uFEFF${files[file].replaceAll('\n', '\r\n')}`,
    ]);
    const app = createApp(context, { ...files, ...Object.fromEntries(saved) });
    await app.run('vite build --ssr src/server.ts');
    expect(await app.run('node dist/server.js')).toContain(FIRST);
  });

  test('the dev server has the new routine after each save, without a reload', async (context) => {
    const app = createApp(context, files);
    const page = await serve(context, app);
    await expectText(page, FIRST);
    const served = await (await fetch(new URL(component, page.url()))).text();
    const map = JSON.parse(Buffer.from(served.split('base64,').at(-1), 'base64'));
    expect(placeOfTelltale(served, map)).toBe(place('telltale'));

    await page.evaluate('window.survivor = true');
    app.write({ 'src/imported.ts': `export ${type('Imported', '')}` });
    await expectText(page, '/a /a /a/b /a true');
    app.write({ [`src/Other.${framework.extension}`]: framework.other('') });
    await expectText(page, '/a /a /a/b /a/b true');
    app.write({ [component]: files[component].replace(type('Local'), type('Local', '')) });
    await expectText(page, '/a/b /a /a/b /a/b true');
    app.write({
      'src/more.ts': `export {};\ndeclare module './imported' { interface Imported { c: number } }`,
    });
    await expectText(page, '/a/b /a /a/b/c /a/b true');
    app.write({ [component]: app.read(component).replace('</output>', '!</output>') });
    await expectText(page, '/a/b /a /a/b/c /a/b true!');
    expect(await page.evaluate('window.survivor')).toBe(true);
  });

  test.for([
    ['a type that does not resolve', 'diff<Imported>', 'diff<Missing>', 'UNRESOLVED_TYPE'],
    ['a misspelt tag', type('Local'), type('Local', '/** @deep ignor */'), 'UNKNOWN_TAG'],
    ['a call in the markup', ...framework.markup, 'MACRO_AS_VALUE'],
  ])('%s is an error at its line', async ([, right, wrong, code], context) => {
    const app = createApp(context, { ...files, [component]: files[component].replace(right, wrong) });
    const { output } = await app.attempt('vite build');
    expect(output).toMatch(new RegExp(`${place(right)}:\\d+: \\[deep ${code}\\]`));
  });
});

test('Vitest mounts a Vue component whose types are inferred from its props', async (context) => {
  const app = createApp(context, {
    ...filesOf(frameworks.Vue),
    'src/App.vue': `<script setup lang="ts">
import { diff, field } from 'deep/macro';
import { computed, ref } from 'vue';
import type { Imported } from './imported';
const { saved } = defineProps<{ saved: Imported }>();
const draft = ref<Imported>({ a: 2, b: 2 });
const paths = computed(() => diff(saved, draft.value).ops.map(({ path }) => path));
const first = field((it: Imported) => it.a);
</script>
<template><p v-for="field in paths">{{ field.concat(first) }}</p></template>`,
    'src/app.test.ts': `import { test } from 'vitest';
import { createSSRApp } from 'vue';
import { renderToString } from 'vue/server-renderer';
import App from './App.vue';
test('renders', async () => console.log(await renderToString(createSSRApp(App, { saved: { a: 1, b: 1 } }))));`,
  });
  expect(await app.run('vitest run --reporter default')).toContain('<!--[--><p>/a/a</p><!--]-->');
});

test('runes in a .svelte.ts module and in a component of the same name have their types inferred', async (context) => {
  const app = createApp(context, {
    ...filesOf(frameworks.Svelte),
    'src/App.svelte.ts': `import { clone, diff } from 'deep/macro';
export ${type('Row')}
export const row = $state<Row>({ a: 1, b: 1 });
const first = clone(row);
export const changes = () => diff(first, row).ops.map(({ path }) => path).join('');`,
    'src/App.svelte': `<script lang="ts">
import { equal } from 'deep/macro';
import { changes, row } from './App.svelte.js';
let copy = $state({ ...row });
const isSame = $derived(equal(row, copy));
</script>
<button onclick={() => row.b++}>b</button><button onclick={() => row.a++}>a</button>
<output>{row.b} {isSame} {changes()}</output>`,
  });
  const page = await serve(context, app);
  await expectText(page, '1 true ');
  await page.click('text=b');
  await expectText(page, '2 true ');
  await page.click('button >> nth=1');
  await expectText(page, '2 false /a');
});

test("the value of a Svelte store has the store's type", async (context) => {
  const app = createApp(context, {
    ...filesOf(frameworks.Svelte),
    'src/stores.ts': `import { writable } from 'svelte/store';
${type('Row')}
export const row = writable<Row>({ a: 1, b: 1 });`,
    'src/App.svelte': `<script lang="ts">
import { clone } from 'deep/macro';
import { row } from './stores';
const names = [clone($row), clone({ inner: $row }).inner].map(Object.keys).join(' ');
</script>
<output>{names}</output>`,
  });
  await app.run('vite build --ssr src/server.ts');
  expect(await app.run('node dist/server.js')).toContain('<output>a a</output>');
});
