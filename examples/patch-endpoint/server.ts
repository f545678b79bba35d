// An HTTP PATCH endpoint (RFC 5789) whose only schema is a TypeScript type.
import { createServer, type IncomingMessage, type Server } from 'node:http';
import { ApplyError, DeepError, type Patch, fromJSONPatch, fromMergePatch, model } from 'deep/macro';

export interface User {
  /** @deep readonly */
  id: number;
  name: string;
  plan: 'free' | 'pro';
  tags: string[];
  /** @deep ignore */
  passwordHash?: string;
}

interface Reply {
  status: number;
  body: unknown;
}

const UserModel = model<User>();
const MAX_BODY_BYTES = 64 * 1024;

const readers = new Map<string, (body: Buffer, user: User) => Patch<User>>([
  ['application/json-patch+json', (body) => fromJSONPatch(body)],
  ['application/merge-patch+json', (body, user) => fromMergePatch(body, user)],
]);

/** These failures depend on the user's present state. The others would fail against any user. */
const CONFLICTS = new Set(['TEST_FAILED', 'GUARD_FAILED', 'OLD_MISMATCH', 'PATH_NOT_FOUND', 'KEY_NOT_FOUND']);

/** Serves GET and PATCH at /users/ID. */
export function createUserServer(users: Map<number, User>): Server {
  return createServer(async (request, response) => {
    const { status, body } = await route(request, users).catch(replyToError);
    response.writeHead(status, {
      'content-type': 'application/json',
      'accept-patch': [...readers.keys()].join(', '),
      allow: 'GET, PATCH',
    });
    response.end(JSON.stringify(body));
  });
}

async function route(request: IncomingMessage, users: Map<number, User>): Promise<Reply> {
  // Nothing waits after this, so no other request comes between reading a user and saving it.
  const body = await readBody(request);
  const user = users.get(Number(/^\/users\/(\d+)$/.exec(request.url!)?.[1]));
  if (!user) return problem(404, 'no such user');
  if (request.method === 'GET') return show(user);
  if (request.method !== 'PATCH') return problem(405, 'use GET or PATCH');

  const read = readers.get(request.headers['content-type']?.split(';')[0].trim().toLowerCase() ?? '');
  if (!read) return problem(415, 'see the Accept-Patch header');
  if (!body) return problem(413, `a patch may have ${MAX_BODY_BYTES} bytes`);

  // Without a logger, a "log" operation would write the sender's text to the console.
  const updated = UserModel.patched(user, read(body, user), { logger() {} });
  users.set(user.id, updated);
  return show(updated);
}

/** The request's body, or `undefined` if it is too long. */
async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request) {
    length += chunk.length;
    if (length <= MAX_BODY_BYTES) chunks.push(chunk);
  }
  return length <= MAX_BODY_BYTES ? Buffer.concat(chunks) : undefined;
}

function replyToError(error: unknown): Reply {
  if (error instanceof ApplyError) {
    const status = error.errors.every(({ code }) => CONFLICTS.has(code)) ? 409 : 422;
    return { status, body: { errors: error.errors } };
  }
  if (error instanceof DeepError) return problem(400, error.message);
  console.error(error);
  return problem(500, 'the server failed');
}

/** A clone has no ignored fields, so the password hash stays here. */
function show(user: User): Reply {
  return { status: 200, body: UserModel.clone(user) };
}

function problem(status: number, message: string): Reply {
  return { status, body: { errors: [{ message }] } };
}
