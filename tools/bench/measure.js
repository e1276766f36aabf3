// Runs cellway and SUMO as a user would, and reads their own figures.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cellway.js', import.meta.url));
const QUIET = ['--xml-validation', 'never', '--no-step-log', '--no-warnings', '--duration-log.statistics'];

export const data = (path) => fileURLToPath(new URL(`../../../shared/data/${path}`, import.meta.url));

/** What is missing for a comparison with SUMO, if anything. */
export function lacking() {
  if (!existsSync(data('city'))) return `the data is not at ${data('')}`;
  return ['sumo', 'time']
    .filter((tool) => spawnSync(tool, ['--version']).error)
    .map((tool) => `${tool} is not installed`)[0];
}

/** Under GNU time, for the peak memory. */
export function timed(command, args) {
  const startMs = performance.now();
  const { stdout, stderr, status } = spawnSync('time', ['-f', '%M', command, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}: ${stderr.slice(-400)}`);
  return {
    stdout,
    wallS: (performance.now() - startMs) / 1000,
    peakMb: Number(stderr.trim().split('\n').at(-1)) / 1024,
  };
}

export function cellway(...args) {
  const { stdout, ...cost } = timed(process.execPath, [CLI, ...args, '--json']);
  return { ...JSON.parse(stdout), ...cost };
}

/** The run with the median pace. */
export function cellwayRun(times, ...args) {
  const runs = Array.from({ length: times }, () => cellway('run', ...args)).map((run) => {
    return { ...run, perS: run.performance.vehicleUpdates / run.performance.stepS };
  });
  return runs.sort((a, b) => a.perS - b.perS)[times >> 1];
}

export function sumo(config, ...args) {
  const { stdout, ...cost } = timed('sumo', ['-c', config, ...QUIET, ...args]);
  return { ...cost, perS: Number(/UPS: ([\d.]+)/.exec(stdout)[1]) };
}

export const row = (name, own, peer, target, ratio = own / peer) => ({ name, own, peer, ratio, target });
/** For costs, where less is better. */
export const costRow = (name, own, peer, target) => row(name, own, peer, target, peer / own);
