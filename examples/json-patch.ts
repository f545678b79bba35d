// Exchanges RFC 6902 patches with fast-json-patch, in both directions.
import { diff, fromJSONPatch, patched, toJSONPatch } from 'deep/macro';
import jsonPatch, { type Operation } from 'fast-json-patch';

interface Playlist {
  name: string;
  songs: string[];
}

const before: Playlist = { name: 'Road', songs: ['b', 'c', 'd'] };
const after: Playlist = { name: 'Road trip', songs: ['a', 'b', 'c', 'd'] };

const sent = JSON.stringify(toJSONPatch(diff(before, after)));
const theirResult = jsonPatch.applyPatch(structuredClone(before), JSON.parse(sent) as Operation[], true);
console.log('deep writes:', sent);
console.log('fast-json-patch makes:', JSON.stringify(theirResult.newDocument));

const received = JSON.stringify(jsonPatch.compare(after, { ...after, songs: ['a', 'b', 'c'] }));
console.log('fast-json-patch writes:', received);
console.log('deep makes:', JSON.stringify(patched(after, fromJSONPatch(received))));
