// The model knows nothing of indexes: every element has a unique id, and the expected result is stated by id.
import { asStrict, diff, merge, patched, reverse } from 'deep';
import fc from 'fast-check';
import { expect, it } from 'vitest';

const settings = { seed: 4, numRuns: Number(process.env.RUNS ?? 400) };
const action = fc.record({
  kind: fc.constantFrom('insert', 'remove', 'move', 'edit', 'tag'),
  i: fc.nat(),
  j: fc.nat(),
});
const scripts = fc.array(fc.array(action, { maxLength: 8 }), { minLength: 1, maxLength: 4 });
const element = (id) => ({ id, n: 0, tags: [] });
const idsOf = (items) => items.map(({ id }) => id);

/** Plays one author's script. `may(id, kind)` says what the author is allowed, so that authors can be kept apart. */
function play(base, script, author, may, keyed) {
  const items = structuredClone(base.items);
  const ops = [];
  const placed = new Set();
  const keysOf = ({ id }) => (keyed ? [{ at: 1, by: 'id', is: id }] : undefined);
  for (const [step, { kind, i, j }] of script.entries()) {
    if (kind === 'insert') {
      const [index, item] = [i % (items.length + 1), element(`${author}.${step}`)];
      items.splice(index, 0, item);
      ops.push({ op: 'add', path: `/items/${index}`, value: structuredClone(item), keys: keysOf(item) });
      continue;
    }
    const index = i % items.length;
    const item = items[index];
    if (!item || !may(item.id, kind)) continue;
    const [path, keys] = [`/items/${index}`, keysOf(item)];
    if (kind === 'edit') ops.push({ op: 'replace', path: `${path}/n`, old: item.n, value: ++item.n, keys });
    if (kind === 'tag')
      ops.push({
        op: 'add',
        path: `${path}/tags/-`,
        value: (item.tags[item.tags.length] = `${author}`),
        keys,
      });
    if (kind === 'remove') ops.push({ op: 'remove', path, old: items.splice(index, 1)[0], keys });
    if (kind === 'move') {
      const to = j % items.length;
      items.splice(to, 0, ...items.splice(index, 1));
      placed.add(item.id);
      ops.push({ op: 'move', from: path, path: `/items/${to}`, keys, fromKeys: keys });
    }
  }
  return { items, placed, patch: { ops } };
}

function checkAgainstModel(base, authors, merged) {
  const expected = new Map(base.items.map((item) => [item.id, structuredClone(item)]));
  for (const { items } of authors) {
    for (const { id } of base.items) if (!idsOf(items).includes(id)) expected.delete(id);
    for (const item of items) {
      const target = expected.get(item.id);
      if (item.id.includes('.')) expected.set(item.id, item);
      else if (target) Object.assign(target, { n: target.n + item.n, tags: [...target.tags, ...item.tags] });
    }
  }
  expect(new Map(merged.map((item) => [item.id, item]))).toEqual(expected);
  expect(merged).toHaveLength(expected.size);

  // Each author's order holds among the elements that nobody else moved.
  for (const author of authors) {
    const others = authors.filter((other) => other !== author);
    const stable = idsOf(author.items).filter(
      (id) => expected.has(id) && !others.some(({ placed }) => placed.has(id)),
    );
    expect(idsOf(merged).filter((id) => stable.includes(id))).toEqual(stable);
  }
}

it.each([
  ['a plain array, with the base', false, true],
  ['a keyed array, with the base', true, true],
  ['a keyed array, without', true, false],
])('keeps all independent changes to %s', (_, keyed, withBase) => {
  fc.assert(
    fc.property(fc.nat(9), scripts, (size, authorScripts) => {
      const base = { items: Array.from({ length: size }, (_, index) => element(`${index}`)) };
      const count = authorScripts.length;
      // A third of the elements may be removed by their owner. The others have a mover and an editor, and all may tag.
      const mayFor = (author) => (id, kind) => {
        if (id.includes('.')) return true;
        if (id % 3 === 0) return id % count === author;
        return (
          kind === 'tag' ||
          (kind === 'move' ? id % count === author : kind === 'edit' && (+id + 1) % count === author)
        );
      };
      const authors = authorScripts.map((script, author) =>
        play(base, script, author, mayFor(author), keyed),
      );
      const { patch, conflicts } = merge(
        authors.map((each) => each.patch),
        withBase ? { base } : {},
      );
      expect(conflicts).toEqual([]);
      checkAgainstModel(base, authors, patched(base, asStrict(patch)).items);
    }),
    settings,
  );
});

it('gives a patch that fits the base, with no key twice, however conflicts are decided', () => {
  const choices = fc.infiniteStream(fc.constantFrom('earlier', 'later'));
  fc.assert(
    fc.property(
      fc.nat(5),
      scripts,
      fc.boolean(),
      fc.boolean(),
      choices,
      (size, authorScripts, keyed, withBase, choice) => {
        const base = { items: Array.from({ length: size }, (_, index) => element(`${index}`)) };
        // The authors share a name, so that they insert the same keys.
        const patches = authorScripts.map((script) => play(base, script, 'x', () => true, keyed).patch);
        const { patch } = merge(patches, {
          base: withBase ? base : undefined,
          resolve: () => choice.next().value,
        });
        const ids = idsOf(patched(base, asStrict(patch)).items);
        if (keyed) expect(new Set(ids).size).toBe(ids.length);
      },
    ),
    settings,
  );
});

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.nat(2),
    fc.array(tie('value'), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom('0', '1', '2', 'a'), tie('value'), { noNullPrototype: true }),
  ),
}));

/** A version of `base` with some of its parts replaced, removed or added to, as `dice` decide. */
function vary(base, dice, spare) {
  const roll = () => dice.next().value;
  if (typeof base !== 'object' || roll() === 0) return roll() < 4 ? spare.next().value : base;
  const entries = Object.entries(base)
    .filter(() => roll() > 0)
    .map(([name, child]) => [name, vary(child, dice, spare)]);
  if (roll() < 3) entries.splice(roll() % (entries.length + 1), 0, [`${roll() % 4}`, spare.next().value]);
  return Array.isArray(base) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
}

it('holds its laws on diffs of any JSON, where numbers are keys as well as indexes', () => {
  const inputs = [
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.infiniteStream(fc.nat(11)),
    fc.infiniteStream(value),
  ];
  fc.assert(
    fc.property(...inputs, (parts, dice, spare) => {
      const base = { ...parts };
      const versions = [0, 1, 2].map(() => vary(base, dice, spare));
      const patches = versions.map((version) => diff(base, version));
      const run = (list, options) => {
        const { patch, conflicts } = merge(list, options);
        const result = patched(base, asStrict(patch));
        expect(patched(result, reverse(patch))).toEqual(base);
        return { result, conflicts };
      };

      for (const options of [{ base }, {}]) {
        expect(run([patches[0], { ops: [] }, patches[0]], options)).toEqual({
          result: versions[0],
          conflicts: [],
        });
      }
      const [informed, blind] = [run(patches, { base }), run(patches)];
      if (!blind.conflicts.some(({ needsBase }) => needsBase)) expect(blind.result).toEqual(informed.result);
    }),
    settings,
  );
});
