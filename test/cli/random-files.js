// Seeded files in the layouts that people use, and patches that apply to them. Each comment is `c` and a number.
import fastJsonPatch from 'fast-json-patch';

const NAMES = ['a', 'b', 'id', 'x y', 'a/b', 'on', 'é'];
const STRINGS = [
  '',
  'word',
  'two words',
  'no',
  '1.0',
  'a: b',
  '# x',
  '// y',
  'a, ]',
  'one\ntwo\n',
  'p\nq',
  'one\nmore words\n',
  'one word two\n',
  ' s\n\n',
  '"',
  '- z',
];

export function createRandom(seed) {
  let state = seed * 2654435761 + 1;
  let comments = 0;
  const below = (limit) => {
    state = (Math.imul(state ^ (state >>> 15), 2246822507) + 0x9e3779b9) >>> 0;
    return (state >>> 8) % limit;
  };
  const pick = (...choices) => choices[below(choices.length)];
  const some = (limit, make) => Array.from({ length: below(limit + 1) }, (_, index) => make(index));
  const mark = () => `c${comments++}`;
  const withLineEnds = (text) => text.replaceAll('\n', pick('\n', '\n', '\r\n'));

  function value(depth = 0) {
    const kind = below(depth > 2 ? 2 : depth ? 4 : 5);
    if (kind === 0) return pick(null, true, 0, 1, 1.5, 4711);
    if (kind === 1) return pick(...STRINGS);
    if (kind === 2) return some(4, () => value(depth + 1));
    return Object.fromEntries(some(4, () => [pick(...NAMES), value(depth + 1)]));
  }

  function jsonc(data, indent = '') {
    if (typeof data !== 'object' || !data) return JSON.stringify(data);
    const inner = `${indent}  `;
    const isTall = below(3);
    const lineEnd = () => pick('', '', '', ` // ${mark()}`, ` /* ${mark()} */`, ' ');
    const above = () => pick('', '', '', '\n', `\n${inner}// ${mark()}`, `\n${inner}/* ${mark()}\n */`);
    const space = () =>
      isTall && below(6) ? `${lineEnd()}${above()}\n${inner}` : pick('', ' ', ' ', ` /* ${mark()} */ `);
    const members = Object.entries(data).map(([name, child]) => {
      const label = Array.isArray(data) ? '' : `${JSON.stringify(name)}${pick(': ', ':', ' : ')}`;
      return space() + label + jsonc(child, inner) + (below(12) ? '' : space());
    });
    const body = members.join(',') + (members.length ? pick('', '', ',') : '');
    const end = isTall ? `${lineEnd()}${above()}\n${indent}` : pick('', ' ');
    return Array.isArray(data) ? `[${body}${end}]` : `{${body}${end}}`;
  }

  /** A document. Its aliases make it differ from `data`. */
  function yaml(data) {
    const anchors = [];
    const step = pick('  ', '  ', '    ');
    const remark = () => pick('', '', '', ` # ${mark()}`);
    const scalar = (item) => {
      if (typeof item !== 'string') return item === null ? pick('null', '~') : `${item}`;
      if (/^[a-z][a-z ]*$/.test(item) && below(3)) return item;
      return !item.includes('\n') && below(2) ? `'${item}'` : JSON.stringify(item);
    };
    const flow = (item, indent) => {
      if (typeof item !== 'object' || !item) return scalar(item);
      const space = below(4) ? () => pick('', ' ') : () => `${remark()}\n${indent}`;
      const members = Object.entries(item).map(
        ([name, child]) => space() + (Array.isArray(item) ? '' : `${scalar(name)}: `) + flow(child, indent),
      );
      const body = members.join(',') + (members.length ? pick('', '', ',') : '') + space();
      return Array.isArray(item) ? `[${body}]` : `{${body}}`;
    };
    const isBlock = (item) => typeof item === 'object' && item && Object.keys(item).length > 0;
    const block = (item, indent) => {
      const maps = anchors.filter(({ isMap }) => isMap);
      const merge = !Array.isArray(item) && maps.length && !below(3) ? [`<<: *${pick(...maps).name}`] : [];
      const members = Object.entries(item).map(([name, child]) =>
        Array.isArray(item)
          ? `-${after(child, indent, true)}`
          : `${scalar(name)}:${after(child, indent, false)}`,
      );
      const above = () => pick('', '', '', '\n', `\n${indent}# ${mark()}`, `\n# ${mark()}`);
      return [...merge, ...members].reduce((text, member) => `${text}${above()}\n${indent}${member}`);
    };
    const content = (item, indent, inSequence, anchor) => {
      const inner = indent + step;
      if (item === null && !below(3)) return remark();
      if (typeof item === 'string' && /^\w.*\n/.test(item) && below(3))
        return ` ${pick('|', '|-', '>', '|+')}${remark()}\n${inner}${item.trim().replace('\n', `\n${inner}`)}`;
      if (!isBlock(item) || !below(4)) return ` ${flow(item, inner)}${remark()}`;
      if (inSequence && !anchor && below(4)) return ` ${block(item, `${indent}  `)}`;
      const own = Array.isArray(item) && !inSequence ? pick(indent, inner) : inner;
      return `${remark()}${pick('', '', `\n${own}# ${mark()}`)}\n${own}${block(item, own)}`;
    };
    const after = (item, indent, inSequence) => {
      if (anchors.length && !below(5)) return ` *${pick(...anchors).name}${remark()}`;
      const name = seed % 3 || below(3) ? '' : `n${comments++}`;
      const text = content(item, indent, inSequence, name);
      if (name) anchors.push({ name, isMap: isBlock(item) && !Array.isArray(item) });
      return (name && ` &${name}`) + text;
    };
    return isBlock(data) ? block(data, '') : flow(data, ' ') + remark();
  }

  function pathsOf(data, path = '') {
    const children = typeof data === 'object' && data ? Object.entries(data) : [];
    const escape = fastJsonPatch.escapePathComponent;
    return [[path, data], ...children.flatMap(([name, child]) => pathsOf(child, `${path}/${escape(name)}`))];
  }

  function operation(data, keepsRoot) {
    const paths = pathsOf(data);
    const inner = paths.slice(1).map(([path]) => path);
    const [parent, container] = pick(...paths.filter(([, item]) => typeof item === 'object' && item)) ?? [];
    if (!inner.length && !container) return { op: 'replace', path: '', value: value() };
    const slot = Array.isArray(container)
      ? pick('-', below(container.length + 1))
      : pick(`new${below(9)}`, `new${below(9)}`, 'a');
    const path = `${parent}/${slot}`;
    const op = inner.length ? pick('add', 'add', 'remove', 'replace', 'move', 'copy') : 'add';
    if (op === 'add') return { op, path, value: value(1) };
    if (op === 'remove') return { op, path: pick(...inner) };
    if (op === 'replace') return { op, path: keepsRoot || below(9) ? pick(...inner) : '', value: value(1) };
    return { op, from: pick(...inner), path };
  }

  /** fast-json-patch checks a move's path before it takes the value away, so this applies one in two steps. */
  function perform(data, step) {
    const run = (...ops) =>
      fastJsonPatch.applyPatch(structuredClone(data), structuredClone(ops), true).newDocument;
    if (step.op !== 'move') return run(step);
    if (`${step.path}/`.startsWith(`${step.from}/`)) throw Error('into itself');
    const moved = fastJsonPatch.getValueByPointer(data, step.from);
    run({ op: 'remove', path: step.from }, { op: 'add', path: step.path, value: moved });
    return run(step);
  }

  function patch(before, keepsRoot) {
    let data = JSON.parse(JSON.stringify(before));
    const ops = [];
    for (let left = 1 + below(4); left > 0; left--) {
      const step = operation(data, keepsRoot);
      try {
        data = perform(data, step);
        ops.push(step);
      } catch {
        // The operation doesn't fit.
      }
    }
    return ops;
  }

  const header = (sign) => pick('', '', `${sign} ${mark()}\n`);
  return {
    value,
    patch,
    pathsOf,
    jsonc: () => withLineEnds(header('//') + jsonc(value()) + pick('', '\n', ` // ${mark()}\n`)),
    lines: () =>
      withLineEnds(
        some(5, () => JSON.stringify(value()) + pick('', '', '', '\n')).join('\n') + pick('', '\n'),
      ),
    yaml: () => withLineEnds(`${header('#')}${pick('', '', '---\n')}${yaml(value())}\n${header('#')}`),
    stream: () =>
      withLineEnds(
        pick('', '---\n') +
          [0, 0, ...some(2, () => 0)].map(() => `${header('#')}${yaml(value())}\n`).join('---\n'),
      ),
  };
}
