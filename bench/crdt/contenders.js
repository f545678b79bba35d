// Each contender makes one transaction, and one update as bytes, for each of a trace's. `receive` decodes and applies one.
import { type } from '../../test/crdt/traces.js';

export const contenders = {
  deep: () => deep({}),
  'deep, with an id': () => deep({ id: 'document' }),

  async Yjs() {
    const Y = await import('yjs');
    return yjs(Y, 'update', Y.applyUpdate, Y.encodeStateAsUpdate);
  },

  async 'Yjs, V2'() {
    const Y = await import('yjs');
    return yjs(Y, 'updateV2', Y.applyUpdateV2, Y.encodeStateAsUpdateV2);
  },

  async Loro() {
    const { LoroDoc } = await import('loro-crdt');
    let latest;
    const subscriptions = [];
    return {
      create() {
        const doc = new LoroDoc();
        // A subscription ends when it is collected.
        subscriptions.push(doc.subscribeLocalUpdates((update) => (latest = update)));
        return { doc, text: doc.getText('text') };
      },
      edit({ doc, text }, txn) {
        type(text, txn);
        doc.commit();
        return latest;
      },
      receive: ({ doc }, update) => doc.import(update),
      text: ({ doc }) => doc.getText('text').toString(),
      save: ({ doc }) => doc.export({ mode: 'snapshot' }),
      saveCompacted: ({ doc }) => doc.export({ mode: 'shallow-snapshot', frontiers: doc.frontiers() }),
      load: (saved) => ({ doc: LoroDoc.fromSnapshot(saved) }),
    };
  },

  async Automerge() {
    const A = await import('@automerge/automerge');
    const start = A.save(A.from({ text: '' }));
    return {
      create: () => ({ doc: A.load(start) }),
      edit(holder, { patches }) {
        holder.doc = A.change(holder.doc, (draft) =>
          patches.forEach((patch) => A.splice(draft, ['text'], ...patch)),
        );
        return A.getLastLocalChange(holder.doc);
      },
      receive: (holder, update) => ([holder.doc] = A.applyChanges(holder.doc, [update])),
      text: ({ doc }) => doc.text,
      save: ({ doc }) => A.save(doc),
      load: (saved) => ({ doc: A.load(saved) }),
    };
  },
};

async function deep(options) {
  const { decodeDelta, decodeSnapshot, encodeDelta, encodeSnapshot, Replica, Text } =
    await import('../../dist/crdt/src/index.js');
  const save = (replica) => encodeSnapshot(replica.toJSON());
  return {
    create: (nodeId) => new Replica({ text: new Text() }, nodeId, options),
    edit: (replica, txn) => encodeDelta(replica.edit((draft) => type(draft.text, txn))),
    receive: (replica, update) => replica.applyDelta(decodeDelta(update)),
    text: (replica) => replica.value.text.toString(),
    save,
    saveCompacted(replica) {
      replica.compact();
      return save(replica);
    },
    load: (saved) => Replica.fromJSON(decodeSnapshot(saved)),
  };
}

/** Yjs drops deleted text as it goes, so its snapshot is always a compacted one. */
function yjs(Y, event, apply, encode) {
  let latest;
  let created = 0;
  const note = (update) => (latest = update);
  return {
    create() {
      const doc = new Y.Doc();
      // Ids break ties, which a concurrent trace expects in the order of its writers. A random one is as long.
      doc.clientID = 2 ** 31 + created++;
      return { doc, text: doc.getText('text') };
    },
    edit({ doc, text }, txn) {
      // With a listener, Yjs would also encode each update that it receives.
      doc.on(event, note);
      doc.transact(() => type(text, txn));
      doc.off(event, note);
      return latest;
    },
    receive: ({ doc }, update) => apply(doc, update),
    text: ({ doc }) => doc.getText('text').toString(),
    save: ({ doc }) => encode(doc),
    saveCompacted: ({ doc }) => encode(doc),
    load(saved) {
      const doc = new Y.Doc();
      apply(doc, saved);
      return { doc };
    },
  };
}
