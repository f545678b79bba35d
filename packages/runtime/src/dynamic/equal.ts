export { equalAny } from './anything.js';
