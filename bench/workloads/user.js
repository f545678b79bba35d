import { sampleOf } from './support.js';

export function makeUser({ below, words }) {
  return {
    id: below(1e6),
    name: words(2),
    address: { street: `${below(200)} ${words(2)}`, city: words(1), zip: 10_000 + below(89_999) },
    tags: [`team ${words(1)}`, `role ${words(1)}`, `site ${words(1)}`],
    scores: { chess: below(3000), go: below(3000), poker: below(3000) },
  };
}

/** Changes three fields: one at the top, one in the address, and a score or, one time in four, a tag. */
export function changeUser(user, { below, pick }) {
  user.name += ' jr';
  if (below(2)) user.address.city += ' east';
  else user.address.zip++;
  if (below(4)) user.scores[pick(Object.keys(user.scores))]++;
  else user.tags[below(user.tags.length)] = 'retired';
}

export const userSample = (random) => sampleOf(makeUser(random), (user) => changeUser(user, random));
