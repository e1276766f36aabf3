// The links' own parameters in a calibration, where the loops on them measure speed or occupancy.
import type { Model } from '@cellway/engine';
import type { LinkChange } from '@cellway/experiments';
import { clamp, KMH_PER_MS, round } from '@cellway/base';
import { copyNetwork, freeSpeedMs, type Link, type Network } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import { endS, median, weightedMean } from '../counts/series.ts';
import type { Loop, Survey } from '../survey/survey.ts';
import type { Measurement } from '../validate/measure.ts';
import { breaksDown, freeSpeedKmh, pointsOf } from './diagram.ts';
import { slowdownParameter } from './fit-drivers.ts';
import { FEWEST_INTERVALS, fitLink, type LinkFit, type LinkFitOptions } from './fit-links.ts';
import { keepsSafeDistance } from './hanging-back.ts';

/** By link id. */
export type LinkChanges = Record<string, LinkChange>;

/** Below this share of the free speed, a speed tells of a queue and not of the road. */
const FLOWING_SHARE = 0.7;
const OF_THE_LIMIT = { least: 0.4, most: 1.5 };

function linkOf({ graph }: Network, { link }: Loop): Link {
  return graph.getEdgeAttributes(link);
}

/** Near lights or a junction, the highest flow is the junction's and says nothing of the drivers. */
function showsCapacity(network: Network, loop: Loop): boolean {
  const { roadClass, to, lanes } = linkOf(network, loop);
  const points = pointsOf(loop.counts, lanes.length);
  const isOpenRoad =
    ['motorway', 'trunk'].includes(roadClass) && network.graph.getNodeAttribute(to, 'control') !== 'signal';
  return isOpenRoad && !loop.toLink && points.length >= FEWEST_INTERVALS && breaksDown(points);
}

/** The rule set's other parameters hold for the whole network, so each takes its median over the links. */
function commonModel(model: Model, fits: readonly LinkFit[]): Model {
  const names = new Set(fits.flatMap(({ parameters }) => Object.keys(parameters)));
  const settings = { ...model.settings };
  for (const name of names) {
    if (name === slowdownParameter(model) || name in settings) continue;
    const values = fits
      .flatMap(({ parameters }) => parameters[name] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
    if (2 * values.length > fits.length)
      settings[name] = name === 'vmax' ? values.at(-1)! : values[values.length >> 1];
  }
  return Object.keys(settings).length > 0 ? { ...model, settings } : model;
}

/** Fits the whole diagram of each open road that was seen to break down. */
export async function fitOpenRoads(
  { network, model }: Scenario,
  loops: readonly Loop[],
  options: LinkFitOptions,
): Promise<{ links: LinkChanges; model: Model }> {
  const own = loops.filter((loop) => showsCapacity(network, loop));
  const fitAll = (under: Model): Promise<LinkFit[]> =>
    Promise.all(
      own.map((loop) =>
        fitLink({ ...loop, lanes: linkOf(network, loop).lanes.length }, { ...options, model: under }),
      ),
    );
  // Slack would take as much from every junction's capacity, of which an open road says nothing.
  const first = await fitAll(
    keepsSafeDistance(model) ? { ...model, settings: { slack: 0, ...model.settings } } : model,
  );
  const common = commonModel(model, first);
  const isOwn = ({ parameters }: LinkFit): boolean =>
    Object.entries(parameters).every(
      ([name, value]) => name === slowdownParameter(model) || value === common.settings?.[name],
    );
  // A link's probability holds only with the parameters that it was fitted under.
  const fits = first.every(isOwn) ? first : await fitAll(common);
  return { links: Object.fromEntries(fits.map((fit, i) => [own[i].link, fit.link])), model: common };
}

export function withLinkChanges(scenario: Scenario, changes: LinkChanges): Scenario {
  if (Object.keys(changes).length === 0) return scenario;
  const network = copyNetwork(scenario.network);
  for (const [id, change] of Object.entries(changes))
    network.graph.replaceEdgeAttributes(id, { ...network.graph.getEdgeAttributes(id), ...change });
  return { ...scenario, network };
}

/** Moves the free speed of each other link by what its loops missed in a run, where traffic flowed in both. */
export function correctSpeeds(
  { loops, fromS, toS }: Survey,
  measurement: Measurement,
  settled: LinkChanges,
): LinkChanges {
  const { network } = measurement.compiled;
  const wantedMs = new Map<string, number[]>();
  for (const loop of loops.filter(({ link, toLink }) => !toLink && !Object.hasOwn(settled, link))) {
    const link = linkOf(network, loop);
    const inPeriod = loop.counts.filter((count) => count.startS < toS && endS(count) > fromS);
    const observedKmh = weightedMean(
      pointsOf(inPeriod, link.lanes.length),
      (one) => one.speedKmh,
      (one) => one.flowPerH,
    );
    const simulatedKmh = measurement.speedKmh(loop);
    if (observedKmh === null || simulatedKmh === null) continue;
    const lightKmh = freeSpeedKmh(pointsOf(loop.counts, link.lanes.length));
    const flows =
      observedKmh > FLOWING_SHARE * lightKmh && simulatedKmh > FLOWING_SHARE * KMH_PER_MS * freeSpeedMs(link);
    const speedMs = flows
      ? (freeSpeedMs(link) * observedKmh) / simulatedKmh
      : Math.max(lightKmh / KMH_PER_MS, freeSpeedMs(link));
    const boundedMs = clamp(
      speedMs,
      OF_THE_LIMIT.least * link.speedLimitMs,
      OF_THE_LIMIT.most * link.speedLimitMs,
    );
    wantedMs.set(link.id, [...(wantedMs.get(link.id) ?? []), boundedMs]);
  }
  return Object.fromEntries(
    [...wantedMs].map(([id, speedsMs]) => [id, { freeSpeedMs: round(median(speedsMs), 2) }]),
  );
}
