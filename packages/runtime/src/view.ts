export { type HTMLOptions, toHTML } from './display/html.js';
export { stylesheet } from './display/stylesheet.js';
