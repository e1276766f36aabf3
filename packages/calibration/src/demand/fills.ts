// Each link's fill: the share of its estimated capacity that the fit may use. Runs correct it.
import { clamp, SECONDS_PER_HOUR } from '@cellway/base';
import type { CompiledNetwork } from '@cellway/network';
import { cycleS, type Signal } from '@cellway/signals';
import { sumOf } from '../counts/series.ts';
import { type LaneGroup, loadOf, realSignalIds } from './capacity.ts';
import { headDelaysS, type Traffic } from './queues.ts';

export const FIRST_FILL = 0.8;
/** Side streets have parked cars, humps and residents, and carry far less than their lanes could. */
const LOCAL_STREETS = ['residential', 'living_street', 'service'];
const FILL = { least: 0.12, leastAtLights: 0.3, local: 0.36, most: 1, atRealLights: 1.1 };
const STEP = { rise: 1.07, gentlestCut: 0.97, hardestCut: 0.55 };
const BINDING_LOAD = 0.9;
/** A link that carries less than this share of its routed flow is starved or blocked from elsewhere. */
const LEAST_CARRIED = 0.75;
/** A longer wait than this, and than a cycle, shows a queue that does not clear. */
const TOLERABLE_S = 50;

/** What a run was fitted to. */
export interface Loading {
  compiled: CompiledNetwork;
  signals: readonly Signal[];
  groups: readonly LaneGroup[];
  /** Per block and movement. */
  turningPerH: readonly Float64Array[];
}

function signalAtEnd(
  { connectors, firstConnector, firstMovement }: CompiledNetwork,
  link: number,
): string | undefined {
  return firstMovement[link] < firstMovement[link + 1]
    ? connectors[firstConnector[firstMovement[link]]].signal
    : undefined;
}

export function firstFills(compiled: CompiledNetwork, signals: readonly Signal[]): Float64Array {
  const real = realSignalIds(signals);
  return Float64Array.from(compiled.links, ({ roadClass }, link) => {
    if (real.has(signalAtEnd(compiled, link))) return FILL.most;
    return LOCAL_STREETS.includes(roadClass) ? FILL.local : FIRST_FILL;
  });
}

/** Per link, its fullest lane group's highest load, and the share of that group's routed flow that passed. */
function loadsOf(
  { compiled, groups, turningPerH }: Loading,
  traffic: Traffic,
): Record<'peaks' | 'carried', Float64Array> {
  const passedPerH = traffic.movements.passed.map((count) => (count * SECONDS_PER_HOUR) / traffic.durationS);
  const [peaks, carried] = [0, 1].map(() => new Float64Array(compiled.links.length));
  for (const group of groups) {
    const loads = turningPerH.map((flowsPerH) => loadOf(group, flowsPerH));
    if (Math.max(...loads) <= peaks[group.link]) continue;
    peaks[group.link] = Math.max(...loads);
    carried[group.link] = (loadOf(group, passedPerH) * loads.length) / sumOf(loads, (load) => load);
  }
  return { peaks, carried };
}

/** A link that heads a lasting queue is held to what it carried; a full one with no queue is given more. */
export function correctFills(fills: Float64Array, loading: Loading, traffic: Traffic): void {
  const { compiled, signals } = loading;
  const { peaks, carried } = loadsOf(loading, traffic);
  const delaysS = headDelaysS(compiled, traffic, peaks);
  const cyclesS = new Map<string | undefined, number>(signals.map(({ id, plan }) => [id, cycleS(plan)]));
  const real = realSignalIds(signals);
  peaks.forEach((load, link) => {
    if (load === 0) return;
    const signal = signalAtEnd(compiled, link);
    const tolerableS = Math.max(cyclesS.get(signal) ?? 0, TOLERABLE_S);
    const cut = Math.min(load, 1) * clamp(carried[link], LEAST_CARRIED, 1) * STEP.gentlestCut;
    const hasRoom = load > BINDING_LOAD && carried[link] > LEAST_CARRIED && delaysS[link] < tolerableS / 2;
    const factor = delaysS[link] > tolerableS ? Math.max(cut, STEP.hardestCut) : hasRoom ? STEP.rise : 1;
    fills[link] = clamp(
      fills[link] * factor,
      signal === undefined ? FILL.least : FILL.leastAtLights,
      real.has(signal) ? FILL.atRealLights : FILL.most,
    );
  });
}
