// One declaration file for the library, which names no private workspace.
import { isAbsolute, resolve } from 'node:path';
import { rollup } from 'rollup';
import { dts } from 'rollup-plugin-dts';

// Found through node_modules, each workspace file would get a compiler of its own, and memory would run out.
const compilerOptions = {
  paths: { '@cellway/*': [resolve('packages/*/src/index.ts')] },
  stripInternal: true,
};

const bundle = await rollup({
  input: 'apps/cli/src/index.ts',
  external: (id) => !id.startsWith('@cellway/') && !id.startsWith('.') && !isAbsolute(id),
  plugins: [dts({ respectExternal: true, tsconfig: 'apps/cli/tsconfig.json', compilerOptions })],
});
await bundle.write({ file: 'dist/index.d.ts', format: 'es' });
