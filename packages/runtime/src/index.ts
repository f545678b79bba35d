export * from './exports.js';
/** Every export, as the default of `deep/macro` has them. As a namespace, it lets bundlers drop what isn't used. */
export * as default from './exports.js';
