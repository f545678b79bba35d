// Random TypeScript types, each with an arbitrary for pairs of related values.
import fc from 'fast-check';

const text = fc.constantFrom('', 'a', 'b', 'a/b', '~0', '1', 'é😀');
const number = fc.constantFrom(0, 1, 2, -1.5, NaN, Infinity);
const NAMES = ['a', 'b', 'c', 'x/y', '~', "it's", '', '0', 'constructor', '__proto__', 'toJSON', 'length'];

/** Equal copies half of the time, since unrelated values would only ever be replaced whole. */
function leaf(source, arbitrary) {
  const twice = arbitrary.chain((value) => fc.constant([value, structuredClone(value)]));
  return { source, pair: fc.oneof(twice, fc.tuple(arbitrary, arbitrary)), rules: [] };
}

const primitives = [
  leaf('string', text),
  leaf('number', number),
  leaf('boolean', fc.boolean()),
  leaf('bigint', fc.bigInt(0n, 3n)),
  leaf("'on' | 'off' | 7", fc.constantFrom('on', 'off', 7)),
  leaf(
    '`id-${number}`',
    fc.nat(3).map((n) => `id-${n}`),
  ),
  leaf("string & { __brand: 'Id' }", text),
  leaf('null', fc.constant(null)),
];

const date = leaf(
  'Date',
  fc.nat(3).map((time) => new Date(time)),
);
const json = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 2 }, text, number, fc.array(tie('value'), { maxLength: 3 }), tie('object')),
  object: fc
    .array(fc.tuple(fc.constantFrom(...NAMES), tie('value')), { maxLength: 3 })
    .map(Object.fromEntries),
})).value;

const leaves = [
  ...primitives,
  date,
  leaf(
    'RegExp',
    fc.constantFrom('g', 'i').map((flags) => new RegExp('a', flags)),
  ),
  leaf(
    'Float64Array',
    fc.array(number, { maxLength: 2 }).map((items) => Float64Array.from(items)),
  ),
  leaf('unknown', json),
];

const tree = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 3 },
    number.map((value) => ({ kind: 'leaf', value })),
    fc.array(tie('node'), { maxLength: 3 }).map((children) => ({ kind: 'branch', children })),
  ),
})).node;

export const DECLARATIONS = `type Tree = { kind: 'leaf'; value: number } | { kind: 'branch'; children: Tree[] };`;

const below = (segment, { rules }) => rules.map(([tag, path, key]) => [tag, `/${segment}${path}`, key]);
const escape = (name) => name.replaceAll('~', '~0').replaceAll('/', '~1');
const sides = (build) => (parts) => [0, 1].map((side) => build(parts, side));

/** A pair, and which of the two values it is in: 0, 1 or both. */
const placed = (pair) => fc.tuple(pair, fc.constantFrom(2, 2, 2, 0, 1));
const isIn = (where, side) => where === 2 || where === side;

function object(properties) {
  const source = properties.map(
    ({ name, type, optional, tag }) =>
      `${tag ? `/** @deep ${tag} */ ` : ''}${JSON.stringify(name)}${optional ? '?' : ''}: ${type.source}`,
  );
  return {
    source: `{ ${source.join('; ')} }`,
    rules: properties.flatMap(({ name, type, tag }) => [
      ...(tag && tag !== 'key' ? [[tag, `/${escape(name)}`]] : []),
      ...below(escape(name), type),
    ]),
    pair: fc
      .tuple(...properties.map(({ type }) => placed(type.pair)))
      .map(
        sides((parts, side) =>
          Object.fromEntries(
            properties.flatMap(({ name, optional }, index) =>
              !optional || isIn(parts[index][1], side) ? [[name, parts[index][0][side]]] : [],
            ),
          ),
        ),
      ),
  };
}

function elements(type) {
  return fc.array(fc.tuple(placed(type.pair), fc.constantFrom(0, 0, 0, -2.5, 2.5)), { maxLength: 5 }).map(
    sides((parts, side) =>
      parts
        .map(([[pair, where], shift], index) => ({ value: pair[side], where, rank: index + side * shift }))
        .filter(({ where }) => isIn(where, side))
        .sort((first, second) => first.rank - second.rank)
        .map(({ value }) => value),
    ),
  );
}

const array = (type) => ({ source: `(${type.source})[]`, rules: below('*', type), pair: elements(type) });

function keyed(type) {
  const id = { source: 'number', rules: [], pair: fc.nat(6).map((key) => [key, key]) };
  const list = array(
    object([
      { name: 'id', type: id, tag: 'key' },
      { name: 'value', type },
    ]),
  );
  return { ...list, rules: [['keys', '', 'id'], ...list.rules] };
}

const tuple = (types) => ({
  source: `[${types.map(({ source }) => source).join(', ')}]`,
  rules: [],
  pair: fc
    .tuple(...types.map(({ pair }) => pair))
    .map(sides((parts, side) => parts.map((pair) => pair[side]))),
});

const variadic = (head, rest) => ({
  source: `[${head.source}, ...(${rest.source})[]]`,
  rules: [],
  pair: fc
    .tuple(head.pair, elements(rest))
    .map(sides(([first, others], side) => [first[side], ...others[side]])),
});

function entries(keys, type, build) {
  const selector = ([[key]]) =>
    JSON.stringify(key, (_, value) =>
      typeof value === 'string' ? `"${value}` : String(value) === '[object Object]' ? value : String(value),
    );
  return fc
    .uniqueArray(fc.tuple(keys, placed(type.pair)), { maxLength: 4, selector })
    .map(
      sides((parts, side) =>
        build(parts.flatMap(([key, [pair, where]]) => (isIn(where, side) ? [[key[side], pair[side]]] : []))),
      ),
    );
}

const same = (arbitrary) => arbitrary.map((key) => [key, structuredClone(key)]);
const KEYS = [
  ['string', same(text)],
  ['string | number', same(fc.constantFrom(1, '1', 2, 'a'))],
  ['{ x: number }', same(fc.nat(3).map((x) => ({ x })))],
];

const record = (type) => ({
  source: `Record<string, ${type.source}>`,
  rules: below('*', type),
  pair: entries(same(fc.constantFrom(...NAMES)), type, Object.fromEntries),
});

const map = ([source, keys], type) => ({
  source: `Map<${source}, ${type.source}>`,
  rules: below('*', type),
  pair: entries(keys, type, (list) => new Map(list)),
});

const set = (type) => ({
  source: `Set<${type.source}>`,
  rules: [],
  pair: elements(type).map((pair) => pair.map((members) => new Set(members))),
});

function union(members) {
  const pair = fc.oneof(...members.map((member) => member.pair));
  return {
    source: members.map(({ source }) => `(${source})`).join(' | '),
    rules: [],
    pair: fc.oneof(
      pair,
      fc.tuple(pair, pair).map(([[a], [, b]]) => [a, b]),
    ),
  };
}

const discriminated = (variants) =>
  union(
    variants.map((properties, index) =>
      object([{ name: 'kind', type: leaf(`'v${index}'`, fc.constant(`v${index}`)) }, ...properties]),
    ),
  );

function propertiesOf(type, tags) {
  const property = fc.record({ name: fc.constantFrom(...NAMES), type, optional: fc.boolean(), tag: tags });
  return fc.uniqueArray(property, { minLength: 1, maxLength: 4, selector: ({ name }) => name });
}

const types = fc.letrec((tie) => {
  const limit = { maxDepth: 3, depthSize: 'xlarge', depthIdentifier: 'type' };
  const composites = (inner, tags) => [
    { weight: 3, arbitrary: propertiesOf(inner, tags).map(object) },
    inner.map(array),
    inner.map(record),
    fc.tuple(fc.constantFrom(...KEYS), inner).map(([keys, type]) => map(keys, type)),
  ];
  const untagged = tie('untagged');
  const untaggedProperties = propertiesOf(untagged, fc.constant(undefined));
  const simple = fc.constantFrom(...leaves, leaf('Tree', tree));
  return {
    untagged: fc.oneof(
      limit,
      { weight: 4, arbitrary: simple },
      ...composites(untagged, fc.constant(undefined)),
      fc.array(untagged, { maxLength: 3 }).map(tuple),
      fc.tuple(untagged, untagged).map(([head, rest]) => variadic(head, rest)),
      untagged.map(set),
      fc.array(untagged, { minLength: 2, maxLength: 3 }).map(union),
      fc.array(untaggedProperties.map(object), { minLength: 2, maxLength: 3 }).map(union),
      fc.array(untaggedProperties, { minLength: 2, maxLength: 3 }).map(discriminated),
    ),
    // Rules can't tell the members of a union apart, so tags stay outside unions.
    tagged: fc.oneof(
      limit,
      { weight: 3, arbitrary: untagged },
      ...composites(tie('tagged'), fc.constantFrom(undefined, undefined, undefined, 'atomic', 'ignore')),
      tie('tagged').map(keyed),
    ),
  };
});

/** Random types. Each has its `source`, an arbitrary `pair` of values, and the `rules` that match its tags. */
export function randomTypes(count, seed) {
  const sample = [
    ...fc.sample(types.tagged, { numRuns: count / 2, seed }),
    ...fc.sample(types.untagged, { numRuns: count / 2, seed }),
  ];
  return sample.map((type) => {
    const paths = (wanted) => type.rules.filter(([tag]) => tag === wanted);
    return {
      ...type,
      rules: {
        ignore: paths('ignore').map(([, path]) => path),
        atomic: paths('atomic').map(([, path]) => path),
        keys: Object.fromEntries(paths('keys').map(([, path, key]) => [path, key])),
      },
    };
  });
}

/** JSON of any shape, to stand where a type says something else. */
export const junk = fc.oneof(fc.constant(undefined), fc.constant(null), json);
