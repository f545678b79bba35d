// `next dev` asks the npm registry for its latest version, and has no setting that stops it.
const { fetch } = globalThis;

globalThis.fetch = async (request, options) => {
  const { hostname } = new URL(request.url ?? request);
  if (hostname !== '127.0.0.1' && hostname !== 'localhost') throw new Error(`Tests don't call ${hostname}.`);
  return fetch(request, options);
};
