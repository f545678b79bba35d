// How this repository's own programs are compiled. A project that uses deep needs the same two lines.
export default {
  plugins: ['deep/babel'],
  presets: ['@babel/preset-typescript'],
};
