import { boardEdits, orderEdits, pageEdits } from './everyday.js';
import { geoSample, recordSample, rowsSample, treeSample } from './large.js';
import { changePullRequest, pullRequests, pullRequestSample } from './pull-request.js';
import { sharedSample, stateSample } from './state.js';
import { parsed, randomSource, sampleOf, times } from './support.js';
import { changeUser, makeUser, userSample } from './user.js';

/** A list of values that have a fixed size themselves, with 1% of them changed. */
function listSample(list, change) {
  return sampleOf(list, (draft) => {
    for (let index = 50; index < draft.length; index += 100) change(draft[index]);
  });
}

const unrelated = (make) => (random, scale) => {
  const [before, after] = times(2, () => parsed(times(10_000 * scale, () => make(random))));
  return { before, after, twin: () => parsed(before) };
};

function everyday(title, type, edits, key) {
  return { title, type, edits, key, count: () => 64, operations: ['diff', 'apply', 'patched'], scaled: [] };
}

/**
 * `type` is an export of types.ts, `sample` makes one input, and `count` inputs take turns.
 * With `edits`, there is such a function for each kind of edit, and each kind is timed apart.
 * `operations` lists those that it is for, if not all.
 * `key` names the property that identifies an array's elements, for the libraries that can use one.
 * `hasUndeclared` says that the data holds objects that its type doesn't declare.
 * `patience` multiplies the warm-up, for a type with so many routines that V8 is slow to optimise them all.
 * `scaled` lists the operations to measure at ten times the size, if not all.
 */
export const workloads = {
  user: { title: 'Small user', type: 'User', sample: userSample, count: () => 64, scaled: [] },
  'pull-request': {
    title: 'Pull request',
    type: 'PullRequestEvent',
    hasUndeclared: true,
    patience: 3,
    sample: pullRequestSample,
    count: () => pullRequests().length,
    scaled: [],
  },
  order: everyday('Order, seven edits', 'Order', orderEdits, { path: '/lines', name: 'sku' }),
  page: everyday('Page with unions, six edits', 'Page', pageEdits, { path: '/blocks', name: 'id' }),
  board: everyday('Board with readonly fields, six edits', 'Board', boardEdits, {
    path: '/columns',
    name: 'id',
  }),
  rows: { title: 'Keyed rows', type: 'Table', sample: rowsSample, key: { path: '/rows', name: 'id' } },
  tree: { title: 'Union tree', type: 'Tree', sample: treeSample },
  geojson: { title: 'GeoJSON', type: 'Places', sample: geoSample },
  record: { title: 'Large record', type: 'Accounts', sample: recordSample },
  state: { title: 'Immutable state', type: 'State', sample: stateSample },

  users: {
    title: 'List of small users',
    type: 'Users',
    sample: (random, scale) =>
      listSample(
        times(2000 * scale, () => makeUser(random)),
        (user) => changeUser(user, random),
      ),
  },
  'pull-requests': {
    title: 'List of pull requests',
    type: 'PullRequestEvents',
    hasUndeclared: true,
    patience: 3,
    sample: (random, scale) =>
      listSample(
        times(100 * scale, () => random.pick(pullRequests())),
        changePullRequest,
      ),
  },
  shared: { title: 'Shared subtrees', type: 'State', sample: sharedSample, scaled: ['equal', 'diff'] },
  'unrelated-numbers': {
    title: 'Unrelated numbers',
    type: 'Numbers',
    sample: unrelated(({ below }) => below(1e9)),
    scaled: ['diff'],
  },
  'unrelated-objects': {
    title: 'Unrelated objects',
    type: 'Points',
    sample: unrelated(({ below }) => ({ x: below(1e6), y: below(1e6) })),
    scaled: ['diff'],
  },
};

/** The workloads on which deep meets its peers. The others only show how it scales. */
export const HEADLINES = ['user', 'pull-request', 'order', 'page'];
export const COMPARED = [...HEADLINES, 'board', 'rows', 'tree', 'geojson', 'record', 'state'];

/** The inputs of a workload, at `scale` times its size: one list for each kind of edit. */
export function samplesOf(name, scale = 1, count = workloads[name].count?.() ?? 2) {
  const { sample, edits = { sample } } = workloads[name];
  return Object.values(edits).map((make) => times(count, (index) => make(randomSource(index), scale, index)));
}
