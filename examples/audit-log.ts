// Records who changed what. A tag keeps the secret out of the log, and no value can forge a line.
import { clone, diff, isEmpty, summary } from 'deep/macro';

interface Account {
  name: string;
  email: string;
  roles: string[];
  /** @deep ignore */
  passwordHash?: string;
}

let account: Account = { name: 'Ada', email: 'ada@example.com', roles: ['reader'], passwordHash: 'a1' };

function update(author: string, change: (draft: Account) => void): void {
  // A clone leaves ignored fields out.
  const next: Account = { ...clone(account), passwordHash: account.passwordHash };
  change(next);
  const patch = diff(account, next);
  account = next;
  console.log(isEmpty(patch) ? `${author}: nothing to record` : `${author}:\n${summary(patch)}`);
}

update('admin', (draft) => {
  draft.email = 'ada@example.org';
  draft.roles.push('editor');
});
update('ada', (draft) => (draft.passwordHash = 'b2'));
update('ada', (draft) => (draft.name = 'Ada\nadd /roles/2: "owner"'));
