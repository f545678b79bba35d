// Each contender replays a trace with one transaction, and one update to send, for each of the trace's.
import { type } from '../../test/crdt/traces.js';

export const contenders = {
  async deep() {
    const { Replica, Text } = await import('../../dist/crdt/src/index.js');
    return {
      replay(txns, send) {
        const replica = new Replica({ text: new Text() }, 'writer');
        for (const txn of txns) send(replica.edit((draft) => type(draft.text, txn)));
        return replica;
      },
      text: (replica) => replica.value.text.toString(),
      save: (replica) => JSON.stringify(replica),
      load: (saved) => Replica.fromJSON(saved),
      wire: (delta) => JSON.stringify(delta),
    };
  },

  async Yjs() {
    const Y = await import('yjs');
    return {
      replay(txns, send) {
        const doc = new Y.Doc();
        const text = doc.getText('text');
        doc.on('update', send);
        for (const txn of txns) doc.transact(() => type(text, txn));
        return doc;
      },
      text: (doc) => doc.getText('text').toString(),
      save: (doc) => Y.encodeStateAsUpdate(doc),
      load(saved) {
        const doc = new Y.Doc();
        Y.applyUpdate(doc, saved);
        return doc;
      },
    };
  },

  Loro: () => loro(true),
  'Loro, no updates': () => loro(false),

  async Automerge() {
    const A = await import('@automerge/automerge');
    return {
      replay(txns, send) {
        let doc = A.from({ text: '' });
        for (const { patches } of txns) {
          doc = A.change(doc, (draft) => patches.forEach((patch) => A.splice(draft, ['text'], ...patch)));
          send(A.getLastLocalChange(doc));
        }
        return doc;
      },
      text: (doc) => doc.text,
      save: (doc) => A.save(doc),
      load: (saved) => A.load(saved),
    };
  },
};

async function loro(makesUpdates) {
  const { LoroDoc } = await import('loro-crdt');
  return {
    replay(txns, send) {
      const doc = new LoroDoc();
      const text = doc.getText('text');
      if (makesUpdates) doc.subscribeLocalUpdates(send);
      for (const txn of txns) {
        type(text, txn);
        doc.commit();
      }
      return doc;
    },
    text: (doc) => doc.getText('text').toString(),
    save: (doc) => doc.export({ mode: 'snapshot' }),
    load: (saved) => LoroDoc.fromSnapshot(saved),
  };
}
