import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Screening, typicalWeekdayOf } from '@cellway/calibration';
import { type Count, type CountSeries, tidyCountPieces, tidySitesCsv } from '@cellway/formats';
import { formatClock, InputError, type Notice } from '@cellway/base';
import type { Command } from 'commander';
import { addCountOptions, loadCountSeries, type CountFlags } from '../count-options.ts';
import { claimFile, commitFile, forceOption, type OutputFlags } from '../output-folder.ts';
import { formatTable, print, printJson, printNotices } from '../terminal.ts';

interface Flags extends CountFlags, OutputFlags {
  from?: string;
  to?: string;
  typicalWeekday?: boolean;
  out?: string;
  detectorsOut?: string;
  json?: boolean;
}

interface Extent {
  detectors: number;
  intervals: number;
  flagged: number;
  minutes: number[];
  from: string;
  to: string;
}

/** Goes through a file's detectors, screening each and keeping a tally. */
class Pass {
  readonly screening: Screening;
  private readonly minutes = new Set<number>();
  private intervals = 0;
  private flagged = 0;
  private fromS = Infinity;
  private toS = 0;

  constructor(private readonly read: CountSeries) {
    this.screening = new Screening(read, read.sites, this.unscreened());
  }

  get extent(): Extent {
    const { read, intervals, flagged } = this;
    const minutes = [...this.minutes].sort((a, b) => a - b);
    const [from, to] = [this.fromS, this.toS].map((timeS) => formatClock(timeS, read.date));
    return { detectors: read.detectors.length, intervals, flagged, minutes, from, to };
  }

  *screened(): Iterable<Count[]> {
    for (const series of this.unscreened()) {
      for (const { startS, minutes, flag } of this.screening.screen(series)) {
        this.minutes.add(minutes);
        this.intervals++;
        if (flag) this.flagged++;
        this.fromS = Math.min(this.fromS, startS);
        this.toS = Math.max(this.toS, startS + minutes * 60);
      }
      yield series;
    }
  }

  private *unscreened(): Iterable<Count[]> {
    for (const detector of this.read.detectors) yield this.read.countsOf(detector);
  }
}

function printSummary(extent: Extent, recognised: Record<string, string>, findings: readonly Notice[]): void {
  const { detectors, intervals, flagged, minutes, from, to } = extent;
  print(
    formatTable([
      ['detectors', `${detectors}`],
      ['period', `from ${from} to ${to}`],
      ['intervals', `${intervals} of ${minutes.slice(0, 5).join(' or ')} minutes, ${flagged} flagged`],
      ...Object.entries(recognised),
    ]),
  );
  if (findings.length === 0) return;
  const rows = findings.map(({ message, count, examples }) => [
    message,
    `${count}`,
    `such as ${examples[0]}`,
  ]);
  print(`\n${formatTable([['finding', 'intervals', ''], ...rows])}`);
}

async function counts(file: string, flags: Flags): Promise<void> {
  if (flags.out && flags.detectorsOut && resolve(flags.out) === resolve(flags.detectorsOut))
    throw new InputError(`${flags.out}: --out and --detectors-out both name it; give each a file of its own`);
  for (const path of [flags.out, flags.detectorsOut]) if (path) claimFile(path, flags);
  // Each detector's counts live briefly. V8 would judge by the first that they live long, and take twice the time.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const read = await loadCountSeries(file, flags, { from: flags.from, to: flags.to });
  printNotices(read.notices);
  if (flags.detectorsOut && read.sites.length === 0) {
    throw new InputError(
      `${file}: it gives no places for --detectors-out; name their table with --detectors`,
    );
  }
  let pass = new Pass(read);
  const typical = flags.typicalWeekday
    ? typicalWeekdayOf(read.date, () => (pass = new Pass(read)).screened())
    : undefined;
  printNotices(typical?.notices ?? []);
  const batches = typical ? [typical.counts] : pass.screened();
  if (flags.out)
    commitFile(flags.out, tidyCountPieces(batches, read.hasHeavy, typical ? undefined : read.date), flags);
  else for (const series of batches) void series;
  if (flags.detectorsOut) commitFile(flags.detectorsOut, tidySitesCsv(read.sites), flags);
  const recognised = { ...read.recognised, ...(typical && { averaged: `${typical.days.length} weekdays` }) };
  const { findings } = pass.screening;
  if (!flags.json) return printSummary(pass.extent, recognised, findings);
  const notices = [...read.notices, ...(typical?.notices ?? [])];
  printJson({ ...pass.extent, recognised, findings, notices });
}

export function addCountsCommand(program: Command): void {
  const command = program
    .command('counts')
    .description("read and screen an agency's traffic counts")
    .argument('<file>', "CSV, text, xlsx, xls or SUMO's XML, gzipped or not")
    .option('--out <file>', 'write the counts in the tidy layout')
    .option('--detectors-out <file>', "write the detectors' places in the tidy layout")
    .addOption(forceOption())
    .option('--from <time>', 'keep only counts from then, like 2024-01-31T07:00, or 07:00 for each day')
    .option('--to <time>', 'and until then')
    .option('--typical-weekday', 'write the mean of Mondays to Fridays')
    .option('--json', 'print the summary as JSON');
  addCountOptions(command)
    .addHelpText('after', '\nExample:\n  cellway counts export.xlsx --out tidy.csv')
    .action(counts);
}
