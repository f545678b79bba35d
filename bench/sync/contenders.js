// Each library's own server and client, with default settings. An edit types a character into a shared text and sets
// the author's field to the edit's number, by which a receiver's listener tells which edits have arrived.
import { WebSocket } from 'ws';

export const contenders = {
  deep: {
    async serve(dir) {
      const { directoryStorage, SyncServer } = await import('../../dist/sync/src/server.js');
      return new SyncServer({ storage: await directoryStorage(dir) }).listen(0);
    },
    async join(url, name, id, onArrival) {
      const { Replica, Text } = await import('../../dist/crdt/src/index.js');
      const { connect } = await import('../../dist/sync/src/index.js');
      const replica = new Replica({ text: new Text(), latest: {} }, `c${id}`);
      replica.subscribe(({ ops }, source) => {
        if (source === 'local') return;
        for (const { path, value } of ops)
          if (path !== '/text') onArrival(Number(path.slice('/latest/'.length)), value);
      });
      await connect(replica, `${url}/${name}`, { WebSocket, timeout: 60_000 }).saved();
      return {
        edit: (number) =>
          replica.edit(({ text, latest }) => {
            text.insert(text.length, String(id % 10));
            latest[id] = number;
          }),
        text: () => replica.value.text.toString(),
      };
    },
  },

  // It has no extension, so it stores nothing. Its clients share no presence, as deep's here don't.
  Hocuspocus: {
    async serve() {
      const { Server } = await import('@hocuspocus/server');
      const server = new Server({ port: 0, address: '127.0.0.1', quiet: true });
      await server.listen();
      return `ws://127.0.0.1:${server.address.port}`;
    },
    async join(url, name, id, onArrival) {
      const { HocuspocusProvider } = await import('@hocuspocus/provider');
      const document = new (await import('yjs')).Doc();
      const [text, latest] = [document.getText('text'), document.getMap('latest')];
      latest.observe(({ keysChanged }, { local }) => {
        if (!local) for (const key of keysChanged) onArrival(Number(key), latest.get(key));
      });
      const options = {
        url,
        name,
        document,
        awareness: null,
        WebSocketPolyfill: WebSocket,
        messageReconnectTimeout: 120_000,
      };
      await new Promise((onSynced) => new HocuspocusProvider({ ...options, onSynced }));
      return {
        edit: (number) =>
          document.transact(() => {
            text.insert(text.length, String(id % 10));
            latest.set(String(id), number);
          }),
        text: () => text.toString(),
      };
    },
  },
};
