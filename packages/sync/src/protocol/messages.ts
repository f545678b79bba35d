// The wire format. A message is one binary WebSocket frame: a letter for its type, its fields as JSON if it has any,
// a zero byte, and its body, which is a delta or a snapshot in the CRDT's binary form.
import type { Version } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import { isVersion } from './versions.js';

/** The version of the wire format. A `hello` that holds it, and the `error` that refuses it, never change their shape. */
export const PROTOCOL_VERSION = 1;

/** The most UTF-16 units in the JSON of one client's presence. */
export const MAX_PRESENCE_LENGTH = 4096;

/** The most UTF-16 units in a node id, or in a document's name. */
export const MAX_NAME_LENGTH = 256;

/** What a connection may do. `relay` may also deliver edits that others made. */
export type Access = 'read' | 'write' | 'relay';

/** The server's limits that a client keeps to. */
export interface Allowance {
  readonly messageBytes: number;
  readonly messagesPerSecond: number;
  readonly waitingDeltas: number;
}

/** One connection's presence. `id` stays the same when its link reconnects, and `json` is its state. */
export interface Attendee {
  readonly id: string;
  readonly nodeId: string;
  readonly json: string;
}

/** Presence by connection. `null` is one that has gone. */
export type Attendance = Record<string, Attendee | null>;

/** The first message. `session` is a secret from which the server derives the link's id. */
export interface Hello {
  type: 'hello';
  version: number;
  nodeId: string;
  session: string;
  token?: string;
  have: Version;
}

/** Answers `hello` with the edits that the client lacks. Without `have` there is no document yet, and another follows. */
export interface Welcome {
  type: 'welcome';
  id: string;
  access: Access;
  allowance: Allowance;
  have?: Version;
  body?: Uint8Array;
}

export type ClientMessage =
  | Hello
  /** The start of a new document: a snapshot with no history. */
  | { type: 'create'; body: Uint8Array }
  /** `keys` prove the runs that this connection sends for the first time. */
  | { type: 'edit'; keys?: Record<string, string>; body: Uint8Array }
  | { type: 'presence'; json?: string }
  | { type: 'ping' };

export type ServerMessage =
  | Welcome
  | { type: 'delta'; body: Uint8Array }
  /** The oldest `count` of the client's unacknowledged edits are stored. */
  | { type: 'saved'; count: number }
  | { type: 'peers'; peers: Attendance }
  | { type: 'pong' }
  /** The last message of a connection. `retry` says whether another may fare better. */
  | { type: 'error'; code: string; message: string; retry: boolean };

type Message = ClientMessage | ServerMessage;
type Checks = Record<string, (field: unknown) => boolean>;

/** Each type's letter, and the check of each of its fields. */
export type Grammar<Sent extends Message> = Record<Sent['type'], [letter: string, checks: Checks]>;

const isString = (field: unknown): boolean => typeof field === 'string';
const isName = (field: unknown): boolean =>
  typeof field === 'string' && field !== '' && field.length <= MAX_NAME_LENGTH;
const isObject = (field: unknown): field is object =>
  typeof field === 'object' && !!field && !Array.isArray(field);
const isBody = (field: unknown): boolean => field instanceof Uint8Array;

export const FROM_CLIENT: Grammar<ClientMessage> = {
  hello: [
    'H',
    {
      version: checkProtocol,
      nodeId: isName,
      session: isName,
      token: (token) => token === undefined || isString(token),
      have: isVersion,
    },
  ],
  create: ['C', { body: isBody }],
  edit: ['E', { keys: (keys) => keys === undefined || isObject(keys), body: isBody }],
  presence: ['P', { json: (json) => json === undefined || isPresence(json) }],
  ping: ['?', {}],
};

export const FROM_SERVER: Grammar<ServerMessage> = {
  welcome: [
    'w',
    { id: isString, allowance: isObject, have: (have) => have === undefined || isVersion(have) },
  ],
  delta: ['d', { body: isBody }],
  saved: ['s', { count: Number.isSafeInteger }],
  peers: ['p', { peers: isObject }],
  pong: ['!', {}],
  error: ['e', { code: isString, message: isString }],
};

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder();

export function writeMessage<Sent extends Message>(grammar: Grammar<Sent>, message: Sent): Uint8Array {
  const { type, body, ...fields } = message as { type: Sent['type']; body?: Uint8Array };
  const json = JSON.stringify(fields);
  const head = json === '{}' ? undefined : encoder.encode(json);
  const bodyAt = (head?.length ?? 0) + 2;
  const frame = new Uint8Array(bodyAt + (body?.length ?? 0));
  frame[0] = grammar[type][0].charCodeAt(0);
  if (head) frame.set(head, 1);
  if (body) frame.set(body, bodyAt);
  return frame;
}

/** Decodes a frame that may come from anyone. */
export function readMessage<Sent extends Message>(grammar: Grammar<Sent>, frame: Uint8Array): Sent {
  const type = typeOf(grammar, String.fromCharCode(frame[0]));
  const end = frame.indexOf(0);
  if (!type || end < 0) throw badMessage("it isn't a message of deep's sync protocol");
  const message = end > 1 ? parseFields(frame.subarray(1, end), type) : {};
  message.type = type;
  message.body = end + 1 < frame.length ? frame.subarray(end + 1) : undefined;
  const checks = grammar[type][1];
  for (const name in checks) {
    if (!checks[name](message[name]))
      throw badMessage(`the ${name} of its ${type} is missing, malformed or too long`);
  }
  return message as unknown as Sent;
}

export function badMessage(reason: string): DeepError {
  return new DeepError('BAD_MESSAGE', `a message is refused: ${reason}`);
}

function typeOf<Sent extends Message>(grammar: Grammar<Sent>, letter: string): Sent['type'] | undefined {
  for (const type in grammar) if (grammar[type as Sent['type']][0] === letter) return type as Sent['type'];
  return undefined;
}

function parseFields(bytes: Uint8Array, type: string): Record<string, unknown> {
  const fields = parse(decoder.decode(bytes));
  if (!isObject(fields)) throw badMessage(`the fields of its ${type} are no JSON object`);
  return fields as Record<string, unknown>;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

function isPresence(json: unknown): boolean {
  return typeof json === 'string' && json.length <= MAX_PRESENCE_LENGTH && parse(json) !== undefined;
}

function checkProtocol(version: unknown): boolean {
  if (typeof version !== 'number' || version === PROTOCOL_VERSION) return version === PROTOCOL_VERSION;
  throw new DeepError(
    'UNSUPPORTED_VERSION',
    `the client speaks version ${version} of the sync protocol, and this server version ${PROTOCOL_VERSION}`,
  );
}
