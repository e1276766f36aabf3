// Writes the bundled scenarios into scenarios/, as examples to read. A test holds them equal to what cellway generates.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';

for (const kind of ['town', 'grid', 'corridor', 'motorway', 'study']) {
  execFileSync(process.execPath, ['dist/cellway.js', 'new', kind, '--out', `scenarios/${kind}`, '--force']);
  rmSync(`scenarios/${kind}/.cellway.json`);
}
