import { InputError, type Notices, SECONDS_PER_HOUR } from '@cellway/base';
import type { TurningVolumes } from '@cellway/demand';
import type { Network } from '@cellway/network';
import { generateSignals, type Signal } from '@cellway/signals';
import { approachesOf } from './approaches.ts';
import { inferStreets } from './infer-streets.ts';
import { lightsOf } from './read-lights.ts';
import { turnVolumes } from './read-volumes.ts';
import { streetsOf } from './streets.ts';
import { type Card, parseTables, type Tables } from './tables.ts';
import { reportUnused } from './unused.ts';

const VERSION = 8;

/** What a UTDF file holds, in cellway's terms. */
export interface Utdf {
  network: Network;
  signals: Signal[];
  /** Absent where the file has no volume at all. */
  turning?: TurningVolumes;
  /** Seconds from midnight. */
  startS: number;
  date?: string;
}

function startOf(settings: Card, notices: Notices): Pick<Utdf, 'startS' | 'date'> {
  const [time, day] = [settings.text('ScenarioTime'), settings.text('ScenarioDate')];
  const [, hour, minute, half] =
    /^([01]?\d|2[0-3]):([0-5]\d)(?::\d\d)?\s*(?:([ap])\.?m\.?)?$/i.exec(time ?? '') ?? [];
  const [, month, dayOfMonth, year] = /^(\d\d?)\/(\d\d?)\/(\d{4})$/.exec(day ?? '') ?? [];
  const date = year && `${year}-${month.padStart(2, '0')}-${dayOfMonth.padStart(2, '0')}`;
  const isDate = !!date && !Number.isNaN(Date.parse(date)) && new Date(date).toISOString().startsWith(date);
  if (time && !hour) notices.add("the scenario's time could not be read, so it starts at midnight", time);
  if (day && !isDate) notices.add("the scenario's date could not be read, so it has none", day);
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour ?? 0);
  return { startS: hours * SECONDS_PER_HOUR + 60 * Number(minute ?? 0), date: isDate ? date : undefined };
}

/** Adds the nodes and links that the tables lack. */
export function readTables(tables: Tables, notices: Notices): Utdf {
  const version = tables.Network.of().number('UTDFVERSION') ?? VERSION;
  if (version !== VERSION)
    notices.add(`the file is of UTDF version ${version}, and is read as version ${VERSION}`);
  reportUnused(tables, notices);
  if (tables.Nodes.cards.size === 0 || tables.Links.cards.size === 0) {
    notices.add(
      "the file lacks [Nodes] or [Links], so its streets are worked out from the lanes' headings and distances",
    );
    inferStreets(tables);
  }
  const approaches = approachesOf(tables, notices);
  if (approaches.length === 0)
    throw new InputError(
      `${tables.file}: it has no link with a lane; export it from Synchro as combined data`,
    );
  const network = streetsOf(tables, approaches, notices);
  const timed = lightsOf(tables, approaches, network, notices);
  const { startS, date } = startOf(tables.Network.of(), notices);
  const volumes = turnVolumes(tables, approaches, notices);
  const hasVolumes = volumes.some(({ perHour }) => perHour > 0);
  if (!hasVolumes) notices.add('the file has no volumes, so its trips are generated');
  return {
    network,
    signals: [...timed, ...generateSignals(network, timed)],
    turning: hasVolumes ? { beginS: startS, endS: startS + SECONDS_PER_HOUR, volumes } : undefined,
    startS,
    date,
  };
}

/** Reads the text of a combined file of Synchro's Universal Traffic Data Format. */
export function readUtdf(text: string, file: string, notices: Notices): Utdf {
  return readTables(parseTables(text, file), notices);
}
