// Authors edit copies of one account, and their diffs are merged. What must come out is stated without any index.
import { asStrict, merge, reverse } from 'deep';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { engines, newAccount } from './engines.js';

const settings = { seed: 4, numRuns: Number(process.env.RUNS ?? 300) };
const scriptsOf = (...kinds) =>
  fc.array(fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat()), { maxLength: 8 }), {
    minLength: 2,
    maxLength: 4,
  });
const skusOf = ({ items }) => items.map(({ sku }) => sku);

function baseOf(size) {
  const tags = Array.from({ length: size }, (_, index) => `${index}`);
  const scores = Object.fromEntries(tags.map((tag) => [tag, 0]));
  return { ...newAccount(), tags, scores, items: tags.map((sku) => ({ sku, count: 0 })) };
}

/** One author's version. The author removes and edits only what `owns` allows, and inserts new names. */
function versionOf(size, script, author, owns) {
  const version = baseOf(size);
  const { tags, items, scores } = version;
  for (const [step, [kind, i, j]] of script.entries()) {
    const name = `${author}.${step}`;
    const [tag, item] = [tags[i % tags.length], items[i % items.length]];
    if (kind === 'insert') {
      tags.splice(i % (tags.length + 1), 0, name);
      items.splice(j % (items.length + 1), 0, { sku: name, count: 0 });
      scores[name] = 0;
    }
    if (kind === 'remove' && tag && owns(tag)) {
      tags.splice(tags.indexOf(tag), 1);
      delete scores[tag];
    }
    if (!item) continue;
    if (kind === 'remove' && owns(item.sku)) items.splice(items.indexOf(item), 1);
    if (kind === 'edit' && owns(item.sku)) item.count++;
    if (kind === 'move') items.splice(j % items.length, 0, ...items.splice(items.indexOf(item), 1));
  }
  return version;
}

/** The names that nobody removed, and those that anybody inserted. */
function survivors(base, versions, namesOf) {
  const names = new Set(versions.flatMap(namesOf));
  const isKept = (name) => versions.every((version) => namesOf(version).includes(name));
  return [...names].filter((name) => !namesOf(base).includes(name) || isKept(name)).sort();
}

function expectContents(merged, base, versions) {
  for (const namesOf of [skusOf, ({ tags }) => tags, ({ scores }) => Object.keys(scores)]) {
    expect(namesOf(merged).toSorted()).toEqual(survivors(base, versions, namesOf));
  }
  const items = versions.flatMap((version) => version.items);
  for (const { sku, count } of merged.items) {
    expect(count).toBe(Math.max(...items.filter((item) => item.sku === sku).map((item) => item.count)));
  }
}

describe.each(engines)('merging the diffs of the %s engine', (_, { account }) => {
  /** Authors who are `apart` each own every n-th element. Others own everything. */
  function mergeScripts(size, scripts, { apart, resolve }) {
    const base = baseOf(size);
    const versions = scripts.map((script, author) =>
      versionOf(size, script, author, (name) => !apart || parseInt(name) % scripts.length === author),
    );
    const patches = versions.map((version) => account.diff(base, version));
    const { patch, conflicts } = merge(patches, { base, resolve });
    const merged = account.patched(base, asStrict(patch));
    expect(account.patched(merged, asStrict(reverse(patch)))).toEqual(base);
    return { base, versions, merged, conflicts };
  }

  it("keeps every insertion, removal and edit, in each author's order", () => {
    const property = fc.property(fc.nat(40), scriptsOf('insert', 'remove', 'edit'), (size, scripts) => {
      const { base, versions, merged, conflicts } = mergeScripts(size, scripts, { apart: true });
      expect(conflicts).toEqual([]);
      expectContents(merged, base, versions);
      for (const namesOf of [skusOf, ({ tags }) => tags]) {
        const shared = (a, b) => namesOf(a).filter((name) => namesOf(b).includes(name));
        for (const version of versions) expect(shared(merged, version)).toEqual(shared(version, merged));
      }
    });
    fc.assert(property, settings);
  });

  it('loses nothing to reorderings that it reports no conflict for', () => {
    let peaceful = 0;
    const scripts = scriptsOf('insert', 'remove', 'edit', 'move');
    const property = fc.property(fc.nat(40), scripts, (size, authorScripts) => {
      const { base, versions, merged, conflicts } = mergeScripts(size, authorScripts, { apart: true });
      if (conflicts.length) return;
      peaceful++;
      expectContents(merged, base, versions);
    });
    fc.assert(property, settings);
    expect(peaceful).toBeGreaterThan(settings.numRuns / 3);
  });

  it('gives a valid patch, with no element twice, however conflicts are decided', () => {
    const choices = fc.infiniteStream(fc.constantFrom('earlier', 'later'));
    const scripts = scriptsOf('insert', 'remove', 'edit', 'move');
    const property = fc.property(fc.nat(5), scripts, choices, (size, authorScripts, choice) => {
      const { merged } = mergeScripts(size, authorScripts, { resolve: () => choice.next().value });
      for (const names of [skusOf(merged), merged.tags]) expect(new Set(names).size).toBe(names.length);
    });
    fc.assert(property, settings);
  });

  it('merges thousands of changes to one array', () => {
    const size = 6000;
    const scripts = [0, 1].map((author) =>
      Array.from({ length: 2000 }, (_, step) => [step % 2 ? 'insert' : 'remove', step * 7919 + author, step]),
    );
    const { versions, merged, conflicts } = mergeScripts(size, scripts, { apart: true });
    expect(conflicts).toEqual([]);
    for (const namesOf of [skusOf, ({ tags }) => tags]) {
      const [names, first, second] = [merged, ...versions].map((each) => new Set(namesOf(each)));
      expect(names.size).toBe(first.size + second.size - size);
      for (const own of [first, second]) {
        expect([...names].filter((name) => own.has(name))).toEqual(
          [...own].filter((name) => names.has(name)),
        );
      }
    }
  });
});
