// Switches each driving rule off in turn, and fails if the scenes still pass. It changes no file of the project.
// With words as arguments, it tries only the rules whose names hold one of them.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { compileKernel, PACKAGES, sourcesOf } from './build-kernel.js';
import { PARTS, RULES } from './rules.js';

const VITEST = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs');
const KERNEL = 'engine/src/kernel/wasm.generated.js';
const inKernel = sourcesOf('engine');
const betweenSteps = ['between-steps', 'routes'].flatMap((folder) =>
  readdirSync(join(PACKAGES, 'engine/src', folder)).map((file) => `engine/src/${folder}/${file}`),
);
const sources = new Map([
  ...inKernel,
  ...betweenSteps.map((path) => [path, readFileSync(join(PACKAGES, path), 'utf8')]),
]);

const functions = [...sources].flatMap(([path, text]) => {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  return file.statements
    .flatMap((node) => (ts.isClassDeclaration(node) ? node.members : node))
    .filter((node) => (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && node.body)
    .map(({ name, body }) => ({ name: name.text, path, start: body.getStart(file), end: body.end }));
});

/** The texts that take the place of modules, by their paths within `packages`. */
async function modulesWithout({ holder, without }) {
  const found = functions.filter(({ name }) => name === holder);
  if (found.length !== 1)
    throw new Error(`${found.length} functions are named ${holder}; mend tools/rules.js`);
  const [{ path, start, end }] = found;
  const text = `${sources.get(path).slice(0, start)}{ return ${without}; }${sources.get(path).slice(end)}`;
  if (!inKernel.has(path)) return { [path]: text };
  return {
    [path]: text,
    [KERNEL]: await compileKernel('engine', new Map([...inKernel, [path, text]]), '-O0'),
  };
}

/** The name of the first scene that fails, if one does. */
function firstFailure(modules) {
  const folder = mkdtempSync(join(tmpdir(), 'cellway-rules-'));
  const [replacements, report] = [join(folder, 'modules.json'), join(folder, 'report.json')];
  try {
    writeFileSync(replacements, JSON.stringify(modules));
    const args = [
      'run',
      '--config',
      '../../tools/remove-rules.config.js',
      '--bail=1',
      '--reporter=json',
      `--outputFile=${report}`,
    ];
    const env = { ...process.env, CELLWAY_REPLACEMENTS: replacements };
    spawnSync(process.execPath, [VITEST, ...args], { cwd: join(PACKAGES, 'engine'), env, stdio: 'ignore' });
    const tests = JSON.parse(readFileSync(report, 'utf8')).testResults.flatMap(
      ({ assertionResults }) => assertionResults,
    );
    if (tests.length === 0) throw new Error('no scene could be played');
    return tests.find(({ status }) => status === 'failed')?.fullName;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const words = process.argv.slice(2);
const listed = new Set([...RULES.map(({ holder }) => holder), ...Object.keys(PARTS)]);
const untested = functions
  .filter(({ name, path }) => path.includes('/street/') && !listed.has(name))
  .map(({ name }) => `${name} (not in tools/rules.js)`);
const failing = firstFailure({ [KERNEL]: await compileKernel('engine', inKernel, '-O0') });
if (failing) throw new Error(`a scene fails with every rule in place: ${failing}`);
const tried = RULES.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));
for (const rule of tried) {
  const failure = firstFailure(await modulesWithout(rule));
  console.log(failure ? `ok   ${rule.name} ← ${failure}` : `MISS ${rule.name}`);
  if (!failure) untested.push(rule.name);
}
console.log(
  untested.length === 0
    ? `Each of ${tried.length} rules has a scene that fails without it.`
    : `No scene fails without: ${untested.join('; ')}`,
);
process.exitCode = untested.length === 0 ? 0 : 1;
