// The options of every command that reads counts.
import { statSync } from 'node:fs';
import { formatClock, SECONDS_PER_DAY } from '@cellway/base';
import {
  type CountFile,
  type CountOptions,
  type CountSeries,
  isDate,
  readCountSeries,
  readDetectorSites,
  wholeFile,
} from '@cellway/formats';
import { InvalidArgumentError, type Command } from 'commander';
import { diskFiles, readBytes } from './files.ts';
import { choiceOption, repeated } from './options.ts';

export interface CountFlags extends Omit<CountOptions, 'detectorColumns' | 'countColumns' | 'period'> {
  detectorColumn?: string[];
  countColumn?: string[];
  detectors?: string;
  detectorsId?: string[];
}

/** About a million rows, as text. */
const LONG_FILE_BYTES = 30e6;
const GZIP_RATIO = 6;
/** The screening and FHWA's tests compare a day with others. */
const DAYS_AROUND = 7;

function minutes(text: string): number {
  if (Number(text) >= 0.01 && Number(text) <= 1440) return Number(text);
  throw new InvalidArgumentError('Give minutes above 0 and up to 1440, such as 15.');
}

function separator(text: string): string {
  if (/^(tab|\\t)$/.test(text)) return '\t';
  if (/^[^"\r\n]$/.test(text)) return text;
  throw new InvalidArgumentError('Give one character, or the word tab.');
}

export function addCountOptions(command: Command): Command {
  return command
    .option('--detectors <file>', "a table of the detectors' places, or SUMO's loops")
    .optionsGroup('Where the counts leave it open:')
    .addOption(choiceOption('--stamp <end>', 'which end of its interval a time marks', ['start', 'end']))
    .option('--minutes <n>', 'the length of an interval', minutes)
    .option('--date <day>', 'the day of a file that has only times, like 2024-01-31')
    .addOption(choiceOption('--date-order <order>', 'how to read 01/02/24', ['dmy', 'mdy', 'ymd']))
    .option('--time-zone <zone>', 'make times in UTC or with an offset local, like Europe/Paris')
    .option('--detector-column <name>', 'the heading or number of the ids; may be repeated', repeated)
    .option('--date-column <name>', 'that of the dates')
    .option('--time-column <name>', 'that of the times')
    .option('--count-column <name>', 'that of the counts; each repeat is a detector', repeated)
    .option('--speed-column <name>', 'that of the speeds')
    .option('--occupancy-column <name>', 'that of the occupancies')
    .addOption(
      choiceOption('--count-unit <unit>', 'vehicles per interval or per hour, or a row per vehicle', [
        'interval',
        'hour',
        'vehicle',
      ]),
    )
    .addOption(
      choiceOption('--legs <meaning>', 'whether "North" is where turning traffic comes from or heads', [
        'from',
        'heading',
      ]),
    )
    .addOption(choiceOption('--speed-unit <unit>', 'the unit of speeds', ['kmh', 'mph', 'ms']))
    .addOption(choiceOption('--occupancy-unit <unit>', 'the unit of occupancies', ['share', 'percent']))
    .option('--missing <value>', 'a value that means "not measured"; may be repeated', repeated)
    .option('--separator <character>', 'what separates cells', separator)
    .addOption(choiceOption('--decimal-mark <mark>', 'the decimal mark', ['.', ',']))
    .option('--encoding <name>', 'the code page, like windows-1250')
    .option('--sheet <name>', 'the sheet of a workbook')
    .option('--detectors-id <name>', 'the column of ids in --detectors; may be repeated', repeated)
    .option('--projection <name>', 'that of coordinates in metres, like EPSG:25832')
    .optionsGroup('Options:');
}

/** Reads the counts. A table given as `--detectors` replaces any places that they have beside them. */
export async function loadCountSeries(
  file: string,
  flags: CountFlags,
  period?: CountOptions['period'],
): Promise<CountSeries> {
  const options = {
    ...flags,
    detectorColumns: flags.detectorColumn,
    countColumns: flags.countColumn,
    period,
  };
  const read = await readCountSeries(diskFiles, file, options);
  if (!flags.detectors) return read;
  const { projection, encoding, detectorsId: detectorColumns } = flags;
  const table = await readDetectorSites(readBytes(flags.detectors), flags.detectors, {
    projection,
    encoding,
    detectorColumns,
  });
  const known = new Set(table.sites.map(({ id }) => id));
  const unknown = read.detectors.filter((id) => !known.has(id));
  const message = `detectors are not in ${flags.detectors} (--detectors-id)`;
  const absent =
    unknown.length > 0 ? [{ message, count: unknown.length, examples: unknown.slice(0, 5) }] : [];
  const places = Object.entries(table.recognised).map(([topic, finding]) => `${topic} ${finding}`);
  return {
    ...read,
    sites: table.sites,
    recognised: { ...read.recognised, places: places.join('; ') },
    notices: [...read.notices, ...table.notices, ...absent],
  };
}

/** For a long file, the days round the period that a command judges. */
function daysAround(file: string, from = '', to = ''): CountOptions['period'] {
  const [first, last] = [from, to].map((time) => time.trim().slice(0, 10));
  const sizeBytes = diskFiles.has(file) ? statSync(file).size * (file.endsWith('.gz') ? GZIP_RATIO : 1) : 0;
  if (sizeBytes < LONG_FILE_BYTES || !isDate(first)) return undefined;
  return {
    from: formatClock(-DAYS_AROUND * SECONDS_PER_DAY, first),
    to: formatClock((DAYS_AROUND + 1) * SECONDS_PER_DAY, isDate(last) && last > first ? last : first),
  };
}

/** All the counts at once. */
export async function loadCounts(
  file: string,
  flags: CountFlags & { from?: string; to?: string; typicalWeekday?: boolean },
): Promise<CountFile> {
  const period = flags.typicalWeekday ? undefined : daysAround(file, flags.from, flags.to);
  return wholeFile(await loadCountSeries(file, flags, period));
}
