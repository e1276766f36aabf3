// An esbuild plugin for large libraries that most commands never call. Each becomes a file of its own, which is
// read at its first use. `require` does that, as `import()` would make every caller asynchronous.
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

/** esbuild reads a CommonJS module's export where it is used, so a getter puts the loading off until then. */
function standIn(file, names) {
  return `
    let library;
    const load = () => (library ??= require(${JSON.stringify(`./${file}`)}));
    module.exports = (...values) => load()(...values);
    for (const name of ${JSON.stringify(names)})
      Object.defineProperty(module.exports, name, { enumerable: true, get: () => load()[name] });`;
}

export default function loadOnUse(libraries) {
  return {
    name: 'load-on-use',
    setup(bundle) {
      const { outdir, platform, target } = bundle.initialOptions;
      bundle.onResolve({ filter: new RegExp(`^(${libraries.join('|')})$`) }, ({ path, resolveDir }) => ({
        path,
        namespace: 'on-use',
        pluginData: resolveDir,
      }));
      bundle.onResolve({ filter: /^\.\/lib-.*\.cjs$/ }, () => ({ external: true }));
      bundle.onLoad({ filter: /./, namespace: 'on-use' }, async ({ path, pluginData: resolveDir }) => {
        const { metafile } = await build({
          stdin: { contents: `module.exports = require(${JSON.stringify(path)});`, resolveDir },
          // The hash passes into the chunks' names, by which a queue tells builds apart.
          entryNames: `lib-${path.replace('@', '').replace('/', '-')}-[hash]`,
          outExtension: { '.js': '.cjs' },
          outdir,
          platform,
          target,
          bundle: true,
          metafile: true,
          logLevel: 'warning',
        });
        const [file] = Object.keys(metafile.outputs);
        return { contents: standIn(basename(file), Object.keys(require(resolve(file)))) };
      });
    },
  };
}
