// The built command line, in processes of its own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BUNDLED, generateScenario, studyExample, writeScenario } from '@cellway/scenario';
import { Command } from 'commander';
import { afterAll, describe, expect, test } from 'vitest';
import { commands } from './commands/index.ts';
import { fromRoot } from './test/cellway.ts';

const CLI = fromRoot('dist/cellway.js');
const cwd = mkdtempSync(join(tmpdir(), 'cellway-built-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const node = (...args: string[]) =>
  spawnSync(process.execPath, args, { cwd, encoding: 'utf8', timeout: 100_000 });
const cellway = (line: string) => node(CLI, ...line.split(' '));
const json = (line: string) => JSON.parse(cellway(`${line} --json`).stdout);
const text = (path: string) => readFileSync(join(cwd, path), 'utf8');

describe('threads and checkpoints', () => {
  const TOWN = 'run town --trips 9000 --signals actuated';

  test('any number of threads, and a resumed run, give the result of one unbroken thread', () => {
    const whole = json(`${TOWN} --duration 8m --threads 1 --out whole`);
    json(`${TOWN} --duration 200s --threads 3 --checkpoint state --out first`);
    const resumed = json(`${TOWN} --duration 8m --threads 2 --resume state --out second`);
    expect(resumed.performance.threads).toBe(2);
    expect({ ...resumed, performance: null }).toEqual({ ...whole, performance: null });
    for (const table of ['trips', 'links', 'detectors', 'junctions'])
      expect(text(`second/${table}.csv`)).toBe(text(`whole/${table}.csv`));
  });

  test.each(['town --trips 60000', 'grid --trips 30000 --model vdr', 'motorway --trips 20000'])(
    'threads let long queues in as one thread does: %s',
    (input) => {
      const [one, five] = [1, 5].map((threads) => json(`run ${input} --duration 5m --threads ${threads}`));
      expect(one.vehicles.waiting).toBeGreaterThan(100);
      expect({ ...five, performance: null }).toEqual({ ...one, performance: null });
    },
  );

  test('loops read the same on any threads where drivers anticipate their leaders', () => {
    for (const threads of [1, 3])
      json(`run motorway --model nfs --duration 20m --threads ${threads} --out loops${threads}`);
    expect(text('loops3/detectors.csv')).toBe(text('loops1/detectors.csv'));
  });

  test('Ctrl-C leaves a checkpoint that can be resumed', async () => {
    const child = spawn(
      process.execPath,
      [CLI, ...'run town --duration 300d --checkpoint stopped --out long'.split(' ')],
      { cwd },
    );
    // Drafts appear just before the first step.
    await expect.poll(() => existsSync(join(cwd, 'long')), { timeout: 60_000 }).toBe(true);
    await new Promise((resolve) => setTimeout(resolve, 1000));
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).toBe(130);
    expect(readdirSync(join(cwd, 'long'))).toEqual([]);
    const { timeS } = JSON.parse(text('stopped').split('\n')[2]);
    expect(
      json(`run town --duration ${timeS - 8 * 3600 + 10} --resume stopped`).vehicles.demanded,
    ).toBeGreaterThan(0);
  });

  test('a worker that fails ends the run with an error', () => {
    const script = `import * as cellway from '${pathToFileURL(fromRoot('dist/index.js'))}';
      cellway.addRuleSet({ ...cellway.listRuleSets()[0], id: 'known-only-here' });
      cellway.startSimulation({ ...cellway.openScenario('town'), model: { id: 'known-only-here' } }, { threads: 2 }).runFor(9);`;
    expect(node('--input-type=module', '-e', script).stderr).toMatch(
      /worker thread has failed: there is no model/,
    );
  });
});

describe('--out', () => {
  test("overwrites its own files, and neither a user's nor one that was edited", () => {
    expect([1, 2].map(() => cellway('new corridor --out mine').status)).toEqual([0, 0]);
    appendFileSync(join(cwd, 'mine/scenario.yaml'), '# my note\n');
    expect(cellway('new corridor --out mine')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/was edited.*--force/),
    });
    expect(text('mine/scenario.yaml')).toContain('my note');
    expect(cellway('new corridor --out mine --force').status).toBe(0);

    mkdirSync(join(cwd, 'theirs'));
    writeFileSync(join(cwd, 'theirs/trips.csv'), 'my holidays');
    expect(cellway('run corridor --out theirs').status).toBe(2);
    expect(readdirSync(join(cwd, 'theirs'))).toEqual(['trips.csv']);
  });

  test('bad input exits 2 with one line, and leaves earlier output whole', () => {
    cellway('run corridor --duration 1m --out kept');
    const before = text('kept/summary.json');
    writeFileSync(join(cwd, 'page.osm'), '<html>504</html>');
    expect(cellway('run page.osm --out kept')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^cellway: page\.osm.*\n$/),
    });
    expect(text('kept/summary.json')).toBe(before);
  });
});

test('a command that would go on stops once nobody reads its output', async () => {
  const child = spawn(process.execPath, [CLI, 'env', 'corridor'], { cwd, timeout: 60_000 });
  child.stdout.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('libraries that are loaded at their first use work, and none is needed to start', () => {
  writeFileSync(
    join(cwd, 'spy.cjs'),
    "process.on('exit', () => console.error(Object.keys(require.cache).join()));",
  );
  const loaded = (line: string) => {
    const { status, stderr } = node('--require', './spy.cjs', CLI, ...line.split(' '));
    expect(status, stderr).toBe(0);
    return [...stderr.matchAll(/lib-([\w-]+)-\w+\.cjs/g)].map(([, name]) => name);
  };
  writeFileSync(join(cwd, 'few.csv'), 'detector,time,count\na,2024-01-01 08:00,5\na,2024-01-01 08:15,6\n');
  expect(loaded('--version')).toEqual([]);
  expect(loaded('counts few.csv --time-zone Europe/Paris')).toEqual(
    expect.arrayContaining(['luxon', 'papaparse']),
  );
});

test("every command's help has an example", () => {
  const program = new Command('cellway');
  for (const add of commands) add(program);
  const leaves = (command: Command): Command[] =>
    command.commands.length > 0 ? command.commands.flatMap(leaves) : [command];
  for (const command of leaves(program)) {
    let help = '';
    command.configureOutput({ writeOut: (part) => void (help += part) }).outputHelp();
    expect(help, command.name()).toMatch(/Examples?:\n.*cellway /);
    expect(help, command.name()).not.toContain('undefined');
  }
});

test.each(BUNDLED)(
  'scenarios/%s is what cellway generates; `node tools/write-scenarios.js` renews it',
  (kind) => {
    for (const [name, content] of Object.entries(writeScenario(generateScenario(kind)))) {
      expect(readFileSync(fromRoot(`scenarios/${kind}/${name}`), 'utf8') === content, name).toBe(true);
    }
  },
);

test('scenarios/study is what cellway generates', () => {
  for (const [name, content] of Object.entries(studyExample()))
    expect(readFileSync(fromRoot(`scenarios/study/${name}`), 'utf8'), name).toBe(content);
});

describe('the library', () => {
  test('keeps every name that it has exported', async () => {
    const names = Object.keys(await import(pathToFileURL(fromRoot('dist/index.js')).href)).sort();
    await expect(`${names.join('\n')}\n`).toMatchFileSnapshot('library-exports.txt');
  });

  test.each(readdirSync(fromRoot('examples')).filter((name) => name.endsWith('.js')))(
    'examples/%s runs',
    (name) => {
      expect(node(fromRoot(`examples/${name}`))).toMatchObject({
        status: 0,
        stderr: '',
        stdout: expect.stringMatching(/\d/),
      });
    },
  );
});

test('the lint refuses an import that goes upward, and a Node built-in in code that the browser runs', () => {
  const run = (tool: string, args: string, input = '') =>
    spawnSync(fromRoot(`node_modules/.bin/${tool}`), args.split(' '), {
      cwd: fromRoot(''),
      input,
      encoding: 'utf8',
    }).stdout;
  run('nx', 'show projects');
  const faults = run(
    'eslint',
    '--stdin --stdin-filename packages/network/src/model.ts',
    "import '@cellway/engine';\nimport 'node:fs';\n",
  );
  expect(faults).toMatch(/enforce-module-boundaries[^]*no-restricted-imports/);
});
