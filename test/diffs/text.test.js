import * as dynamic from 'deep';
import { compose, merge, parsePatch, reverse, stringifyPatch } from 'deep';
import { decodePatch, encodePatch } from 'deep/binary';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assertLaws } from '../engine/laws.js';
import { compile } from '../support/compile.js';
import { check, outline, randomFrom, range } from './support.js';

const compiled = compile(`
  import deep from 'deep/macro';
  interface Tagged { /** @deep text */ body?: string | null }
  export const tagged = deep.model<Tagged>();
  export const ruled = deep.model<{ body?: string | null }>({ text: ['/body'] });`);

const random = randomFrom(1);
const words = range(16_000).map(() => random(36 ** 4).toString(36));
const prose = words.join(' ');
const changesIn = ({ ops }) => ops.flatMap(({ edits }) => edits.filter(Array.isArray));

describe.each([
  ['a rule in the dynamic engine', dynamic.model({ text: ['/body'] })],
  ['the tag', compiled.tagged],
  ['a compiled rule', compiled.ruled],
])('with %s', (_name, model) => {
  const diff = (a, b) => model.diff({ body: a }, { body: b });
  const patched = (body, patch) => model.patched({ body }, patch).body;

  test.each([
    ['prose', prose, words.with(8000, 'changed').join(' ')],
    ['one repeated word', 'word '.repeat(16_000), `${'word '.repeat(8000)}changed ${'word '.repeat(7999)}`],
    ['one repeated letter', 'x'.repeat(80_000), `${'x'.repeat(40_000)}y${'x'.repeat(39_999)}`],
  ])('a small change in 80 KB of %s is a small patch, and is stored', (_, a, b) => {
    const patch = assertLaws(model, { body: a }, { body: b });
    expect(stringifyPatch(patch).length).toBeLessThan(300);
    expect(patched(a, parsePatch(stringifyPatch(patch)))).toBe(b);
    expect(patched(a, decodePatch(encodePatch(patch)))).toBe(b);
  });

  test.each([3, 50, 4000])('a change to one word in every %i is just those words', (step) => {
    const patch = assertLaws(
      model,
      { body: prose },
      { body: words.map((word, at) => (at % step ? word : 'NEW')).join(' ') },
    );
    expect(changesIn(patch)).toEqual(words.flatMap((word, at) => (at % step ? [] : [[word, 'NEW']])));
  });

  test('a long cut and a long paste leave the text between them alone', () => {
    const pasted = range(3000).map((n) => `P${n}`);
    const after = [...words.slice(0, 100), ...words.slice(3000, 9000), ...pasted, ...words.slice(9000)].join(
      ' ',
    );
    expect(changesIn(assertLaws(model, { body: prose }, { body: after }))).toHaveLength(2);
  });

  test('no edit splits a surrogate pair', () => {
    const unit = fc.constantFrom(
      '😀',
      '😁',
      '🈀',
      'a',
      ' ',
      'é',
      '😀'.repeat(15),
      'a long stretch that stays the same',
    );
    const text = fc.string({ unit, maxLength: 25, size: 'max' });
    check(text, text, text, (a, b, c) => {
      const patch = assertLaws(model, { body: a }, { body: b });
      const both = compose([patch, diff(b, c)]);
      expect(patched(a, both)).toBe(c);
      expect(patched(c, reverse(both))).toBe(a);
      const texts = [patch, both].flatMap(({ ops }) => ops.flatMap(({ edits }) => edits.flat()));
      expect(texts.filter((part) => typeof part === 'string' && !part.isWellFormed())).toEqual([]);
    });
  });

  test.each([
    ['other text', 'the quick brown fox', 'the quick red fox', 'the quick green fox'],
    ['shifted text', 'ab '.repeat(30), `${'ab '.repeat(15)}cd ${'ab '.repeat(15)}`, 'ab '.repeat(31)],
    ['other text around an insertion', 'one two', 'one and two', 'six ten'],
    ['text where there was none', '', 'new', 'old'],
    ['no string', 'a b', 'a c', null],
  ])('the patch is refused on %s', (_, a, b, other) => {
    expect(() => patched(other, diff(a, b))).toThrow(
      expect.objectContaining({ errors: [expect.objectContaining({ path: '/body' })] }),
    );
  });

  test('a string that comes or goes is written whole', () => {
    expect([diff(undefined, 'a'), diff('a', null), diff('a', undefined)].flatMap(outline)).toEqual([
      'add /body',
      'replace /body',
      'remove /body',
    ]);
  });

  test('edits to different words merge, with or without the base', () => {
    const base = range(30).map((n) => `w${n}`);
    check(fc.array(fc.nat(5), { minLength: 15, maxLength: 15 }), fc.boolean(), (authors, hasBase) => {
      const edited = (isMine) =>
        base.map((word, at) => (at % 2 === 0 && isMine(authors[at / 2]) ? `new${at}` : word)).join(' ');
      const patches = range(3).map((me) =>
        diff(
          base.join(' '),
          edited((author) => author === me),
        ),
      );
      const { patch, conflicts } = merge(patches, hasBase ? { base: { body: base.join(' ') } } : {});
      expect(conflicts).toEqual([]);
      expect(patched(base.join(' '), patch)).toBe(edited((author) => author < 3));
      expect(
        patched(
          edited((author) => author < 3),
          reverse(patch),
        ),
      ).toBe(base.join(' '));
    });
  });

  test('only the edits that meet are in conflict', () => {
    const base = 'one two three four five';
    const patches = [diff(base, 'ONE two 3 four five'), diff(base, 'ONE two III four FIVE')];
    const merged = (resolve) => patched(base, merge(patches, { resolve }).patch);
    expect(merge(patches).conflicts).toMatchObject([{ path: '/body', needsBase: false }]);
    expect(merged()).toBe('ONE two III four FIVE');
    expect(merged(() => 'earlier')).toBe('ONE two 3 four FIVE');
    expect(merged(() => ({ value: 'whole' }))).toBe('whole');
  });

  test('an edit conflicts with a replacement, and with another insertion at its place', () => {
    expect(merge([diff('a b', 'a c'), diff('a b', null)]).conflicts).toHaveLength(1);
    expect(merge([diff('a b', 'a x b'), diff('a b', 'a y b')]).conflicts).toHaveLength(1);
  });

  test('a patch with several edits of one string in turn merges too', () => {
    const base = 'one two three four five';
    const ops = [diff(base, `zero ${base}`), diff(`zero ${base}`, 'zero one 2 three four five')].flatMap(
      (patch) => patch.ops,
    );
    expect(patched(base, merge([{ ops }, diff(base, 'one two three four 5')]).patch)).toBe(
      'zero one 2 three four 5',
    );
  });
});

test('an edit follows its string when another patch shifts the array', () => {
  const base = { notes: ['a b c'] };
  const patches = [{ notes: ['a b d'] }, { notes: ['new', 'a b c'] }, { notes: ['z b c'] }].map((value) =>
    dynamic.diff(base, value, { text: ['/notes/*'] }),
  );
  expect(dynamic.patched(base, merge(patches, { base }).patch)).toEqual({ notes: ['new', 'z b d'] });
});
