import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { runInNewContext } from 'node:vm';
import { decode, encode } from 'cborg';
import { Decimal } from 'decimal.js';
import { diff, fromJSONPatch, fromMergePatch, parsePatch, patched, stringifyPatch } from 'deep';
import { decodePatch, encodePatch } from 'deep/binary';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorOf, nested, patchOf } from './helpers.js';
import { cyclicPatch, samplePatch, secondPatch, values } from './samples.js';

const adding = (value) => patchOf({ op: 'add', path: '/a', value });
const frozen = (name) => readFileSync(new URL(`../../fixtures/formats/${name}`, import.meta.url));

describe.each([
  ['json', stringifyPatch, parsePatch],
  ['cbor', encodePatch, decodePatch],
])('a patch as %s', (extension, write, read) => {
  const roundTrip = (value) => read(write(adding(value))).ops[0].value;

  it.each(Object.entries(values))('keeps %s', (name, value) => {
    const result = roundTrip(value);
    // Node holds no two invalid dates equal.
    if (name === 'invalidDate') expect(result.getTime()).toBeNaN();
    else expect(isDeepStrictEqual(result, value)).toBe(true);
  });

  it('keeps any value', () => {
    const kinds = {
      withBigInt: true,
      withMap: true,
      withSet: true,
      withTypedArray: true,
      withNullPrototype: true,
    };
    const anything = fc.anything({
      ...kinds,
      withSparseArray: true,
      withBoxedValues: true,
      stringUnit: 'binary',
    });
    fc.assert(
      fc.property(anything, (value) => isDeepStrictEqual(roundTrip(value), value)),
      { seed: 4, numRuns: 300 },
    );
  });

  it("keeps the order of properties, private state and another realm's values", () => {
    expect(Object.keys(roundTrip({ long: 1, b: 2, a: 3 }))).toEqual(['long', 'b', 'a']);
    expect(roundTrip(values.registered)[0].cents).toBe(5n);
    expect(roundTrip(runInNewContext('[new Map([[1, { at: new Date(0) }]])]'))).toEqual([
      new Map([[1, { at: new Date(0) }]]),
    ]);
  });

  it('carries a diff of Maps and Sets', () => {
    const before = {
      map: new Map([
        [{ x: 1 }, 1],
        [2n, 2],
      ]),
      set: new Set([new Date(0)]),
    };
    const after = {
      map: new Map([
        [{ x: 1 }, 5],
        [NaN, 3],
      ]),
      set: new Set([new Date(1)]),
    };
    expect(patched(before, read(write(diff(before, after))))).toEqual(after);
  });

  it('reads cycles only when allowed', () => {
    expect(errorOf(() => read(write(cyclicPatch))).message).toContain('allowCycles');
    const ring = read(frozen(`patch-v1-cyclic.${extension}`), { allowCycles: true }).ops[0].value;
    expect(ring[1][0]).toBe(ring);
    expect(ring[2].get(ring)).toBe(ring[1]);
  });

  it('still reads and writes version 1', () => {
    expect(read(frozen(`patch-v1.${extension}`))).toStrictEqual(samplePatch);
    expect(Buffer.from(write(samplePatch))).toEqual(frozen(`patch-v1.${extension}`));
    expect(Buffer.from(write(cyclicPatch))).toEqual(frozen(`patch-v1-cyclic.${extension}`));
  });

  it('still reads and writes version 2', () => {
    const patch = read(frozen(`patch-v2.${extension}`));
    expect(patch.ops.slice(0, 3)).toStrictEqual(secondPatch.ops.slice(0, 3));
    const { price, headers, half } = patched({ price: new Decimal(0) }, { ops: patch.ops.slice(3) });
    expect([price, headers.get('accept'), half.source]).toEqual([
      secondPatch.ops[3].value,
      'text/html',
      'a\ud800',
    ]);
    expect(Buffer.from(write(secondPatch))).toEqual(frozen(`patch-v2.${extension}`));
  });

  it('has version 2 only where it needs that', () => {
    const versionOf = (operation) =>
      (extension === 'json' ? JSON.parse : decode)(write(patchOf(operation))).version;
    expect(secondPatch.ops.map(versionOf)).toEqual([2, 2, 2, 2, 2, extension === 'json' ? 1 : 2]);
  });

  it('names the class, the path and the call for an instance that it refuses', () => {
    const { message } = errorOf(() => write(adding(new (class Point {})())));
    expect(message).toMatch(/path "\/a", holds a Point: .* register\(Point, \{ name: 'Point', encode/);
  });

  it.each([
    [() => {}],
    [Symbol()],
    [new WeakMap()],
    [new (class Point {})()],
    [Object.create({ method() {} })],
    [new (class Stack extends Array {})()],
    [{ [Symbol()]: 1 }],
  ])('refuses to lose %o, and says where it is', (value) => {
    const error = errorOf(() => write(adding({ deep: [value] })));
    expect(error).toMatchObject({
      code: 'UNSUPPORTED_VALUE',
      message: expect.stringContaining('/ops/0/value/deep/0'),
    });
  });

  it('holds 1,000 levels of any container, and refuses a great many', () => {
    for (const wrap of [(a) => ({ a }), (a) => [a], (a) => new Map([[1, a]])]) {
      const written = write(adding(nested(1000, wrap)));
      expect(Buffer.from(write(read(written))).equals(Buffer.from(written))).toBe(true);
      expect(errorOf(() => write(adding(nested(100_000, wrap)))).code).toBe('LIMIT_EXCEEDED');
    }
  });
});

it('writes the same structure in both forms, with bytes as bytes in CBOR', () => {
  const patch = adding([new Date(0), Uint8Array.of(1, 2)]);
  const stored = (bytes) => ({
    version: 1,
    patch: adding([{ $Date: '1970-01-01T00:00:00.000Z' }, { $Uint8Array: bytes }]),
  });
  expect(JSON.parse(stringifyPatch(patch))).toEqual(stored('AQI='));
  expect(decode(encodePatch(patch))).toEqual(stored(Uint8Array.of(1, 2)));
});

it('writes CBOR that shares its buffer with nothing', () => {
  for (const length of [0, 200, 5000]) {
    const bytes = encodePatch(adding('x'.repeat(length)));
    expect(bytes.buffer.byteLength).toBe(bytes.length);
  }
});

it('reads the self-describe tag, and strings in chunks', () => {
  const hex = (data) => Buffer.from(encode(data)).toString('hex');
  const plain = hex({ version: 1, patch: adding(['TEXT', { $Uint8Array: 'BYTES' }]) });
  const read = (text, bytes = '5f4101420203ff') =>
    decodePatch(Buffer.from(`d9d9f7${plain.replace(hex('TEXT'), text).replace(hex('BYTES'), bytes)}`, 'hex'));
  expect(read(`7f${hex('é')}${hex('')}${hex('b')}ff`)).toEqual(adding(['éb', Uint8Array.of(1, 2, 3)]));
  expect(read('7fff', '5fff')).toEqual(adding(['', Uint8Array.of()]));
  for (const wrong of ['7f4101ff', '7f7fffff', '7f61c361a9ff', '7f'])
    expect(errorOf(() => read(wrong)).code).toBe('INVALID_ENCODING');
});

it('reads what JSON.stringify wrote, in which no tag has a meaning', () => {
  const patch = adding({ $Date: 'x' });
  expect(parsePatch(JSON.stringify(patch))).toEqual(patch);
});

describe('files as people save them', () => {
  const patch = adding('é😀');
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const forms = {
    'text with a mark': (text) => `\ufeff${text}`,
    CRLF: (text) => `${text.replaceAll('\n', '\r\n')}\r\n`,
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16LE': utf16,
    'UTF-16LE with a mark': (text) => utf16(`\ufeff${text}`),
    'UTF-16BE': (text) => utf16(text).swap16(),
    'UTF-16BE with a mark': (text) => utf16(`\ufeff${text}`).swap16(),
    'an ArrayBuffer': (text) => new TextEncoder().encode(text).buffer,
  };

  it.each(Object.entries(forms))('reads %s', (_, save) => {
    const saved = (data) => save(JSON.stringify(data, null, 2));
    expect(parsePatch(saved(JSON.parse(stringifyPatch(patch))))).toEqual(patch);
    expect(fromJSONPatch(saved(patch.ops))).toEqual(patch);
    expect(fromMergePatch(saved({ a: 'é😀' }), {})).toEqual(patch);
  });

  it('does not guess a code page', () => {
    const latin1 = Buffer.from(JSON.stringify(adding('é')), 'latin1');
    expect(errorOf(() => parsePatch(latin1)).message).toContain('save it as UTF-8');
  });

  it('does not round a number', () => {
    const read = (number) =>
      fromJSONPatch(`[{"op":"add","path":"/9007199254740993","value":${number}}]`).ops[0].value;
    for (const number of ['9007199254740993', '1e400', '1e-400', '0.12345678901234567890123']) {
      expect(errorOf(() => read(number)).message).toContain('would be rounded');
    }
    for (const number of ['9007199254740992', '-0.10000000000000001', '1.0E+2', '0e9', '1e21'])
      expect(read(number)).toBe(+number);
  });
});

it('reads any double that was written with %.17g', () => {
  /** C rounds the exact value to 17 digits, and a tie to the even one. */
  function printf(number) {
    // oxlint-disable-next-line number-arg-out-of-range -- the limit has been 100 since ES2018
    const [digits, exponent] = number.toExponential(100).replace('.', '').split('e');
    const isTieDown = /^\d{16}[02468]50*$/.test(digits);
    return isTieDown ? `${digits[0]}.${digits.slice(1, 17)}e${exponent}` : number.toPrecision(17);
  }
  const read = (text) => fromJSONPatch(`[{"op":"add","path":"/a","value":${text}}]`).ops[0].value;
  const range = { min: 2 ** -149, noNaN: true, noDefaultInfinity: true };
  const number = fc.oneof(fc.double(range), fc.float(range), fc.float({ min: 1, max: 1024, noNaN: true }));
  fc.assert(
    fc.property(number, (value) => read(printf(value)) === value),
    { seed: 17, numRuns: 3000 },
  );
  expect(['8.0000076293945312', '72057594037927936'].map(read)).toEqual([8.000007629394531, 2 ** 56]);
  expect(errorOf(() => read('8.0000076293945311')).code).toBe('INVALID_JSON');
});

describe('a malformed patch', () => {
  it.each(['"op":"remove"', '"\\u006fp" : "add"', '"path":"/b"'])('has a member twice: %s', (again) => {
    const first = '{"op":"add","path":"/op","value":{"op":"\\\\","x":"\\"op\\":"}}';
    const list = `[${first},{"op":"add","path":"/a","value":1,${again}}]`;
    for (const read of [
      () => fromJSONPatch(list),
      () => parsePatch(`{"ops":${list}}`),
      () => parsePatch(`{"version":1,"patch":{"ops":${list}}}`),
    ])
      expect(errorOf(read)).toMatchObject({
        code: 'INVALID_PATCH',
        message: expect.stringMatching(/^operation 1: .* twice/),
      });
    expect(fromJSONPatch(`[${first}]`).ops).toHaveLength(1);
  });

  it.each(['[\n\u001b[2K]', '{"version":1,"patch":{"$RegExp":"/(\\u001b/"}}'])(
    'breaks no log line: %j',
    (text) => {
      expect(errorOf(() => parsePatch(text)).message).toMatch(/^[ -~]+$/);
    },
  );

  const good = { op: 'remove', path: '/a' };

  it.each([
    [null, 'expected an object'],
    [{ path: '/a' }, '"op" must be a string'],
    [{ op: 'constructor', path: '/a' }, 'unknown op "constructor"'],
    [{ op: 'remove' }, '"path" must be a JSON Pointer'],
    [{ op: 'remove', path: 'a' }, '"path" must be a JSON Pointer'],
    [{ op: 'remove', path: '/a~2' }, '"path" must be a JSON Pointer'],
    [{ op: 'add', path: '/a' }, 'add needs a "value"'],
    [{ op: 'copy', path: '/a' }, '"from" must be a JSON Pointer'],
    [{ op: 'log', path: '', value: 1 }, 'must be a string'],
    [{ ...good, if: false }, 'expected an object'],
    [{ ...good, if: { op: 'near', path: '/a' } }, 'unknown op "near"'],
    [{ ...good, unless: { op: 'and' } }, 'needs a list'],
    [{ ...good, if: { op: 'contains', path: '/a' } }, 'needs a "value"'],
  ])('names the operation and the cause: %j', (operation, cause) => {
    for (const read of [
      () => fromJSONPatch([good, operation]),
      () => parsePatch(JSON.stringify(patchOf(good, operation))),
    ]) {
      const { code, message } = errorOf(read);
      expect([code, message.split(':')[0]]).toEqual(['INVALID_PATCH', 'operation 1']);
      expect(message).toContain(cause);
    }
  });

  it.each([
    ['', 'INVALID_JSON', 'JSON'],
    ['[]', 'INVALID_PATCH', 'fromJSONPatch'],
    ['{"ops":[],"strict":"no"}', 'INVALID_PATCH', '"strict"'],
    ['{"ops":[],"guard":1}', 'INVALID_PATCH', 'the guard'],
    ['{"version":3,"patch":{"ops":[]}}', 'UNSUPPORTED_VERSION', 'version 1'],
    ['{"version":1,"patch":{"ops":[{"value":{"$Date":"soon"}}]}}', 'INVALID_ENCODING', '/ops/0/value'],
    ['{"version":1,"patch":{"$Function":["x"]}}', 'INVALID_ENCODING', 'unknown tag'],
    ['{"version":1,"patch":{"$class":["Coin",1]}}', 'INVALID_ENCODING', '"Coin"'],
  ])('is refused as a whole: %s', (text, code, cause) => {
    expect(errorOf(() => parsePatch(text))).toMatchObject({ code, message: expect.stringContaining(cause) });
  });
});
