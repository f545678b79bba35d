// babel-plugin-macros ignores `exports` and loads this file. Everything else gets `exports["./macro"]`.
export { default } from './dist/plugins/src/babel/macro.js';
