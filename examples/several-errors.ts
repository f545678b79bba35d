// One ApplyError lists all that is wrong with a patch, and none of the patch is applied.
import { ApplyError, apply, fromJSONPatch } from 'deep/macro';

interface Profile {
  /** @deep readonly */
  id: number;
  name: string;
  age: number;
  theme: 'light' | 'dark';
}

const profile: Profile = { id: 7, name: 'Ada', age: 36, theme: 'light' };

const patch = fromJSONPatch<Profile>([
  { op: 'replace', path: '/name', value: 'Grace' },
  { op: 'replace', path: '/id', value: 1 },
  { op: 'replace', path: '/theme', value: 'blue' },
  { op: 'add', path: '/isAdmin', value: true },
  { op: 'remove', path: '/age' },
]);

try {
  apply(profile, patch);
} catch (error) {
  if (!(error instanceof ApplyError)) throw error;
  for (const { code, message } of error.errors) console.log(`${code}: ${message}`);
}
console.log(profile);
