// A file of counts, screened, put on a network and cut to the period that is judged.
import {
  forCaller,
  formatClock,
  InputError,
  type Notice,
  Notices,
  optionName,
  SECONDS_PER_DAY,
} from '@cellway/base';
import type { Count, CountSet, DetectorSite } from '@cellway/formats';
import type { Scenario } from '@cellway/scenario';
import { addUpLanes, observe, timeInCountsS } from '../counts/observe.ts';
import { screenCounts } from '../counts/screen.ts';
import { byDetector } from '../counts/series.ts';
import { type PlacedDetector, placeDetectors, type Placement } from '../placing/place-detectors.ts';
import { placeTurns, siteOfTurn } from '../turning/places.ts';

/** Counts, with the places of their detectors where the scenario does not have them. */
export interface Measurements extends CountSet {
  sites?: readonly DetectorSite[];
}

/** Local times, like `2006-10-03T08:00`, or `08:00` on the first day of the counts. */
export interface Period {
  from: string;
  to: string;
}

/** A placed detector that has a flow for the period. */
export interface Loop extends PlacedDetector {
  flowPerH: number;
  speedKmh: number | null;
  /** All its counts, with times from midnight of the period's day. */
  counts: Count[];
}

export interface LeftOut {
  id: string;
  link: string | null;
  reason: string;
}

export interface Survey {
  /** The period's day. Times count from its midnight. */
  date?: string;
  fromS: number;
  toS: number;
  loops: Loop[];
  leftOut: LeftOut[];
  notices: Notice[];
}

/** By id: where the table says that each detector is, or else where the scenario has it. */
export function knownSites(
  { detectors }: Scenario,
  sites: readonly DetectorSite[],
): Map<string, DetectorSite> {
  const own = detectors.map(({ id, link, positionM, lanes }): DetectorSite => ({
    id,
    link,
    positionM,
    lanes: lanes?.length,
  }));
  return new Map([...own, ...sites].map((site) => [site.id, site]));
}

function placeCounted(scenario: Scenario, { counts, sites = [] }: Measurements): Placement {
  const known = knownSites(scenario, sites);
  const ids = [...byDetector(counts).keys()];
  const reasons = new Map<string, string>();
  for (const turn of placeTurns(
    scenario,
    ids.filter((id) => !known.has(id)),
  )) {
    const site = siteOfTurn(turn);
    if (typeof site === 'string') reasons.set(turn.id, site);
    else known.set(turn.id, site);
  }
  const placeable = ids.flatMap((id) => known.get(id) ?? []);
  const { placed, unplaced } = placeDetectors(scenario.network, placeable);
  const reason = `unmatched: its place is not given (${forCaller('`sites`', optionName('detectors'))})`;
  // Lanes that a calibration added do not make a detector miss any.
  const judged = new Set(scenario.calibration?.detectors.filter((one) => !one.leftOut).map(({ id }) => id));
  return {
    placed: placed.map((one) => (judged.has(one.id) ? { ...one, isPartial: false } : one)),
    unplaced: [
      ...unplaced,
      ...ids.filter((id) => !known.has(id)).map((id) => ({ id, reason: reasons.get(id) ?? reason })),
    ],
  };
}

export const PARTIAL =
  "partial: it covers only some of its link's lanes; if it counts the whole road, leave its lanes blank";

function refuseEmpty({ loops, leftOut }: Survey): void {
  if (loops.length > 0) return;
  const example = leftOut[0] ? ` (${leftOut[0].id}: ${leftOut[0].reason})` : '';
  throw new InputError(
    `no detector has both a place on the network and sound counts for the period${example}; check the period and ${forCaller('`sites`', optionName('detectors'))}`,
  );
}

function dayOfPeriod(set: CountSet, from: string): { date?: string; midnightS: number } {
  if (!set.date) return { date: /^\d{4}-\d\d-\d\d/.exec(from.trim())?.[0], midnightS: 0 };
  const midnightS = Math.floor(timeInCountsS(set, from) / SECONDS_PER_DAY) * SECONDS_PER_DAY;
  return { date: formatClock(midnightS, set.date).slice(0, 10), midnightS };
}

export function surveyOf(scenario: Scenario, measurements: Measurements, { from, to }: Period): Survey {
  const { date, midnightS } = dayOfPeriod(measurements, from);
  const clock = { date, counts: [] };
  const [fromS, toS] = [timeInCountsS(clock, from), timeInCountsS(clock, to)];
  const { placed, unplaced } = placeCounted(scenario, measurements);
  const { counts } = addUpLanes(screenCounts(measurements, measurements.sites), placed);
  const shifted = counts.map((count) => ({ ...count, startS: count.startS - midnightS }));
  const [series, observations] = [byDetector(shifted), observe({ date, counts: shifted }, fromS, toS)];
  const notices = new Notices();
  const loops: Loop[] = [];
  const leftOut: LeftOut[] = unplaced.map((one) => ({ ...one, link: null }));
  for (const place of placed) {
    const { id, link } = place;
    const { flowPerH, speedKmh, coverage, leftOut: lack } = observations.get(id)!;
    if (flowPerH === null || place.isPartial) {
      leftOut.push({ id, link, reason: lack ?? PARTIAL });
      continue;
    }
    loops.push({ ...place, flowPerH, speedKmh, counts: series.get(id)! });
    if (coverage < 0.999)
      notices.add('flows taken from a part of the period, as the rest is blank or doubtful', id);
  }
  const survey = { date, fromS, toS, loops, leftOut, notices: notices.list() };
  refuseEmpty(survey);
  return survey;
}
