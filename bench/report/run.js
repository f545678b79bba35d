// npm run bench:docs
import { writeDocs } from './docs.js';

await writeDocs();
