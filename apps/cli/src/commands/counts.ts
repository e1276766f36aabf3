import { resolve } from 'node:path';
import { screenCounts, typicalWeekday, type ScreenedCounts } from '@cellway/calibration';
import { tidyCountsCsv, tidySitesCsv, type CountSet } from '@cellway/formats';
import { formatClock, InputError } from '@cellway/base';
import type { Command } from 'commander';
import { addCountOptions, loadCounts, type CountFlags } from '../count-options.ts';
import { claimFile, commitFile, forceOption, type OutputFlags } from '../output-folder.ts';
import { formatTable, print, printJson, printNotices } from '../terminal.ts';

interface Flags extends CountFlags, OutputFlags {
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

function extentOf({ date, counts }: CountSet): Extent {
  const fromS = counts.reduce((first, { startS }) => Math.min(first, startS), Infinity);
  const toS = counts.reduce((last, { startS, minutes }) => Math.max(last, startS + minutes * 60), 0);
  return {
    detectors: new Set(counts.map(({ detector }) => detector)).size,
    intervals: counts.length,
    flagged: counts.filter(({ flag }) => flag).length,
    minutes: [...new Set(counts.map(({ minutes }) => minutes))].sort((a, b) => a - b),
    from: formatClock(fromS, date),
    to: formatClock(toS, date),
  };
}

function printSummary(
  extent: Extent,
  recognised: Record<string, string>,
  { findings }: ScreenedCounts,
): void {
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
  const read = await loadCounts(file, flags);
  printNotices(read.notices);
  if (flags.detectorsOut && read.sites.length === 0) {
    throw new InputError(
      `${file}: it gives no places for --detectors-out; name their table with --detectors`,
    );
  }
  const screened = screenCounts(read, read.sites);
  const typical = flags.typicalWeekday ? typicalWeekday(screened) : undefined;
  printNotices(typical?.notices ?? []);
  if (flags.out) commitFile(flags.out, tidyCountsCsv(typical ?? screened), flags);
  if (flags.detectorsOut) commitFile(flags.detectorsOut, tidySitesCsv(read.sites), flags);
  const recognised = { ...read.recognised, ...(typical && { averaged: `${typical.days.length} weekdays` }) };
  if (!flags.json) return printSummary(extentOf(screened), recognised, screened);
  const notices = [...read.notices, ...(typical?.notices ?? [])];
  printJson({ ...extentOf(screened), recognised, findings: screened.findings, notices });
}

export function addCountsCommand(program: Command): void {
  const command = program
    .command('counts')
    .description("read and screen an agency's traffic counts")
    .argument('<file>', "CSV, text, xlsx, xls or SUMO's XML, gzipped or not")
    .option('--out <file>', 'write the counts in the tidy layout')
    .option('--detectors-out <file>', "write the detectors' places in the tidy layout")
    .addOption(forceOption())
    .option('--typical-weekday', 'write the mean of Mondays to Fridays')
    .option('--json', 'print the summary as JSON');
  addCountOptions(command)
    .addHelpText('after', '\nExample:\n  cellway counts export.xlsx --out tidy.csv')
    .action(counts);
}
