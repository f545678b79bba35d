export {
  cloneSymbol,
  diffSymbol,
  equalSymbol,
  keySymbol,
  register,
  type Registration,
} from './values/hooks.js';
