// Small values and the edits that applications make to them all day.
import { sampleOf, times } from './support.js';

const makeLine = ({ below, pick }, sku) => ({
  sku,
  count: 1 + below(9),
  price: { amount: 1 + below(5000), currency: pick(['EUR', 'USD']) },
});

function makeOrder(random) {
  const { below, words } = random;
  return {
    id: below(1e6),
    status: 'open',
    customer: { name: words(2), email: `${words(1)}@example.com` },
    lines: times(8, (index) => makeLine(random, `sku-${index}-${below(1000)}`)),
    tags: ['web', words(1)],
    meta: { source: words(1), campaign: words(1) },
  };
}

const count = ({ lines }, { pick }) => pick(lines).count++;
const append = ({ lines }, random) => lines.push(makeLine(random, 'sku-new'));
const ship = (order, { below, words }) =>
  (order.shipTo = { street: words(2), city: words(1), zip: `${10_000 + below(89_999)}` });

const ORDER_EDITS = {
  count,
  append,
  address: ship,
  'tag and entry'({ tags, meta }, { words }) {
    tags.push('gift');
    meta.coupon = words(1);
  },
  mix(order, random) {
    order.status = 'paid';
    order.lines.splice(random.below(8), 1);
    for (const edit of [count, append, ship]) edit(order, random);
    order.tags.push('gift');
  },
  insert: ({ lines }, random) => lines.splice(random.below(8), 0, makeLine(random, 'sku-new')),
  move: ({ lines }, { below }) => lines.splice(4 + below(4), 0, ...lines.splice(below(3), 1)),
};

const paragraph = ({ words }, id) => ({
  id,
  kind: 'paragraph',
  spans: [{ text: words(4) }, { text: words(1), bold: true }],
});
const heading = ({ words }, id) => ({ id, kind: 'heading', level: 2, text: words(2) });
const image = ({ below, words }, id) => ({
  id,
  kind: 'image',
  url: `/${words(1)}.png`,
  size: { width: 100 + below(900), height: 100 + below(900) },
});

function section(random, id, depth) {
  const makers = [heading, paragraph, image, ...(depth ? [section] : [])];
  const blocks = makers.map((make, index) => make(random, `${id}.${index}`, depth - 1));
  return { id, kind: 'section', title: random.words(2), blocks };
}

function makePage(random) {
  const blocks = [heading(random, 'a'), paragraph(random, 'b'), section(random, 'c', 1), image(random, 'd')];
  return { title: random.words(3), state: { kind: 'draft' }, blocks };
}

const innermost = (page) => page.blocks[2].blocks[3].blocks;
const reword = (page, { below }) => (innermost(page)[1].spans[below(2)].text += ' too');
const publish = (page, { below, words }) =>
  (page.state = { kind: 'published', at: below(1e9), by: words(1) });
const insertBlock = ({ blocks }, random) =>
  blocks[2].blocks.splice(random.below(3), 0, paragraph(random, 'new'));

const PAGE_EDITS = {
  reword,
  insert: insertBlock,
  move: ({ blocks }, { below }) => blocks.push(...blocks.splice(below(2), 1)),
  publish,
  variant: (page, random) => (innermost(page)[0] = paragraph(random, innermost(page)[0].id)),
  mix(page, random) {
    page.title += ' (final)';
    page.blocks.pop();
    for (const edit of [reword, publish, insertBlock]) edit(page, random);
  },
};

const makeTask = ({ words }, id) => ({ id, author: words(1), title: words(3), labels: [words(1)] });

function makeBoard(random) {
  const column = (index) => ({
    id: `c${index}`,
    title: random.words(1),
    tasks: times(5, (row) => makeTask(random, index * 10 + row)),
  });
  return { name: random.words(2), columns: times(3, column) };
}

const anyTask = ({ columns }, { pick }) => pick(pick(columns).tasks);
const retitle = (board, random) => (anyTask(board, random).title += ' now');
const addTask = ({ columns }, random) => random.pick(columns).tasks.push(makeTask(random, 99));
const assign = (board, random) =>
  (anyTask(board, random).assignee = { name: random.words(1), team: random.words(1) });
const advance = ({ columns }, { below }) =>
  columns[1].tasks.splice(below(5), 0, ...columns[0].tasks.splice(below(5), 1));

const BOARD_EDITS = {
  retitle,
  append: addTask,
  assign,
  reorder: ({ columns: [{ tasks }] }, { below }) => tasks.push(...tasks.splice(below(3), 1)),
  advance,
  mix(board, random) {
    for (const edit of [retitle, advance, addTask, assign]) edit(board, random);
  },
};

function samplers(make, edits) {
  const sampler = (edit) => (random) => sampleOf(make(random), (value) => edit(value, random));
  return Object.fromEntries(Object.entries(edits).map(([name, edit]) => [name, sampler(edit)]));
}

export const orderEdits = samplers(makeOrder, ORDER_EDITS);
export const pageEdits = samplers(makePage, PAGE_EDITS);
export const boardEdits = samplers(makeBoard, BOARD_EDITS);
