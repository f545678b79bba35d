// Keeps a copy of the page, for a reload while the server is away. The network always comes first.

/** The part of a service worker's events that is used: their types can't be loaded beside the page's. */
interface WorkerEvent extends Event {
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

async function keepPage(): Promise<void> {
  const html = await (await fetch('/')).text();
  await (await caches.open('board')).addAll(['/', ...(html.match(/\/assets\/[^"]+/g) ?? [])]);
}

async function answer(request: Request): Promise<Response> {
  try {
    return await fetch(request);
  } catch {
    return (await caches.match(request, { ignoreSearch: true, ignoreVary: true })) ?? Response.error();
  }
}

addEventListener('install', (event) => (event as WorkerEvent).waitUntil(keepPage()));
addEventListener('fetch', (untyped) => {
  const event = untyped as WorkerEvent;
  event.respondWith(answer(event.request));
  if (event.request.mode === 'navigate') event.waitUntil(keepPage().catch(() => {}));
});
