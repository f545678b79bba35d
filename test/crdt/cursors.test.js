import { clone, model } from 'deep';
import { Replica, Text } from 'deep/crdt';
import { expect, test } from 'vitest';
import { seeded } from './random.js';
import { replicas, sent, synced, thrown } from './support.js';

const indexesIn = (replica, cursors) =>
  cursors.map((cursor) => replica.value.text.indexOfCursor(sent(cursor)));

test.each([[{}], [{ id: 'doc' }]])(
  'a cursor follows edits, deletions and compaction on any replica, with %j',
  (options) => {
    const [a, b] = replicas({ text: new Text('Hello') }, options);
    a.edit(({ text }) => text.insert(5, ' world'));
    const cursors = [0, 2, 8, 11].map((index) => a.value.text.cursorAt(index));
    b.merge(a);
    b.edit(({ text }) => text.insert(0, 'Oh. ').insert(15, '!'));
    expect(indexesIn(b, cursors)).toEqual([4, 6, 12, 16]);
    b.edit(({ text }) => text.delete(5, 8));
    b.compact();
    synced(a, b);
    for (const replica of [a, b, Replica.fromJSON(sent(b))])
      expect(indexesIn(replica, cursors)).toEqual([4, 5, 5, 8]);
  },
);

test('cursors keep their order, and stay with their characters, through random edits', () => {
  const random = seeded(3);
  const marks = [...'ABCDEFGHIJ'];
  const [a, b] = replicas({ text: new Text(marks.join('....')) });
  const cursors = marks.map((_, index) => a.value.text.cursorAt(5 * index));
  for (let step = 0; step < 300; step++) {
    const replica = random.pick([a, b]);
    replica.edit(({ text }) => {
      if (random.chance(0.7)) text.insert(random.below(text.length + 1), 'xy');
      else text.delete(random.below(text.length), 1);
    });
    if (random.chance(0.1)) replica.compact();
    if (random.chance(0.2)) synced(a, b);
    const indexes = indexesIn(replica, cursors);
    expect(indexes).toEqual(indexes.toSorted((x, y) => x - y));
    const found = marks.map((mark) => replica.value.text.toString().indexOf(mark));
    expect(indexes.map((index, at) => (found[at] < 0 ? -1 : index))).toEqual(found);
  }
});

test('a draft and a Text that is alone have cursors too, and none is inside a surrogate pair', () => {
  const [a] = replicas({ text: new Text('a😀') });
  let cursor;
  a.edit(({ text }) => {
    cursor = text.cursorAt(2);
    expect(text.insert(0, '>').indexOfCursor(cursor)).toBe(2);
  });
  expect(indexesIn(a, [cursor])).toEqual([2]);

  const mine = new Text('abc');
  const yours = clone(mine).insert(0, '12');
  expect(yours.indexOfCursor(mine.cursorAt(1))).toBe(3);
});

test("a cursor that can't be resolved is refused", () => {
  const [a, b] = replicas(
    { text: new Text('a'), other: new Text('a'), whole: [new Text()] },
    { model: model({ atomic: ['/whole'] }) },
  );
  const { text: stale, other, whole } = a.value;
  a.edit(({ text }) => text.insert(0, 'b'));
  const { text } = a.value;
  const attempts = {
    UNKNOWN_CURSOR: [
      () => b.value.text.indexOfCursor(text.cursorAt(0)),
      () => text.indexOfCursor(other.cursorAt(0)),
      () => text.indexOfCursor(other.cursorAt(1)),
    ],
    STALE_VALUE: [() => stale.cursorAt(0)],
    INVALID_ARGUMENT: [
      () => text.cursorAt(3),
      () => text.indexOfCursor(1),
      () => text.indexOfCursor({ text: '' }),
      () => whole[0].cursorAt(0),
    ],
  };
  for (const [code, actions] of Object.entries(attempts))
    for (const action of actions) expect(thrown(action).code).toBe(code);
});
