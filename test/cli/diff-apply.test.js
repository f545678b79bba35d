import { chmodSync, lstatSync, statSync, symlinkSync } from 'node:fs';
import { stringifyPatch } from 'deep';
import { describe, expect, test } from 'vitest';
import { createFolder } from './folder.js';

const before = { name: 'Åsa', tags: ['a'], old: true };
const after = { name: 'Bo 😀', tags: ['a', 'b'] };
const pair = { 'a.json': before, 'b.json': after };
const rename = [{ op: 'replace', path: '/name', value: 'Bo' }];

describe('deep diff', () => {
  test('prints nothing and exits with 0 for the same data', () => {
    const { deep } = createFolder({ 'a.json': '{"x":1.0,"y":2}', 'b.json': '{ "y": 2, "x": 1 }' });
    expect(deep('diff a.json b.json')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test('prints a summary and exits with 1, in colour only where that is wanted', () => {
    const { deep } = createFolder(pair);
    const { status, stdout } = deep('diff a.json b.json');
    expect(status).toBe(1);
    expect(stdout.trim().split('\n').sort()).toEqual([
      'add /tags/1: "b"',
      'remove /old: true',
      'replace /name: "Åsa" -> "Bo 😀"',
    ]);
    expect(deep('diff a.json b.json', { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[32madd /tags/1');
  });

  test('--json pipes into deep apply', () => {
    const { deep } = createFolder(pair);
    const applied = deep('apply a.json -', { input: deep('diff a.json b.json --json').stdout });
    expect(applied.status).toBe(0);
    expect(JSON.parse(applied.stdout)).toEqual(after);
  });

  test('takes rules', () => {
    const { deep } = createFolder({
      'a.json': {
        at: 1,
        items: [
          { sku: 'x', n: 1 },
          { sku: 'y', n: 1 },
        ],
      },
      'b.json': { at: 2, items: [{ sku: 'y', n: 2 }] },
    });
    const { stdout } = deep('diff a.json b.json --key /items=sku --ignore /at');
    expect(stdout).toMatch(/replace \/items\/\d\/n \[sku="y"\]: 1 -> 2/);
    expect(stdout).not.toContain('/at');
  });

  test('reads a byte-order mark, UTF-16 and CRLF', () => {
    const text = `\uFEFF${JSON.stringify(after, null, 2).replaceAll('\n', '\r\n')}`;
    const { deep } = createFolder({ 'a.json': text, 'b.json': Buffer.from(text, 'utf16le') });
    expect(deep('diff a.json b.json')).toEqual({ status: 0, stdout: '', stderr: '' });
  });

  test.for([
    ['{"a":1,"b":{"a":1},"a":2}', 'a.json:1:20: "a" is in this object twice'],
    ['{"a":1,,}', 'a.json:1:8: a property name is expected'],
    ['{\r\n "a": [1 2]}', 'a.json:2:10: a comma or ] is expected'],
    ['{"a": [1,', 'a.json:1:10: the file ends where a value is expected'],
    ["{'a': 1}", `a.json:1:2: unexpected "'a'"; JSON puts names and strings in double quotes`],
    ['{"a": "C:\\dir"}', 'a.json:1:7: a backslash in a string must be written twice'],
    ['{} /* open', 'a.json:1:4: a comment is not closed'],
    ['{} {}', 'a.json:1:4: more follows the value'],
    ['['.repeat(5000), 'a.json:1:2049: nested too deeply'],
    ['', 'a.json: the file is empty'],
    [Buffer.from('"Åsa"', 'latin1'), 'a.json: the text is not valid utf-8'],
  ])('refuses %j', ([text, message]) => {
    const { deep } = createFolder({ 'a.json': text, 'b.json': {} });
    expect(deep('diff a.json b.json')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('deep apply', () => {
  test('--write keeps the layout, the permissions and a link', () => {
    const { deep, read, path } = createFolder({
      'real.json': '{\r\n\t"name": "Ann"\r\n}\r\n',
      'patch.json': rename,
    });
    chmodSync(path('real.json'), 0o600);
    symlinkSync('real.json', path('doc.json'));
    expect(deep('apply doc.json patch.json --write')).toEqual({
      status: 0,
      stdout: 'replace /name: "Ann" -> "Bo"\n',
      stderr: '',
    });
    expect(read('real.json')).toBe('{\r\n\t"name": "Bo"\r\n}\r\n');
    expect(statSync(path('real.json')).mode & 0o777).toBe(0o600);
    expect(lstatSync(path('doc.json')).isSymbolicLink()).toBe(true);
  });

  test('takes a stored patch, and keeps its log out of the document', () => {
    const patch = stringifyPatch({ ops: [...rename, { op: 'log', path: '', value: 'renamed' }] });
    const { deep } = createFolder({ 'doc.json': { name: 'Ann' }, 'patch.json': patch });
    expect(deep('apply doc.json patch.json')).toEqual({
      status: 0,
      stdout: '{"name":"Bo"}\n',
      stderr: 'renamed\n',
    });
  });

  test("exits with 1 and changes nothing where the patch doesn't apply", () => {
    const { deep, read } = createFolder({
      'doc.json': before,
      'patch.json': [...rename, { op: 'remove', path: '/nope' }],
    });
    expect(deep('apply doc.json patch.json -w')).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('/nope'),
    });
    expect(JSON.parse(deep('apply doc.json patch.json -w --json').stdout).errors).toMatchObject([
      { path: '/nope' },
    ]);
    expect(JSON.parse(read('doc.json'))).toEqual(before);
  });

  test.for([
    [
      '{}',
      '[{"op":"add","path":"/a","value":1,"op":"remove"}]',
      'patch.json:1:36: "op" is in this object twice',
    ],
    ['{}', [{ op: 'insert', path: '/a' }], 'patch.json: '],
    [
      '{}',
      stringifyPatch({ ops: [{ op: 'add', path: '/a', value: new Set([1]) }] }),
      "JSON can't hold the result",
    ],
  ])('leaves %s as it is, and exits with 2, for %j', ([document, patch, message]) => {
    const { deep, read } = createFolder({ 'doc.json': document, 'patch.json': patch });
    expect(deep('apply doc.json patch.json -w')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(read('doc.json')).toBe(document);
  });
});
