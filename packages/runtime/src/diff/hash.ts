// Small, fast hashes. A collision costs time or a worse pairing, never a wrong patch.

/** A number for a text. */
export function hashText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** Spreads each bit of a number over all the others. */
export function mix(number: number): number {
  const first = Math.imul(number ^ (number >>> 16) ^ 0x5bd1e995, 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
