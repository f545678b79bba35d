import { DeepError } from '../errors/deep-error.js';

/** Writes a property name, index or key as one segment of an RFC 6901 pointer, without the slash. */
export function escapeSegment(name: string | number): string {
  const text = `${name}`;
  // For a name's few letters, a loop is faster than two searches.
  for (let index = 0; index < text.length; index++) {
    if (text[index] === '~' || text[index] === '/') return text.replaceAll('~', '~0').replaceAll('/', '~1');
  }
  return text;
}

/** The name that one segment stands for. */
export function unescapeSegment(segment: string): string {
  return segment.includes('~') ? segment.replaceAll('~1', '/').replaceAll('~0', '~') : segment;
}

/** Whether a segment could name a place in an array. */
export function mayBeIndex(segment: string): boolean {
  return /^(\d+|-)$/.test(segment);
}

/** Whether a value is an RFC 6901 pointer. */
export function isPointer(value: unknown): value is string {
  return typeof value === 'string' && !/^[^/]|~(?![01])/.test(value);
}

/** Throws unless `pointer` is one. */
export function checkPointer(pointer: string): void {
  if (!isPointer(pointer)) {
    throw new DeepError('INVALID_PATH', 'a path is a JSON Pointer, such as "/items/0"');
  }
}

/** Splits an RFC 6901 pointer into its unescaped segments. */
export function parsePointer(pointer: string): string[] {
  checkPointer(pointer);
  return pointer.split('/').slice(1).map(unescapeSegment);
}

/** The inverse of `parsePointer`. */
export function formatPointer(segments: readonly (string | number)[]): string {
  return segments.map((segment) => `/${escapeSegment(segment)}`).join('');
}
