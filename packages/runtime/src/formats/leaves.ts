import { bytesOf } from '../kinds/bytes.js';

/** The tags of the values that are stored as their bytes. */
const BYTES = /^((Big)?(Int|Uint|Float)\d+(Clamped)?Array|DataView|ArrayBuffer|Buffer)$/;

type Globals = Record<string, { new (buffer: ArrayBuffer): unknown; from(buffer: ArrayBuffer): unknown }>;

/** Whether `tag` is that of an object that holds no other objects. */
export function isLeaf(tag: string): boolean {
  return /^(Date|RegExp|URL|URLSearchParams)$/.test(tag) || BYTES.test(tag);
}

/** What stands for an object that holds no other objects, or `undefined` if `tag` is no such kind. */
export function encodeLeaf(value: object, tag: string, binary?: boolean): unknown {
  if (tag === 'Date') return (value as Date).toJSON();
  if (/^(RegExp|URL|URLSearchParams)$/.test(tag)) return `${value}`;
  if (!BYTES.test(tag)) return undefined;
  const bytes = bytesOf(value as ArrayBuffer);
  return binary ? bytes : btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

/** The value that a tag and its content stand for. Throws if they stand for none. */
export function decodeLeaf(tag: string, content: unknown): unknown {
  if (content === null) {
    if (tag === 'undefined') return undefined;
    if (tag === 'Date') return new Date(NaN);
  }
  if (BYTES.test(tag) && content instanceof Uint8Array) return fromBytes(tag, new Uint8Array(content));
  if (typeof content === 'string') {
    if (BYTES.test(tag))
      return fromBytes(
        tag,
        Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)),
      );
    if (tag === 'number' && /^(NaN|-?Infinity|-0)$/.test(content)) return +content;
    if (tag === 'bigint' && /^-?\d+$/.test(content)) return BigInt(content);
    if (tag === 'string' && content[0] === '"') return JSON.parse(content);
    if (tag === 'Date' && new Date(content).toJSON() === content) return new Date(content);
    if (tag === 'URL') return new URL(content);
    if (tag === 'URLSearchParams') return new URLSearchParams(content);
    const parts = tag === 'RegExp' && /^\/(.*)\/(\w*)$/.exec(content);
    if (parts) return RegExp(parts[1], parts[2]);
  }
  throw Error('unknown tag, or wrong content');
}

function fromBytes(tag: string, { buffer }: Uint8Array<ArrayBuffer>): unknown {
  const Kind = (globalThis as unknown as Globals)[tag];
  // Browsers have no Buffer, and get the Uint8Array that it extends.
  if (tag === 'Buffer') return Kind?.from(buffer) ?? new Uint8Array(buffer);
  return tag === 'ArrayBuffer' ? buffer : new Kind(buffer);
}
