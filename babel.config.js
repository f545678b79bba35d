// How this repository's own programs are compiled. Babel finds a plugin by name only if it is installed, so here
// it is imported. A project that uses deep writes `plugins: ['deep/babel']`.
import deep from 'deep/babel';

export default {
  plugins: [deep],
  presets: ['@babel/preset-typescript'],
};
