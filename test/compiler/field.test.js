import { describe, expect, test } from 'vitest';
import { compile, expand, project } from '../support/compile.js';

const IMPORT = "import { field } from 'deep/macro';\n";

describe('field', () => {
  test.each([
    ['(u: any) => u.address.city', '/address/city'],
    ['(u: any) => u?.address!.city', '/address/city'],
    ["(u: any) => u['odd key']['a/b~c']", '/odd key/a~1b~0c'],
    ['(u: any) => u.items[0x10]?.[`name`]', '/items/16/name'],
    ['(u: any) => { return u.name; }', '/name'],
    ['function (u: any) { return (u.pet as any).name; }', '/pet/name'],
    ['(u: any) => u', ''],
    ["(u: any) => u['']", '/'],
    ['(u: any) => u.__proto__["\\"\\\\"]', '/__proto__/"\\'],
  ])('%s becomes a literal', (selector, path) => {
    const { code } = expand(`${IMPORT}export const path = field(${selector});`);
    expect(code).toBe(`export const path = ${JSON.stringify(path)};`);
  });

  test('a variable index or key is escaped at run time', () => {
    const { pathOf } = compile(`${IMPORT}
      export const pathOf = (i: number, k: { u: string }) => field((u: any) => u['\`\${x}\\\\'][i + 1].tags[k.u]);`);
    expect(pathOf(1, { u: 'a/~b' })).toBe('/`${x}\\/2/tags/a~1~0b');
  });

  test('a field inside a key is compiled too', () => {
    const { path } = compile(
      `${IMPORT}export const path = field((u: any) => u.seen[field((v: any) => v.a)]);`,
    );
    expect(path).toBe('/seen/~1a');
  });

  test('works in plain JavaScript with JSX', () => {
    const files = { 'view.jsx': `${IMPORT}export const view = <input name={field((u) => u.name)} />;` };
    const { code } = project(files).transform('view.jsx', { babel: { parserOpts: { plugins: ['jsx'] } } });
    expect(code).toBe('export const view = <input name={"/name"} />;');
  });

  test.each([
    'field((u: any) => u.a + 1)',
    'field((u: any) => u.name.trim())',
    'field((u: any) => u.items[u.selected])',
    'field((u: any) => other.name)',
    'field((u: any) => { const a = u.a; return a; })',
    'field(({ a }: any) => a)',
    'field(async (u: any) => u.a)',
    'field(function (this: any, u: any) { return u[this.k]; })',
    'field(function (u: any) { return u[arguments.length]; })',
    'field(select)',
    'field()',
    'selectors.map(field)',
  ])('%s is a build error', (call) => {
    expect(() => expand(`${IMPORT}${call};`)).toThrow(/main\.ts:2:\d+: \[deep INVALID_SELECTOR\]/);
  });
});
