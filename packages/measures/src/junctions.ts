import { type CompiledNetwork, type Control, isMainRoad, type Turn } from '@cellway/network';
import type { Approaches } from './approaches.ts';
import { traceCauses } from './causes.ts';
import type { Queues } from './queues.ts';
import type { Reading } from './readings.ts';

export type LevelOfService = 'A' | 'B' | 'C' | 'D' | 'E' | 'F';

interface Service {
  /** Those that passed the stop line. */
  vehicles: number;
  /** Lost on the approach and in the junction, by those still queuing too. */
  totalDelayS: number;
  /** Per vehicle that passed; null if none did. */
  delayS: number | null;
  /** Exceeded for 5% of the time; a junction's is its worst movement's. */
  queue95M: number;
  level: LevelOfService;
}

export interface MovementMeasures extends Service {
  fromLink: string;
  toLink: string;
  turn: Turn;
  /** The room for a queue, back to the junction before. */
  approachM: number;
}

export interface JunctionMeasures extends Service {
  junction: string;
  control: Control;
  movements: MovementMeasures[];
  /** What is lost here and is not due to a jam beyond, and what its own queues cost at the junctions before it. */
  causedDelayS: number;
  /** The junctions whose exits its queues block, with the time lost there, from the most to the least. */
  blocks: { junction: string; delayS: number }[];
  /** On a motorway, where it decides the level: of the main road in its densest quarter of an hour, in cars. */
  densityPerLaneKm?: number;
}

/** A queue that costs another junction less than this in all has hardly touched it. */
const LEAST_BLOCKING_S = 60;

/** The Highway Capacity Manual's upper limits of delay for A to E. */
const LIMITS_S = { signal: [10, 20, 35, 55, 80], other: [10, 15, 25, 35, 50] };

export function levelOfService(delayS: number, control: Control): LevelOfService {
  const level = LIMITS_S[control === 'signal' ? 'signal' : 'other'].findIndex((limitS) => delayS <= limitS);
  return level < 0 ? 'F' : ('ABCDE'[level] as LevelOfService);
}

/** The manual's upper limits of density on a motorway for A to E, in cars per mile and lane. */
const LIMITS_PER_MILE = [11, 18, 26, 35, 45];
const KM_PER_MILE = 1.609344;

export function levelByDensity(densityPerLaneKm: number): LevelOfService {
  const level = LIMITS_PER_MILE.findIndex((limit) => densityPerLaneKm * KM_PER_MILE <= limit);
  return level < 0 ? 'F' : ('ABCDE'[level] as LevelOfService);
}

const worse = (a: LevelOfService, b: LevelOfService): LevelOfService => (a > b ? a : b);

/** The main road goes by its density. A ramp that waits to join it may do worse, and then so does the junction. */
function gradedByDensity(
  { links, linkIndex }: CompiledNetwork,
  junction: JunctionMeasures,
  densityPerLaneKm: number,
): JunctionMeasures {
  const level = levelByDensity(densityPerLaneKm);
  const movements = junction.movements.map((one) => {
    const runsFree = isMainRoad(links[linkIndex.get(one.fromLink)!]) && junction.control !== 'signal';
    return { ...one, level: runsFree ? level : worse(level, one.level) };
  });
  return { ...junction, movements, densityPerLaneKm, level: movements.map((one) => one.level).reduce(worse) };
}

function service(vehicles: number, totalDelayS: number, queue95M: number, control: Control): Service {
  const delayS = vehicles > 0 ? totalDelayS / vehicles : null;
  return { vehicles, totalDelayS, delayS, queue95M, level: levelOfService(delayS ?? totalDelayS, control) };
}

/** Per movement, with its share of what was lost further up its approach and in queues that reach beyond that. */
function approachDelaysS(
  compiled: CompiledNetwork,
  { onward, end }: Approaches,
  reading: Reading,
  queues: Queues,
): Float64Array {
  const { firstMovement, movementFrom } = compiled;
  const [beforeS, wholeS, passed, passedOn] = [0, 1, 2, 3].map(() => new Float64Array(end.length));
  movementFrom.forEach((link, m) => {
    passed[link] += reading.passed[m];
    wholeS[end[link]] += reading.delayS[m];
    if (onward[link] >= 0) beforeS[end[link]] += reading.delayS[m];
  });
  const beyondS = new Float64Array(end.length);
  for (const { from, to, share } of queues.spillback.shares()) {
    passedOn[from] += share;
    beyondS[to] += share * wholeS[from];
  }
  return reading.delayS.map((ownS, m) => {
    const link = movementFrom[m];
    const share =
      passed[link] > 0
        ? reading.passed[m] / passed[link]
        : 1 / (firstMovement[link + 1] - firstMovement[link]);
    return Math.max((ownS + share * beforeS[link]) * (1 - passedOn[link]) + share * beyondS[link], 0);
  });
}

/** The junctions that anyone came to, from the one that causes most loss of time to the least. */
export function measureJunctions(
  compiled: CompiledNetwork,
  approaches: Approaches,
  reading: Reading,
  queues: Queues,
  densities: ReadonlyMap<number, number>,
): JunctionMeasures[] {
  const { junctions, connectors, firstConnector, movementFrom, linkTo } = compiled;
  const delaysS = approachDelaysS(compiled, approaches, reading, queues);
  const byJunction = new Map<number, MovementMeasures[]>();
  const byApproach = new Map<number, number>();
  movementFrom.forEach((link, m) => {
    if (approaches.onward[link] >= 0 || reading.passed[m] + delaysS[m] === 0) return;
    byApproach.set(link, (byApproach.get(link) ?? 0) + delaysS[m]);
    const { fromLink, toLink, turn } = connectors[firstConnector[m]];
    const { control } = junctions[linkTo[link]];
    if (!byJunction.has(linkTo[link])) byJunction.set(linkTo[link], []);
    byJunction.get(linkTo[link])!.push({
      fromLink,
      toLink,
      turn,
      approachM: approaches.lengthM[link],
      ...service(reading.passed[m], delaysS[m], queues.percentileM(m, 0.95), control),
    });
  });
  const caused = traceCauses(compiled, byApproach, queues.spillback.blockages(), reading.passed);
  const measured = Array.from(byJunction, ([index, movements]): JunctionMeasures => {
    const { id, control } = junctions[index];
    const sum = (key: 'vehicles' | 'totalDelayS'): number =>
      movements.reduce((all, one) => all + one[key], 0);
    const queue95M = Math.max(...movements.map((one) => one.queue95M));
    const victims = [...(caused.get(index) ?? [])].sort((a, b) => b[1] - a[1]);
    const byDelay = {
      junction: id,
      control,
      movements,
      causedDelayS: victims.reduce((all, [, delayS]) => all + delayS, 0),
      blocks: victims
        .filter(([victim, delayS]) => victim !== index && delayS >= LEAST_BLOCKING_S)
        .map(([victim, delayS]) => ({ junction: junctions[victim].id, delayS })),
      ...service(sum('vehicles'), sum('totalDelayS'), queue95M, control),
    };
    const density = densities.get(index);
    return density === undefined ? byDelay : gradedByDensity(compiled, byDelay, density);
  });
  return measured.sort((a, b) => b.causedDelayS - a.causedDelayS);
}
