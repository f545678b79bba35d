// What is decided about a client before it reaches a document: its page's origin, the document's name, and its access.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { DeepError } from '../../../runtime/src/index.js';
import { type Access, MAX_NAME_LENGTH } from '../protocol/messages.js';
import { badArgument } from '../protocol/options.js';

/** Who asks for which document. */
export interface AccessRequest {
  /** The document's name. */
  name: string;
  /** The `token` that was given to `connect`. */
  token: string | undefined;
  /** The id that the client's replica claims. */
  nodeId: string;
  /** The request that opened the connection, with its headers and cookies. */
  request: IncomingMessage;
}

/** What `authorize` gives. With `user`, the client's node id must be `user`, or start with `user/`. */
export type Permission =
  | Access
  | 'none'
  | false
  | null
  | undefined
  | { access: Access | 'none'; user?: string };

/** Reads an answer of `authorize`. Anything that isn't plainly a grant is none. */
export function grantOf(permission: Permission): { access: Access; user: string | undefined } | undefined {
  if (!permission) return undefined;
  const { access, user } =
    typeof permission === 'object' ? permission : { access: permission, user: undefined };
  if (access === 'none') return undefined;
  if (access !== 'read' && access !== 'write' && access !== 'relay') {
    throw badArgument(`authorize gave ${String(access)}, and not 'write', 'read', 'relay' or 'none'`);
  }
  // `{ access, user: session.name }` must not lift the check when the name is missing.
  const namesUser = typeof permission === 'object' && 'user' in permission;
  if (namesUser && (typeof user !== 'string' || !user || user.includes('/'))) {
    throw badArgument(
      `authorize gave the user ${JSON.stringify(user)}: a user is text, not empty and without "/"`,
    );
  }
  return { access, user };
}

/** The document that `path`, the part of a URL's path below the server's, names. */
export function nameIn(path: string): string {
  let name;
  try {
    name = decodeURIComponent(path);
  } catch {
    throw badName("isn't percent-encoded UTF-8");
  }
  if (!name) throw badName('is missing: connect to a URL such as ws://host:4000/notes');
  if (name.length > MAX_NAME_LENGTH) throw badName(`is longer than ${MAX_NAME_LENGTH} characters`);
  return name;
}

function badName(problem: string): DeepError {
  return new DeepError('INVALID_NAME', `the document's name ${problem}`);
}

/** Gives the test that a request's `Origin` must pass. A browser lets any site open a WebSocket to any address. */
export function originTest(origins: readonly string[] | undefined): (request: IncomingMessage) => boolean {
  if (origins !== undefined && !Array.isArray(origins)) throw badArgument('origins is a list');
  const listed = origins?.map(normalOrigin);
  return ({ headers: { origin, host } }) => {
    // Only browsers are bound to send one.
    if (origin === undefined) return true;
    return listed ? listed.includes('*') || listed.includes(origin) : isLocalPage(origin, host);
  };
}

function normalOrigin(origin: string): string {
  if (origin === '*') return origin;
  const url = URL.canParse(origin) ? new URL(origin) : undefined;
  if (url?.host && !url.host.includes('*') && url.pathname.length <= 1) return `${url.protocol}//${url.host}`;
  throw badArgument(`${JSON.stringify(origin)} is no origin: write one as https://example.com, or * for all`);
}

/** A page on loopback, or at the server's own IP address. A site's name proves nothing: it can be made to lead here. */
function isLocalPage(origin: string, host: string | undefined): boolean {
  if (!URL.canParse(origin)) return false;
  const page = new URL(origin);
  const name = page.hostname.replace(/^\[|\]$/g, '');
  if (!isIP(name)) return name === 'localhost' || name.endsWith('.localhost');
  return name === '::1' || name.startsWith('127.') || page.host === host;
}
