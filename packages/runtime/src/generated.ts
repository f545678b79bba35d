export { escapeSegment } from './pointer.js';
