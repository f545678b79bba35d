// Three editors read one article. A strict patch fails only if a field that it changes has changed since.
import { ApplyError, apply, asStrict, clone, diff } from 'deep/macro';

interface Article {
  title: string;
  body: string;
}

const stored: Article = { title: 'Draft', body: 'To do' };

function save(editor: string, read: Article, changes: Partial<Article>): void {
  try {
    apply(stored, asStrict(diff<Article>(read, { ...read, ...changes })));
    console.log(`${editor} saved`);
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    const [{ code, path }] = error.errors;
    console.log(`${editor} must read again: ${code} at ${path}`);
  }
}

const read = clone(stored);
save('Ann', read, { title: 'Launch plan' });
save('Bo', read, { body: 'Ship in May' });
save('Cy', read, { title: 'Roadmap' });
save('Cy', clone(stored), { title: 'Launch plan and roadmap' });
console.log(stored);
