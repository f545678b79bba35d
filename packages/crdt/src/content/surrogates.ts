/** Whether the unit at `index` is the second half of a surrogate pair. */
export function isSecondHalf(text: string, index: number): boolean {
  return (text.charCodeAt(index) & 0xfc00) === 0xdc00;
}

/** Whether `text` holds half of a surrogate pair without the other. */
export function hasLoneSurrogate(text: string): boolean {
  return text.length === 1 ? (text.charCodeAt(0) & 0xf800) === 0xd800 : /\p{Cs}/u.test(text);
}
