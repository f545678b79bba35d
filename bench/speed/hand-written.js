// The plain code that a person would write for `User`, without deep's checks: none of a type, of NaN or of an
// inherited property, no escaping, no alignment and no rollback. It shows what those checks cost.

function equal(a, b) {
  if (a.id !== b.id || a.name !== b.name || a.tags.length !== b.tags.length) return false;
  const { street, city, zip } = a.address;
  if (street !== b.address.street || city !== b.address.city || zip !== b.address.zip) return false;
  for (let index = 0; index < a.tags.length; index++) if (a.tags[index] !== b.tags[index]) return false;
  let unmatched = 0;
  for (const key in a.scores) {
    if (a.scores[key] !== b.scores[key]) return false;
    unmatched++;
  }
  for (const _key in b.scores) unmatched--;
  return unmatched === 0;
}

const clone = (user) => ({
  ...user,
  address: { ...user.address },
  tags: user.tags.slice(),
  scores: { ...user.scores },
});

const replace = (path, old, value) => ({ op: 'replace', path, value, old });

function diff(a, b) {
  const ops = [];
  if (a.id !== b.id) ops.push(replace('/id', a.id, b.id));
  if (a.name !== b.name) ops.push(replace('/name', a.name, b.name));
  const { street, city, zip } = a.address;
  if (street !== b.address.street) ops.push(replace('/address/street', street, b.address.street));
  if (city !== b.address.city) ops.push(replace('/address/city', city, b.address.city));
  if (zip !== b.address.zip) ops.push(replace('/address/zip', zip, b.address.zip));
  for (let index = 0; index < a.tags.length; index++)
    if (a.tags[index] !== b.tags[index]) ops.push(replace('/tags/' + index, a.tags[index], b.tags[index]));
  let added = 0;
  for (const key in a.scores) {
    if (a.scores[key] !== b.scores[key]) ops.push(replace('/scores/' + key, a.scores[key], b.scores[key]));
    added--;
  }
  for (const _key in b.scores) added++;
  if (added) ops.push(replace('/scores', a.scores, b.scores));
  return { ops };
}

export const handWritten = { equal, clone, diff };
