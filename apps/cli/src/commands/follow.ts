import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CountStream, type FollowedInterval, Follower } from '@cellway/calibration';
import type { LinkTotals, Simulation } from '@cellway/engine';
import { csvLine, csvTable, readDetectorSites } from '@cellway/formats';
import { formatClock, KMH_PER_MS, round, SECONDS_PER_HOUR } from '@cellway/base';
import type { Command } from 'commander';
import { explainFileError, readBytes } from '../files.ts';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput, seedOption } from '../input.ts';
import { durationS } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import { print, printJson, printNotices, tell } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags {
  counts: string;
  detectors?: string;
  projection?: string;
  wait?: number;
  seed: number;
  out?: string;
  json?: boolean;
}

const POLL_MS = 250;
const LINKS_FILE = 'links-now.csv';

/** All that the file holds, and then each piece that is appended to it. */
async function* growingText(path: string, waitS: number, stop: AbortSignal): AsyncIterable<string> {
  const decoder = new TextDecoder();
  try {
    const file = await open(path);
    try {
      for (let quietMs = 0; !stop.aborted; quietMs += POLL_MS) {
        const bytes = await file.readFile();
        if (bytes.length > 0) quietMs = 0;
        if (bytes.length > 0) yield decoder.decode(bytes, { stream: true });
        if (quietMs >= 1000 * waitS) return;
        await sleep(POLL_MS);
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw explainFileError(path, error);
  }
}

async function* inputText(stop: AbortSignal): AsyncIterable<string> {
  stop.addEventListener('abort', () => process.stdin.push(null));
  yield* process.stdin.setEncoding('utf8');
}

/** Gives a table of each link's traffic since the last call. */
function linkTables(simulation: Simulation): () => string {
  let [before, beforeS] = [simulation.linkTotals(), simulation.timeS];
  return () => {
    const now = simulation.linkTotals();
    const more = (name: keyof LinkTotals, link: number): number => now[name][link] - before[name][link];
    const rows = simulation.roads.compiled.links.map(({ id }, link) => [
      id,
      round((more('entered', link) * SECONDS_PER_HOUR) / (simulation.timeS - beforeS), 0),
      more('vehicleS', link) > 0
        ? round((KMH_PER_MS * more('vehicleM', link)) / more('vehicleS', link), 1)
        : null,
    ]);
    [before, beforeS] = [now, simulation.timeS];
    return csvTable(['link', 'flow_per_h', 'mean_speed_kmh'], rows);
  };
}

function printInterval({ startS, endS, detectors }: FollowedInterval, date?: string): void {
  const lines = detectors.map(({ id, observed, simulated, added, removed }) =>
    csvLine([
      id,
      formatClock(startS, date),
      round((endS - startS) / 60, 2),
      observed,
      simulated,
      added,
      removed,
    ]).trimEnd(),
  );
  print(lines.join('\n'));
}

function printTotals(follower: Follower, isJson?: boolean): void {
  const [detectors, notices] = [follower.totals(), follower.notices.list()];
  const [added, removed] = (['added', 'removed'] as const).map((name) =>
    detectors.reduce((sum, one) => sum + one[name], 0),
  );
  const removedFromGridlock = follower.simulation.removals().length;
  printNotices([...notices, ...follower.simulation.notices()]);
  if (isJson) return printJson({ validated: false, added, removed, removedFromGridlock, detectors, notices });
  tell(
    `${added} vehicles were added and ${removed} removed at ${detectors.length} detectors. They were made to agree, so they validate nothing.`,
  );
}

async function run(input: string, flags: Flags): Promise<void> {
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, flags);
  out?.claim([LINKS_FILE]);
  const table = flags.detectors
    ? await readDetectorSites(readBytes(flags.detectors), flags.detectors, flags)
    : undefined;
  const scenario = loadInput(input, flags);
  printNotices([...scenario.notices, ...(table?.notices ?? [])]);
  const follower = new Follower(scenario, { sites: table?.sites, seed: flags.seed });
  const stream = new CountStream(flags.counts === '-' ? 'the input' : flags.counts, follower.notices);
  const linkTable = linkTables(follower.simulation);
  let isFirst = true;
  const show = (intervals: Iterable<FollowedInterval>): void => {
    for (const interval of intervals) {
      if (isFirst && !flags.json) print('detector,start,minutes,observed,simulated,added,removed');
      isFirst = false;
      if (!flags.json) printInterval(interval, stream.date);
      out?.commit({ [LINKS_FILE]: linkTable() });
    }
  };
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt);
  const { signal } = interruption;
  const pieces =
    flags.counts === '-' ? inputText(signal) : growingText(flags.counts, flags.wait ?? Infinity, signal);
  for await (const text of pieces) show(follower.receive(stream.read(text)));
  process.off('SIGINT', interrupt);
  if (!signal.aborted) show(follower.receive(stream.end()));
  if (!signal.aborted) show(follower.finish());
  printTotals(follower, flags.json);
  if (out && !isFirst) tell(`The last interval's links are in ${join(out.path, LINKS_FILE)}`);
}

export function addFollowCommand(program: Command): void {
  const command = program
    .command('follow')
    .description('track live counts, by adding and removing vehicles at the detectors')
    .argument('<input>', INPUT_MEANING)
    .requiredOption('--counts <file>', 'tidy counts in a file that grows, or - for the standard input')
    .option('--detectors <file>', "a table of the detectors' places, where the scenario lacks them")
    .option('--projection <name>', 'that of coordinates in metres, like EPSG:25832')
    .option(
      '--wait <time>',
      'stop once the file has not grown for this long; by default at Ctrl-C',
      durationS,
    )
    .addOption(seedOption())
    .option('--json', 'print only the totals, as JSON');
  addOutputOptions(
    addInputOptions(command),
    `keep ${LINKS_FILE} here, with each link's latest flow and speed`,
  )
    .addHelpText('after', '\nExample:\n  cellway follow model --counts feed.csv --out now')
    .action(run);
}
