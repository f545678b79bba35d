// What the hosts and the `deep` command use of the runtime besides its public entry.
export { fitsNumber } from './formats/json.js';
export { decodeText } from './formats/text.js';
