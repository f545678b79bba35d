// What a careful person would write for `User` alone: the limit for the compiled routines. It keeps deep's meaning:
// NaN equals NaN, undefined is absent, a record's entries are its own, data that lies about its type doesn't throw,
// a clone keeps undeclared properties and prototypes, a patch holds `old` and shares nothing, and `apply` checks each
// path and value, reaches no inherited property and is all or nothing.
// It does less in two ways: it applies only replacements of primitives in plain objects, and refuses the rest;
// and it aligns the tags only by their common start and end.
import { clone as cloneAny, equal as equalAny } from 'deep';

const { isArray } = Array;
const { hasOwnProperty } = Object.prototype;
const isObject = (value) => typeof value === 'object' && value !== null;
const isFields = (value) => isObject(value) && !isArray(value);
/** Reading `constructor` tells V8 the object's shape, which spares the call for its prototype. */
const isLiteral = (value) =>
  value?.constructor === Object && Object.getPrototypeOf(value) === Object.prototype;
const own = (record, key) => (hasOwnProperty.call(record, key) ? record[key] : undefined);

/** For a value that should be a primitive. Only lying data reaches the dynamic engine. */
const same = (a, b) => a === b || (isObject(a) ? equalAny(a, b) : a !== a && b !== b);
const copy = (value) => (isObject(value) ? cloneAny(value) : value);

function equalAddress(a, b) {
  if (!isFields(a) || !isFields(b)) return same(a, b);
  return same(a.street, b.street) && same(a.city, b.city) && same(a.zip, b.zip);
}

function equalTags(a, b) {
  if (!isArray(a) || !isArray(b)) return same(a, b);
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!same(a[index], b[index])) return false;
  return true;
}

function countEntries(record) {
  let count = 0;
  for (const key in record) if (hasOwnProperty.call(record, key) && record[key] !== undefined) count++;
  return count;
}

function equalScores(a, b) {
  if (!isFields(a) || !isFields(b)) return same(a, b);
  let count = 0;
  for (const key in a) {
    if (!hasOwnProperty.call(a, key) || a[key] === undefined) continue;
    if (!same(a[key], own(b, key))) return false;
    count++;
  }
  return count === countEntries(b);
}

export function equal(a, b) {
  if (a === b) return true;
  if (!isFields(a) || !isFields(b)) return same(a, b);
  return (
    same(a.id, b.id) &&
    same(a.name, b.name) &&
    equalAddress(a.address, b.address) &&
    equalTags(a.tags, b.tags) &&
    equalScores(a.scores, b.scores)
  );
}

export function clone(user) {
  if (!isLiteral(user)) return copy(user);
  const result = { ...user };
  const { address, tags, scores } = user;
  if (isObject(address)) result.address = isLiteral(address) ? { ...address } : copy(address);
  if (isObject(tags)) result.tags = isArray(tags) ? tags.slice() : copy(tags);
  if (isObject(scores)) result.scores = isLiteral(scores) ? { ...scores } : copy(scores);
  return result;
}

function change(ops, path, old, value) {
  if (old === undefined) ops.push({ op: 'add', path, value: copy(value) });
  else if (value === undefined) ops.push({ op: 'remove', path, old: copy(old) });
  else ops.push({ op: 'replace', path, value: copy(value), old: copy(old) });
}

function diffAddress(a, b, ops) {
  if (!isFields(a) || !isFields(b)) return same(a, b) || change(ops, '/address', a, b);
  if (!same(a.street, b.street)) change(ops, '/address/street', a.street, b.street);
  if (!same(a.city, b.city)) change(ops, '/address/city', a.city, b.city);
  if (!same(a.zip, b.zip)) change(ops, '/address/zip', a.zip, b.zip);
}

function diffTags(a, b, ops) {
  if (!isArray(a) || !isArray(b)) return same(a, b) || change(ops, '/tags', a, b);
  let start = 0;
  let endA = a.length;
  let endB = b.length;
  while (start < endA && start < endB && same(a[start], b[start])) start++;
  while (start < endA && start < endB && same(a[endA - 1], b[endB - 1])) {
    endA--;
    endB--;
  }
  for (; start < endA && start < endB; start++)
    if (!same(a[start], b[start])) change(ops, `/tags/${start}`, a[start], b[start]);
  while (start < endA) change(ops, `/tags/${--endA}`, a[endA], undefined);
  for (; start < endB; start++) change(ops, `/tags/${start}`, undefined, b[start]);
}

function scorePath(key) {
  const isPlain = !key.includes('~') && !key.includes('/');
  return `/scores/${isPlain ? key : key.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

function diffScores(a, b, ops) {
  if (!isFields(a) || !isFields(b)) return same(a, b) || change(ops, '/scores', a, b);
  let kept = 0;
  for (const key in a) {
    if (!hasOwnProperty.call(a, key) || a[key] === undefined) continue;
    const value = own(b, key);
    if (value !== undefined) kept++;
    if (!same(a[key], value)) change(ops, scorePath(key), a[key], value);
  }
  if (kept === countEntries(b)) return;
  for (const key of Object.keys(b))
    if (b[key] !== undefined && own(a, key) === undefined) change(ops, scorePath(key), undefined, b[key]);
}

export function diff(a, b) {
  const ops = [];
  if (!isFields(a) || !isFields(b)) {
    if (!same(a, b)) change(ops, '', a, b);
    return { ops };
  }
  if (!same(a.id, b.id)) change(ops, '/id', a.id, b.id);
  if (!same(a.name, b.name)) change(ops, '/name', a.name, b.name);
  diffAddress(a.address, b.address, ops);
  diffTags(a.tags, b.tags, ops);
  diffScores(a.scores, b.scores, ops);
  return { ops };
}

/** Replaces a primitive and gives the old one. It gives `undefined`, and writes nothing, if it can't. */
function replace(user, path, value) {
  const type = typeof value;
  let old;
  if (!isLiteral(user)) return undefined;
  switch (path) {
    case '/id':
      if (type === 'number' && (old = user.id) !== undefined) user.id = value;
      return old;
    case '/name':
      if (type === 'string' && (old = user.name) !== undefined) user.name = value;
      return old;
    case '/address/street':
      if (type === 'string' && isLiteral(user.address) && (old = user.address.street) !== undefined)
        user.address.street = value;
      return old;
    case '/address/city':
      if (type === 'string' && isLiteral(user.address) && (old = user.address.city) !== undefined)
        user.address.city = value;
      return old;
    case '/address/zip':
      if (type === 'number' && isLiteral(user.address) && (old = user.address.zip) !== undefined)
        user.address.zip = value;
      return old;
  }
  const entry = entryOf(path);
  const holder = entry && (entry.isTag ? user.tags : user.scores);
  if (!isObject(holder) || type !== (entry.isTag ? 'string' : 'number')) return undefined;
  if ((old = own(holder, entry.key)) !== undefined) holder[entry.key] = value;
  return old;
}

const MAX_ENTRIES = 1000;
const entries = new Map();

/** The tag or score that a path names. Paths recur, so each is parsed once. */
function entryOf(path) {
  let entry = entries.get(path);
  if (entry) return entry;
  const [, index, name] = /^\/(?:tags\/(0|[1-9]\d*)|scores\/([^/]*))$/.exec(path) ?? [];
  if (index === undefined && name === undefined) return undefined;
  entry = { isTag: !!index, key: index ? Number(index) : name.replaceAll('~1', '/').replaceAll('~0', '~') };
  if (entries.size === MAX_ENTRIES) entries.clear();
  entries.set(path, entry);
  return entry;
}

const isPlainReplace = (operation) =>
  operation.op === 'replace' &&
  operation.if === undefined &&
  operation.unless === undefined &&
  operation.keys === undefined;

function refuse({ op, path }) {
  throw new Error(`Can't ${op} ${path}.`);
}

export function apply(user, { ops, guard, strict }) {
  if (guard !== undefined) throw new Error("Can't evaluate a guard.");
  const olds = new Array(ops.length);
  for (let index = 0; index < ops.length; index++) {
    const operation = ops[index];
    const old = isPlainReplace(operation) ? replace(user, operation.path, operation.value) : undefined;
    olds[index] = old;
    if (old !== undefined && (!strict || same(old, operation.old))) continue;
    for (; index >= 0; index--) if (olds[index] !== undefined) replace(user, ops[index].path, olds[index]);
    refuse(operation);
  }
  return user;
}

export function patched(user, { ops, guard, strict }) {
  if (guard !== undefined) throw new Error("Can't evaluate a guard.");
  const result = { ...user };
  for (const operation of ops) {
    const { path } = operation;
    // The first letter is enough to choose what to copy: `replace` checks the whole path.
    if (path[1] === 'a' && result.address === user.address) result.address = { ...user.address };
    else if (path[1] === 't' && result.tags === user.tags) result.tags = user.tags.slice();
    else if (path[1] === 's' && result.scores === user.scores) result.scores = { ...user.scores };
    const old = isPlainReplace(operation) ? replace(result, path, operation.value) : undefined;
    if (old === undefined || (strict && !same(old, operation.old))) refuse(operation);
  }
  return result;
}
