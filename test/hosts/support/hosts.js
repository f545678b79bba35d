// Each host's set-up as a user writes it. `files` takes deep's options as source text; `build` writes
// `bundle`, which Node runs; `watch` keeps it current.

const SWC = `{ jsc: { parser: { syntax: 'typescript' }, target: 'es2022' } }`;
const babelPlugins = (options) =>
  `presets: ['@babel/preset-typescript'], plugins: [['deep/babel', ${options}]]`;

/** A host whose config has webpack's form. The script does what webpack-cli and the Rspack CLI do. */
export function webpackLike(tool, { imports = '', use, plugins = () => '', more = '' }) {
  return {
    files: (options = '{}') => ({
      'config.js': `${imports}
export default {
  mode: process.env.BUILD_MODE ?? 'production',
  target: 'node',
  entry: './src/main.ts',
  output: { filename: 'main.cjs' },
  devtool: 'source-map',
  optimization: { minimize: false },
  resolve: { extensions: ['.ts', '.js'] },
  module: { rules: [{ test: /\\.ts$/, use: ${use(options)} }] },
  plugins: [${plugins(options)}],
  ${more}
};`,
      'build.js': `import bundler from '${tool}';
import config from './config.js';

bundler({ ...config, watch: process.argv.includes('--watch') }, (error, stats) => {
  console.log(error ?? stats.toString({ preset: 'errors-warnings', modules: true, cachedModules: true, orphanModules: true, modulesSpace: 200 }));
  if (error || stats.hasErrors()) process.exitCode = 1;
});`,
    }),
    build: 'node build.js',
    watch: 'BUILD_MODE=development node build.js --watch',
    bundle: 'dist/main.cjs',
  };
}

export const webpackPlugin = {
  imports: `import deep from 'deep/webpack';`,
  use: () => `{ loader: 'swc-loader', options: ${SWC} }`,
  plugins: (options) => `deep(${options})`,
};

export const rspackPlugin = {
  imports: `import deep from 'deep/rspack';`,
  use: () => `{ loader: 'builtin:swc-loader', options: ${SWC} }`,
  plugins: (options) => `deep(${options})`,
};

export const babelLoader = {
  use: (options) =>
    `{ loader: 'babel-loader', options: { cacheDirectory: '.cache', ${babelPlugins(options)} } }`,
};

/** Hosts that bundle, and so ship one copy of a type's routines. */
export const bundlers = {
  Vite: {
    files: (options = '') => ({
      'vite.config.js': `import deep from 'deep/vite';
export default {
  plugins: [deep(${options})],
  build: { sourcemap: true, minify: false, rolldownOptions: { input: 'src/main.ts', output: { entryFileNames: 'main.js' } } },
};`,
    }),
    build: 'vite build',
    watch: 'vite build --watch',
    bundle: 'dist/main.js',
  },
  'Vite SSR': {
    files: (options = '') => ({
      'vite.config.js': `import deep from 'deep/vite';
export default { plugins: [deep(${options})], build: { sourcemap: true } };`,
    }),
    build: 'vite build --ssr src/main.ts',
    bundle: 'dist/main.js',
  },
  Rollup: {
    files: (options = '') => ({
      'rollup.config.js': `import resolve from '@rollup/plugin-node-resolve';
import swc from '@rollup/plugin-swc';
import deep from 'deep/rollup';
export default {
  input: 'src/main.ts',
  output: { dir: 'dist', sourcemap: true },
  plugins: [resolve({ extensions: ['.ts', '.js'] }), swc({ include: '**/*.ts' }), deep(${options})],
};`,
    }),
    build: 'rollup -c',
    watch: 'rollup -c --watch',
    bundle: 'dist/main.js',
  },
  Rolldown: {
    files: (options = '') => ({
      'rolldown.config.js': `import deep from 'deep/rolldown';
export default { input: 'src/main.ts', output: { dir: 'dist', sourcemap: true }, plugins: [deep(${options})] };`,
    }),
    build: 'rolldown -c',
    watch: 'rolldown -c --watch',
    bundle: 'dist/main.js',
  },
  esbuild: {
    files: (options = '') => ({
      'build.js': `import deep from 'deep/esbuild';
import { build, context } from 'esbuild';
const options = { entryPoints: ['src/main.ts'], bundle: true, outdir: 'dist', sourcemap: true, plugins: [deep(${options})] };
if (process.argv.includes('--watch')) await (await context(options)).watch();
else await build(options);`,
    }),
    build: 'node build.js',
    watch: 'node build.js --watch',
    bundle: 'dist/main.js',
  },
  webpack: webpackLike('webpack', webpackPlugin),
  Rspack: webpackLike('@rspack/core', rspackPlugin),
  'deep/loader in front of swc-loader': webpackLike('webpack', {
    use: (options) =>
      `[{ loader: 'swc-loader', options: ${SWC} }, { loader: 'deep/loader', options: ${options} }]`,
  }),
};

/** A script that compiles each file of src to CommonJS, by `compile(file, source)`. */
const eachFile = (head, compile) => `${head}
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

mkdirSync('dist', { recursive: true });
writeFileSync('dist/package.json', '{ "type": "commonjs" }');
for (const name of ['main', 'report']) {
  const filename = \`src/\${name}.ts\`;
  const source = readFileSync(filename, 'utf8');
  writeFileSync(\`dist/\${name}.js\`, (${compile}).code);
}`;

const swcCall = (name, options) =>
  `${name}(source, { filename, sourceMaps: 'inline', module: { type: 'commonjs' }, ...${SWC}, ...${options} })`;

/** Babel on its own, with `plugins` as source text. */
export const babelFiles = (plugins) => ({
  'babel.config.js': `export default {
  presets: ['@babel/preset-typescript'],
  plugins: [${plugins}, '@babel/plugin-transform-modules-commonjs'],
};`,
  'build.js': eachFile(
    `import { transformAsync, version } from '@babel/core';\nconsole.log('Babel', version);`,
    `await transformAsync(source, { filename, sourceFileName: filename, sourceMaps: 'inline' })`,
  ),
});

/** Hosts that see one file at a time. */
export const transformers = {
  'the Babel plugin inside Vite': {
    files: (options = '{}') => ({
      'vite.config.js': `import babel from 'vite-plugin-babel';
export default {
  plugins: [babel({ include: /\\.ts$/, babelConfig: { sourceMaps: true, ${babelPlugins(options)} } })],
  build: { sourcemap: true, ssr: 'src/main.ts' },
};`,
    }),
    build: 'vite build',
    bundle: 'dist/main.js',
  },
  'the Babel plugin inside babel-loader': webpackLike('webpack', babelLoader),
  'Babel 7 with CommonJS output': {
    files: (options = '{}') => babelFiles(`['deep/babel', ${options}]`),
    build: 'node build.js',
    bundle: 'dist/main.js',
  },
  "deep/swc's transform": {
    files: (options = '{}') => ({
      'build.js': eachFile(`import { transform } from 'deep/swc';`, `await ${swcCall('transform', options)}`),
    }),
    build: 'node build.js',
    bundle: 'dist/main.js',
  },
  "deep/swc's transformSync": {
    files: (options = '{}') => ({
      'build.js': eachFile(`import { transformSync } from 'deep/swc';`, swcCall('transformSync', options)),
    }),
    build: 'node build.js',
    bundle: 'dist/main.js',
  },
};
