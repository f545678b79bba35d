export { withMethodRules } from './models/method-rules.js';
export { withSchema } from './schema/schema.js';
export { diffByTable } from './diff/table.js';
export { cloneByTable, equalByTable } from './walks/table.js';
