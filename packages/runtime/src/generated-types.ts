export { withSchema } from './schema/schema.js';
