import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { asStrict, diff, stringifyPatch } from 'deep';
import { describe, expect, test } from 'vitest';
import { bin, createFolder } from './folder.js';

const replace = (path, value) => ({ op: 'replace', path, value });
const add = (path, value) => ({ op: 'add', path, value });
const remove = (path) => ({ op: 'remove', path });
const move = (from, path) => ({ op: 'move', from, path });
const isRoot = process.getuid?.() === 0;

/** The text of a file after `deep apply --write`. */
function written(name, text, patch, flags = '') {
  const { deep, read } = createFolder({ [name]: text, 'patch.json': patch });
  expect(deep(`apply ${name} patch.json -w ${flags}`)).toMatchObject({ status: 0, stderr: '' });
  return read(name);
}

function compared(files, flags = '') {
  return createFolder(files).deep(`diff ${Object.keys(files).join(' ')} ${flags}`);
}

describe('numbers', () => {
  test('are compared exactly, and printed as they are spelt', () => {
    const files = {
      'a.json': '{"id":9007199254740993,"x":0.1,"same":[1.0,1e2,-0,1e400],"n":1}',
      'b.json': '{"id":9007199254740992,"x":0.10000000000000000001,"same":[1,100,0,10e399],"n":[2.50,1.0,1]}',
    };
    expect(compared(files).stdout).toBe(
      'replace /id: 9007199254740993 -> 9007199254740992\n' +
        'replace /x: 0.1 -> 0.10000000000000000001\n' +
        'replace /n: 1 -> [2.50, 1.0, 1]\n',
    );
    expect(written('a.json', files['a.json'], compared(files, '--json').stdout)).toBe(
      '{"id":9007199254740992,"x":0.10000000000000000001,"same":[1.0,1e2,-0,1e400],"n":[2.50,1.0,1]}',
    );
  });

  test('serve as keys', () => {
    const row = (id, n) => `{"id":123456789012345678${id},"n":${n}}\n`;
    const files = { 'a.jsonl': row(1, 0) + row(2, 0), 'b.jsonl': row(2, 1) };
    expect(compared(files, '--key =id').stdout).toMatch(
      /^replace \/\d\/n \[id="?1234567890123456782"?\]: 0 -> 1$/m,
    );
  });

  test('are numbers to tests and conditions', () => {
    const condition = (op, path, value) =>
      `{"op":"add","path":"/held/-","value":"${op} ${value}","if":{"op":"${op}","path":"${path}","value":${value}}}`;
    const patch = `[{"op":"test","path":"/r","value":1},${[
      condition('more', '/id', '9007199254740992'),
      condition('more', '/id', '9007199254740993'),
      condition('less', '/id', '9007199254740993.5'),
      condition('less', '/r', '2'),
      condition('less', '/r', '-1e400'),
      '{"op":"copy","from":"/id","path":"/held/-","if":{"op":"type","path":"/id","value":"number"}}',
    ]}]`;
    expect(written('a.json', '{"id":9007199254740993,"r":1.0,"held":[]}', patch)).toContain(
      '"held":["more 9007199254740992","less 9007199254740993.5","less 2",9007199254740993]',
    );
  });

  test('meet the keys and old values of a stored patch', () => {
    const rows = (n) => [{ id: 1, n }];
    const patch = stringifyPatch(asStrict(diff(rows(2), rows(3), { keys: { '': 'id' } })));
    expect(written('a.json', '[{"id":7}, /* one */ {"id":1.0,"n":2.0}]', patch)).toBe(
      '[{"id":7}, /* one */ {"id":1.0,"n":3}]',
    );
  });
});

describe('a name that is there twice', () => {
  const text = '{"o": {"a": 1, "a": 2, "b": 1}, "n": 1}';

  test('stays while nothing touches it', () => {
    expect(written('a.json', text, [replace('/o/b', 2)])).toBe(text.replace('"b": 1', '"b": 2'));
    expect(written('a.yml', 'a: 1\na: 2\nb: 1\n', [replace('/b', 2)])).toBe('a: 1\na: 2\nb: 2\n');
    expect(compared({ 'a.json': text, 'b.json': text.replace('"n": 1', '"n": 2') }).stdout).toBe(
      'replace /n: 1 -> 2\n',
    );
    expect(compared({ 'a.json': text, 'b.json': text.replace('1', '5') }, '--ignore /o/a').status).toBe(0);
    expect(compared({ 'a.json': text, 'b.json': text.replace('1', '5') }).status).toBe(2);
  });

  test.for([
    replace('/o/a', 3),
    remove('/o/a'),
    add('/o/a/x', 1),
    { op: 'copy', from: '/o', path: '/p' },
    { op: 'test', path: '/o', value: { a: 2, b: 1 } },
    { ...replace('/n', 2), unless: { op: 'test', path: '/o/a', value: 2 } },
  ])('is an error for %j', (operation) => {
    const { deep } = createFolder({ 'a.json': text, 'patch.json': [operation] });
    const stderr = 'deep apply: a.json:1:16: "a" is in this object twice\n';
    expect(deep('apply a.json patch.json')).toEqual({ status: 2, stdout: '', stderr });
  });
});

describe('only what changes is rewritten', () => {
  test.for([
    ['[\n  0, // x\n  0, // y\n  1 // z\n]', [replace('/0', 1)], '[\n  1, // x\n  0, // y\n  1 // z\n]'],
    [
      '[\n  0, // x\n  // above\n  0, // y\n  0 // z\n]',
      [remove('/1')],
      '[\n  0, // x\n  // above\n  0 // z\n]',
    ],
    ['[\n  1,\n  // about\n  2 // two\n]', [move('/1', '/0')], '[\n  // about\n  2, // two\n  1\n]'],
    ['{"b": "\\u00e9\\/", "7": 1,}', [add('/c', [1, 2])], '{"b": "\\u00e9\\/", "7": 1, "c": [1, 2],}'],
    ['{ "a": /* why */ 1, "z": 0 }', [move('/a', '/b')], '{ "b": /* why */ 1, "z": 0 }'],
    [
      '{\n\t"a": 1.0, // one\n\t"b": 2\n}',
      [replace('', { b: 3, a: 1 })],
      '{\n\t"a": 1.0, // one\n\t"b": 3\n}',
    ],
    ['[\n  {"a": 1}\n]', [add('/-', { a: 2 })], '[\n  {"a": 1},\n  {"a": 2}\n]'],
    [
      '{\n  "a": [\n    1 // one\n  ],\n  "b": {}\n}',
      [move('/a', '/b/a')],
      '{\n  "b": {\n    "a": [\n      1 // one\n    ]\n  }\n}',
    ],
    [
      '{"a": 1}\r\n\r\n{"a": 2}\r\n',
      [add('/-', { a: [3] }), remove('/1/a')],
      '{"a": 1}\r\n\r\n{}\r\n{"a": [3]}\r\n',
    ],
  ])('in JSON: %j', ([text, patch, expected]) => {
    expect(written('a.json', text, patch)).toBe(expected);
  });

  test.for([
    ["a:   'x'  # why\nmode: 0o644\n", [replace('/a', 'y')], "a:   'y'  # why\nmode: 0o644\n"],
    [
      'a:\n- x # ex\nb: 1',
      [add('/a/-', 'no'), add('/c', [{ d: 1 }])],
      'a:\n- x # ex\n- "no"\nb: 1\nc:\n- d: 1',
    ],
    ['run: |\n  a\n  b\nz: 1\n', [replace('/run', 'a\nc\n')], 'run: |\n  a\n  c\nz: 1\n'],
    [
      'a: !Ref x # ref\n',
      [replace('/a/!Ref', 'z'), add('/b', { '!Sub': 's' })],
      'a: !Ref z # ref\nb: !Sub s\n',
    ],
    ['a: &x 1\nb: *x\n', [replace('/a', 2)], 'a: &x 2\nb: 1\n'],
    ['a: &x 1\nb: *x\n', [replace('/a', 2), replace('/b', 2)], 'a: &x 2\nb: *x\n'],
    [
      'a: &x {p: 1, q: 1}\nb:\n  <<: *x\n',
      [replace('/b/p', 2)],
      'a: &x {p: 1, q: 1}\nb:\n  <<: *x\n  p: 2\n',
    ],
    ['a: &x {p: 1, q: 1}\nb:\n  <<: *x\n', [remove('/b/p')], 'a: &x {p: 1, q: 1}\nb:\n  q: 1\n'],
    [
      'a: 1\n---\n# second\na: 2\n',
      [replace('/1/a', 3), add('/-', { a: 4 })],
      'a: 1\n---\n# second\na: 3\n---\na: 4\n',
    ],
    ['a: >\n    one two\n    three\n', [replace('/a', 'one 2 b three\n')], 'a: >\n    one 2 b\n    three\n'],
    ['a: |\n     x\nb:\n  c: 1', [replace('/a', 'x\ny\n')], 'a: |\n     x\n     y\nb:\n  c: 1'],
    ['# licence\n---\na: 1\n---\nb: 2\n---\nc: 3\n', [remove('/0')], '# licence\n---\nb: 2\n---\nc: 3\n'],
    ['# old Mac\ra: 1\r', [add('/b', 2)], '# old Mac\ra: 1\rb: 2\r'],
    ['# nothing yet\n', [add('', { a: 1 })], '# nothing yet\na: 1\n'],
    ['id: 1\n', '[{"op":"add","path":"/id","value":12345678901234567890}]', 'id: 12345678901234567890\n'],
  ])('in YAML: %j', ([text, patch, expected]) => {
    expect(written('a.yaml', text, patch)).toBe(expected);
  });

  test('in a file that nests 1,500 deep', () => {
    const text = (leaf) => '{"a":['.repeat(750) + leaf + ']}'.repeat(750);
    expect(written('a.json', text(1), [replace('/a/0'.repeat(750), 2)])).toBe(text(2));
  });

  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.for([
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => utf16(`\uFEFF${text}`),
    (text) => utf16(`\uFEFF${text}`).swap16(),
    utf16,
  ])('in encoding %#', (encode) => {
    const { deep, path } = createFolder({ 'a.json': encode('{"a":"é"}'), 'patch.json': [add('/b', '😀')] });
    deep('apply a.json patch.json -w');
    expect(fs.readFileSync(path('a.json'))).toEqual(encode('{"a":"é","b":"😀"}'));
  });
});

describe('formats', () => {
  test('YAML is the same data as JSON', () => {
    const yaml =
      'base: &b {n: 0x10}\n200: {<<: *b, on: no, at: 2026-01-02, id: 12345678901234567891, f: +.50}';
    const json =
      '{"base":{"n":16},"200":{"n":16,"on":"no","at":"2026-01-02","id":12345678901234567891,"f":0.5}}';
    expect(compared({ 'a.yml': yaml, 'b.json': json })).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(createFolder({ 'b.json': json }).deep('diff - b.json', { input: yaml }).status).toBe(0);
    expect(compared({ 'a.yml': 'a: !Ref x', 'b.yml': 'a: !Sub x' }).status).toBe(1);
  });

  test('one record or none is still a list', () => {
    expect(compared({ 'a.ndjson': '', 'b.ndjson': '[1]\n' }).stdout).toBe('add /0: [1]\n');
    expect(compared({ 'a.jsonl': '[\n  1\n]', 'b.jsonl': '1' }).status).toBe(0);
    expect(written('log', '{"a":1}\n', [add('/-', 2)], '--format jsonl')).toBe('{"a":1}\n2\n');
    expect(written('a.yml', 'a: 1\n', [add('/-', 2)], '--format yaml-stream')).toBe('a: 1\n---\n2\n');
  });

  test('YAML that would not fit in memory is refused', () => {
    const { deep } = createFolder({ 'a.yml': '- 1\n'.repeat(200_000) });
    const { status, stderr } = deep('diff a.yml a.yml', { env: { NODE_OPTIONS: '--max-old-space-size=64' } });
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining('set NODE_OPTIONS=--max-old-space-size=1500'),
    ]);
  });

  const bomb = Array.from({ length: 30 }, (_, n) => `- &a${n + 1} [*a${n}, *a${n}]`).join('\n');
  test.for([
    ['a: 1\n b: 2', 'a.yml:1:4: '],
    ['a: *x', 'a.yml:1:4: no anchor &x comes before'],
    ['a: &x [*x]', 'inside its own anchor'],
    [`- &a0 x\n${bomb}`, 'the aliases stand for too many values'],
    ['a:\u00A01\nb: 2\n', '1:1: Implicit keys need to be on a single line; the line has a no-break space'],
  ])('bad YAML %# is refused with its place', ([text, message]) => {
    expect(compared({ 'a.yml': text, 'b.yml': '' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

test('deep diff has a flag for each rule', () => {
  const row = (tenant, id, note) => ({ tenant, ref: { id }, note, meta: { at: note } });
  const files = {
    'a.json': { rows: [row('x', 1, 'a brown fox'), row('y', 1, 'dog')], tags: [1, 2] },
    'b.json': { rows: [row('y', 1, 'dog'), row('x', 1, 'a red fox')], tags: [2, 1] },
  };
  const flags = '--key /rows=tenant,/ref/id --ignore /**/at --text /**/note --unordered /tags';
  const lines = compared(files, flags).stdout.trim().split('\n').sort();
  expect(lines).toEqual([
    expect.stringMatching(/^move \/rows\//),
    expect.stringMatching(/^text .*=\["x",1\]\]: "a " \["brown" -> "red"\] " fox"$/),
  ]);
  expect(JSON.parse(compared(files, `${flags} --json`).stdout)).toContainEqual(
    replace(expect.any(String), 'a red fox'),
  );
});

describe('saving', () => {
  const files = { 'a.json': '{"n": 1.0}', 'patch.json': [replace('/n', 22222)] };

  test('writes nothing when nothing changed', () => {
    const { deep, path } = createFolder({ ...files, 'patch.json': [replace('/n', 5), replace('/n', 1)] });
    fs.utimesSync(path('a.json'), 1, 1);
    expect(deep('apply a.json patch.json -w')).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(deep('apply a.json patch.json -o a.json').status).toBe(0);
    expect(fs.statSync(path('a.json')).mtimeMs).toBe(1000);
  });

  test('keeps a hard link', () => {
    const { deep, path, read } = createFolder(files);
    fs.linkSync(path('a.json'), path('twin.json'));
    deep('apply a.json patch.json -w');
    expect(read('twin.json')).toBe('{"n": 22222}');
  });

  test.skipIf(!isRoot)('keeps the owner', () => {
    const { deep, path } = createFolder(files);
    fs.chownSync(path('a.json'), 1234, 5678);
    expect(deep('apply a.json patch.json -w').status).toBe(0);
    expect(fs.statSync(path('a.json'))).toMatchObject({ uid: 1234, gid: 5678 });
  });

  test('refuses a read-only file', () => {
    const { deep, path, read } = createFolder(files);
    fs.chmodSync(path('a.json'), 0o444);
    const stderr = "deep apply: can't write a.json: it is read-only\n";
    expect(deep('apply a.json patch.json -w')).toEqual({ status: 2, stdout: '', stderr });
    expect(read('a.json')).toBe(files['a.json']);
  });

  test.skipIf(process.platform === 'win32').for([false, true])(
    'loses nothing when a write fails; linked: %j',
    (isLinked) => {
      const { path, read } = createFolder({ ...files, 'patch.json': [add('/a', 'x'.repeat(9000))] });
      if (isLinked) fs.linkSync(path('a.json'), path('twin.json'));
      const names = fs.readdirSync(path('.'));
      const args = [
        '-c',
        'ulimit -f 2; exec "$@"',
        'sh',
        process.execPath,
        bin,
        'apply',
        'a.json',
        'patch.json',
        '-w',
      ];
      const { status, stderr } = spawnSync('sh', args, { cwd: path('.'), encoding: 'utf8' });
      expect([status, stderr]).toEqual([2, "deep apply: can't write a.json: file too large\n"]);
      expect([read('a.json'), fs.readdirSync(path('.'))]).toEqual([files['a.json'], names]);
    },
  );
});

test("a stranger's text can't steer the terminal", () => {
  const evil = '\u001b[2J\u009b\u202e\n%s';
  const { deep } = createFolder({
    'a.json': {},
    'log.json': [{ op: 'log', path: '', value: evil }],
    'missing.json': [remove(`/${evil}`)],
    'op.json': [{ op: evil }],
    'b.json': { [evil]: evil },
    'twice.json': `{${JSON.stringify(evil)}:1,${JSON.stringify(evil)}:2}`,
  });
  for (const line of [
    'apply a.json log.json',
    'apply a.json missing.json',
    'apply a.json op.json',
    'diff a.json twice.json',
  ])
    expect(deep(line).stderr).toMatch(/^[ -~]*\\u202e[ -~]*\n$/);
  for (const line of ['apply a.json missing.json --json', 'diff a.json b.json --json'])
    expect(deep(line).stdout).toMatch(/^[ -~\n]*\\u202e[ -~\n]*$/);
});

test('is a diff driver for git', () => {
  const { path, write } = createFolder({
    '.gitattributes': '*.json diff=deep\n*.yml diff=deep\n',
    'a.json': '{"n": 1, "at": 1}',
    'gone.yml': 'x: 1\n',
    'broken.json': '{}',
  });
  const command = `"${process.execPath}" "${bin}" diff --git --ignore /at --`;
  const settings = ['user.name=test', 'user.email=test@example.com', `diff.deep.command=${command}`];
  const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', FORCE_COLOR: undefined };
  const git = (...args) =>
    execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
      cwd: path('.'),
      env,
      encoding: 'utf8',
    });
  git('init', '-q');
  git('add', '.');
  git('commit', '-qm', 'first');
  write('a.json', '// now with a comment\n{"at": 2, "n": 2}');
  write('-new.json', '[true]');
  write('broken.json', '{');
  fs.rmSync(path('gone.yml'));
  git('add', '.');
  expect(git('diff', '--cached').split('\n')).toEqual([
    'deep diff a/-new.json b/-new.json',
    'add /0: true',
    'deep diff a/a.json b/a.json',
    'replace /n: 1 -> 2',
    'deep diff a/broken.json b/broken.json',
    'not compared: b/broken.json:1:2: the file ends where a property name is expected',
    'deep diff a/gone.yml b/gone.yml',
    'remove /x: 1',
    '',
  ]);
});
