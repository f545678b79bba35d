// What one edit costs in a document of 100,000 items, and in one of 1,000. Edits are at random places.
import { Replica, Text } from '../../dist/crdt/src/index.js';
import { model } from '../../dist/runtime/src/index.js';
import { seeded } from '../../test/crdt/random.js';
import { median } from '../median.js';
import { timed } from './timing.js';

const ROUNDS = 21;
const EDITS = 1000;
const random = seeded(1);
const records = (size) => Array.from({ length: size }, (_, id) => ({ id, name: `record ${id}`, count: 0 }));

/** Each makes a document of a size, and gives a function that edits it once. */
const cases = {
  'a field in a keyed array of records'(size) {
    const replica = new Replica({ records: records(size) }, 'a', {
      model: model({ keys: { '/records': 'id' } }),
    });
    return () => replica.edit((draft) => draft.records[random.below(size)].count++);
  },

  'a field in an object of records'(size) {
    const replica = new Replica(
      Object.fromEntries(records(size).map((record) => [`r${record.id}`, record])),
      'a',
    );
    return () => replica.edit((draft) => draft[`r${random.below(size)}`].count++);
  },

  'a keystroke in a text'(size) {
    const replica = new Replica({ text: new Text('lorem ipsum '.repeat(size).slice(0, size)) }, 'a');
    // Typing and deleting take turns, so that the text keeps its size.
    return () =>
      replica.edit(({ text }) => {
        if (text.length > size) text.delete(random.below(size), 1);
        else text.insert(random.below(size), 'x');
      });
  },
};

/** The median microseconds of an edit at each size. The sizes take turns. */
function measureScaling() {
  return Object.entries(cases).map(([name, prepare]) => {
    const edits = [prepare(1000), prepare(100_000)];
    const times = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, edit] of edits.entries()) {
        const [ms] = timed(() => {
          for (let count = 0; count < EDITS; count++) edit();
        });
        times[index].push((ms * 1000) / EDITS);
      }
    }
    return { name, small: median(times[0]), large: median(times[1]) };
  });
}

console.log(JSON.stringify(measureScaling()));
