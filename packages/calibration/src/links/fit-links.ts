import {
  clamp,
  forCaller,
  InputError,
  type Notice,
  Notices,
  optionName,
  type Progress,
  round,
} from '@cellway/base';
import { DEFAULT_MODEL, type Model } from '@cellway/engine';
import { inProcessRunner, type Runner } from '@cellway/experiments';
import type { Count } from '@cellway/formats';
import type { Settings } from '@cellway/lattice';
import { MOST_LANES } from '@cellway/network';
import { screenCounts } from '../counts/screen.ts';
import { byDetector, lengthS, median } from '../counts/series.ts';
import type { Pair } from '../statistics/measures.ts';
import type { Measurements } from '../survey/survey.ts';
import { breaksDown, capacityPerH, type DiagramPoint, freeSpeedKmh, lightest, pointsOf } from './diagram.ts';
import { DriverSearch, slowdownParameter } from './fit-drivers.ts';

export interface LinkFit {
  id: string;
  lanes: number;
  /** The rule set's, by their own names. */
  parameters: Settings;
  /** What to give the link in a network file. */
  link: { freeSpeedMs: number; slowdownProbability?: number };
  /** The simulated figures come from seeds that the search did not use. */
  freeSpeedKmh: Pair;
  capacityPerH: Pair;
  /** Traffic broke down here. Where it never did, the highest flow is only the highest demand. */
  sawCapacity: boolean;
  points: Record<keyof Pair, DiagramPoint[]>;
}

export interface LinkFits {
  model: string;
  detectors: LinkFit[];
  leftOut: { id: string; reason: string }[];
  notices: Notice[];
}

export interface LinkFitOptions {
  model?: Model;
  seed?: number;
  runner?: Runner;
  progress?: Progress;
}

export const FEWEST_INTERVALS = 20;
const INTERVAL_S = { least: 60, most: 600 };
const USUAL_LANE_PER_H = 2100;
const FRESH_SEEDS = 2;

export async function fitLink(
  { id, counts, lanes }: { id: string; counts: readonly Count[]; lanes: number },
  { model = DEFAULT_MODEL, seed = 1, runner = inProcessRunner }: LinkFitOptions,
): Promise<LinkFit> {
  const observed = pointsOf(counts, lanes);
  const road = {
    lanes,
    intervalS: clamp(median(counts.map(lengthS)), INTERVAL_S.least, INTERVAL_S.most),
    lightPerH: median(lightest(observed).map(({ flowPerH }) => flowPerH)),
    busyPerH: capacityPerH(observed),
  };
  const search = new DriverSearch(road, observed, runner, seed);
  const drivers = await search.fit(model);
  const runs = Array.from({ length: FRESH_SEEDS }, (_, i) => search.simulate(drivers, seed + 1 + i, true));
  const simulated = (await Promise.all(runs)).flat();
  const pair = (figure: (points: DiagramPoint[]) => number, decimals: number): Pair => ({
    observed: round(figure(observed), decimals),
    simulated: simulated.length > 0 ? round(figure(simulated), decimals) : 0,
  });
  const { slowdownProbability } = drivers;
  const own = slowdownProbability === undefined ? {} : { [slowdownParameter(model)!]: slowdownProbability };
  return {
    id,
    lanes,
    parameters: { ...drivers.model.settings, ...own },
    link: { freeSpeedMs: round(drivers.freeSpeedMs, 2), slowdownProbability },
    freeSpeedKmh: pair(freeSpeedKmh, 1),
    capacityPerH: pair(capacityPerH, 0),
    sawCapacity: breaksDown(observed),
    points: { observed, simulated },
  };
}

/** Fits drivers to each detector's fundamental diagram, by simulating a road with its lanes. */
export async function fitLinks(measurements: Measurements, options: LinkFitOptions = {}): Promise<LinkFits> {
  const { sites = [] } = measurements;
  const notices = new Notices();
  const leftOut: LinkFits['leftOut'] = [];
  const stations = [...byDetector(screenCounts(measurements, sites).counts)].flatMap(([id, counts]) => {
    const usable = pointsOf(counts, 1);
    if (usable.length < FEWEST_INTERVALS) {
      leftOut.push({
        id,
        reason: `${usable.length} of its intervals have a speed or an occupancy, and a fit needs ${FEWEST_INTERVALS}`,
      });
      return [];
    }
    const site = sites.find((one) => one.id === id);
    const given = site?.lanes ?? (site?.lane ? 1 : undefined);
    if (given === undefined)
      notices.add(
        `lanes guessed from the highest flow, as ${forCaller('`sites`', optionName('detectors'))} gives none`,
        id,
      );
    if (counts.every(({ speedKmh }) => speedKmh === null)) notices.add('speeds estimated from occupancy', id);
    if (counts.length > usable.length)
      notices.add(
        'intervals left out, as they are doubtful, blank or empty',
        id,
        counts.length - usable.length,
      );
    return {
      id,
      counts,
      lanes: Math.min(given ?? Math.ceil(capacityPerH(usable) / USUAL_LANE_PER_H), MOST_LANES),
    };
  });
  if (stations.length === 0)
    throw new InputError(
      `no detector has ${FEWEST_INTERVALS} intervals with a speed or an occupancy; name their columns with ${optionName('speedColumn')} or ${optionName('occupancyColumn')}`,
    );
  let done = 0;
  const detectors = await Promise.all(
    stations.map((station) =>
      fitLink(station, options).finally(() => options.progress?.('fitting', ++done / stations.length)),
    ),
  );
  for (const { id, sawCapacity } of detectors)
    if (!sawCapacity)
      notices.add('traffic never broke down, so the highest flow may be below the capacity', id);
  return { model: (options.model ?? DEFAULT_MODEL).id, detectors, leftOut, notices: notices.list() };
}
