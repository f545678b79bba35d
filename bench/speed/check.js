/** A contender's answer was wrong. The message says how. */
export class WrongAnswer extends Error {}

const isObject = (value) => typeof value === 'object' && value !== null;

/** How a result differs from the JSON value expected, if it does. As in JSON, `undefined` counts as absent. */
function mismatch(actual, expected) {
  if (actual === expected) return undefined;
  if (actual === undefined) return { verb: 'loses', path: '' };
  if (expected === undefined) return { verb: 'adds', path: '' };
  if (!isObject(actual) || !isObject(expected) || Array.isArray(actual) !== Array.isArray(expected))
    return { verb: 'has the wrong value at', path: '' };
  for (const key in expected) {
    const found = mismatch(actual[key], expected[key]);
    if (found) return { verb: found.verb, path: `/${key}${found.path}` };
  }
  for (const key in actual)
    if (actual[key] !== undefined && !(key in expected)) return { verb: 'adds', path: `/${key}` };
  return undefined;
}

export function expectSame(actual, expected, subject) {
  const found = mismatch(actual, expected);
  if (found) throw new WrongAnswer(`${subject} ${found.verb} ${found.path || 'the root'}`);
}

/** The first place where a copy holds an object of the original. */
export function sharedPath(copy, original) {
  if (!isObject(original)) return undefined;
  if (copy === original) return '';
  for (const key in original) {
    const path = sharedPath(copy[key], original[key]);
    if (path !== undefined) return `/${key}${path}`;
  }
  return undefined;
}
