// Bundles the command line and the library into dist. With --types, also the library's declarations.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import buildApp from './build-app.js';
import buildKernel from './build-kernel.js';
import loadOnUse from './load-on-use.js';

/** Each worker is an entry of its own, since esbuild does not follow `new URL(…)`. */
const entryPoints = {
  cellway: 'apps/cli/src/main.ts',
  index: 'apps/cli/src/index.ts',
  'step-worker': 'apps/cli/src/step-worker.ts',
  'job-worker': 'packages/experiments/src/node/job-worker.ts',
};

/** Together they would double the time that every command takes to start. */
const LOADED_ON_USE = [
  '@rapideditor/country-coder',
  '@streamparser/json',
  'chardet',
  'hyparquet-writer',
  'luxon',
  'ml-matrix',
  'papaparse',
  'proj4',
  'yaml',
];

await buildKernel();
rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints,
  outdir: 'dist',
  chunkNames: 'chunk-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // Inlines constants across files, which the hot loops rely on.
  minifySyntax: true,
  define: { CELLWAY_VERSION: JSON.stringify(JSON.parse(readFileSync('package.json', 'utf8')).version) },
  external: ['piscina', 'bullmq', 'ioredis', '@resvg/resvg-wasm'],
  plugins: [loadOnUse(LOADED_ON_USE)],
  // Some dependencies are CommonJS and call `require`.
  banner: { js: "import{createRequire as cr}from'node:module';const require=cr(import.meta.url);" },
  logLevel: 'warning',
});
chmodSync('dist/cellway.js', 0o755);
await buildApp();

if (process.argv.includes('--types')) await import('./build-types.js');
