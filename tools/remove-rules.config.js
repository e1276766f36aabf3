// Plays the scenes with the modules that `remove-rules.js` has replaced.
import { readFileSync } from 'node:fs';

const modules = Object.entries(JSON.parse(readFileSync(process.env.CELLWAY_REPLACEMENTS ?? '', 'utf8')));

export default {
  plugins: [
    {
      name: 'replacements',
      enforce: 'pre',
      load: (id) => modules.find(([path]) => id.endsWith(`/packages/${path}`))?.[1],
    },
  ],
  test: { include: ['src/scenes/*.test.ts'], isolate: false, maxWorkers: 1, pool: 'threads' },
};
