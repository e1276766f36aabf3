// Spreads route flows over time, so that they reach each loop when it counted them, and makes whole trips of them.
import type { Trip } from '@cellway/demand';
import { drawKey, Purpose, SECONDS_PER_HOUR, uniform } from '@cellway/base';
import { endS, flowPerH, isSound, weightedMean } from '../counts/series.ts';
import type { Loop } from '../survey/survey.ts';
import { flowOn, meet, type Target } from './balance.ts';

import type { Passage, Routes } from './routes.ts';

export const SLICE_S = 300;
const SWEEPS = 12;
/** Well below a count's, as a single interval is mostly noise. */
const STIFFNESS = 8;
/** A warm-up must not leave a queue that the period never had. */
const MOST_WARM_UP_RISE = 1.03;

export interface Span {
  fromS: number;
  toS: number;
}

/** About an hour, with one set of route flows. */
export interface Block extends Span {
  flows: Float64Array;
}

export interface Schedule {
  routes: Routes;
  blocks: readonly Block[];
  loops: readonly Loop[];
  /** Per loop. */
  passages: readonly Passage[][];
  /** Per movement, with the link after it. */
  movementS: Float64Array;
  startS: number;
  seed: number;
}

/** Null where no sound count touches the span. */
export function countedPerH({ counts }: Pick<Loop, 'counts'>, { fromS, toS }: Span): number | null {
  const inside = counts.filter((count) => isSound(count) && count.startS < toS && endS(count) > fromS);
  return weightedMean(
    inside,
    flowPerH,
    (count) => Math.min(endS(count), toS) - Math.max(count.startS, fromS),
  );
}

function blockAt(blocks: readonly Block[], timeS: number): Block {
  return blocks.find(({ toS }) => timeS < toS) ?? blocks.at(-1)!;
}

/** How a loop's flow in a span stands to that in its block. */
function rise(loop: Loop, span: Span, blocks: readonly Block[]): number | undefined {
  const block = blockAt(blocks, span.fromS);
  const [ownPerH, usualPerH] = [countedPerH(loop, span), countedPerH(loop, block)];
  if (ownPerH === null || !usualPerH) return undefined;
  return Math.min(ownPerH / usualPerH, span.fromS < block.fromS ? MOST_WARM_UP_RISE : Infinity);
}

/** Per slice and route, starting from the rise and fall of all loops together. */
function firstFlows({ routes: { candidates }, blocks, loops, startS }: Schedule): Float64Array {
  const slices = Math.ceil((blocks.at(-1)!.toS - startS) / SLICE_S);
  const flows = new Float64Array(slices * candidates.length);
  for (let slice = 0; slice < slices; slice++) {
    const span = { fromS: startS + slice * SLICE_S, toS: startS + (slice + 1) * SLICE_S };
    const factor =
      weightedMean(
        loops,
        (loop) => rise(loop, span, blocks) ?? null,
        (loop) => loop.flowPerH,
      ) ?? 1;
    flows.set(
      blockAt(blocks, span.fromS).flows.map((perH) => perH * factor),
      slice * candidates.length,
    );
  }
  return flows;
}

/** A target for each span of the period. Only the shape is taken from the counts; the level is the block's. */
function targetsOf(schedule: Schedule, loop: Loop, passages: readonly Passage[]): Target[] {
  const { blocks, movementS, startS } = schedule;
  const { candidates } = schedule.routes;
  const routes = Int32Array.from(passages, ({ route }) => route);
  const lags = passages.map((passage) =>
    Math.round(schedule.routes.lagS(passage, loop, movementS) / SLICE_S),
  );
  const minutes = loop.counts.find((count) => endS(count) > blocks[0].fromS)!.minutes;
  const width = Math.min(Math.max(Math.round((minutes * 60) / SLICE_S), 1), 3);
  const targets: Target[] = [];
  for (let fromS = blocks[0].fromS; fromS + width * SLICE_S <= blocks.at(-1)!.toS; fromS += width * SLICE_S) {
    const factor = rise(loop, { fromS, toS: fromS + width * SLICE_S }, blocks);
    if (factor === undefined) continue;
    const [first, cells] = [Math.round((fromS - startS) / SLICE_S), [] as number[]];
    for (let slice = first; slice < first + width; slice++)
      routes.forEach(
        (route, i) => slice >= lags[i] && cells.push((slice - lags[i]) * candidates.length + route),
      );
    const levelPerH = flowOn(routes, blockAt(blocks, fromS).flows);
    targets.push({
      routes: Int32Array.from(cells),
      flowPerH: width * factor * levelPerH,
      stiffness: STIFFNESS,
    });
  }
  return targets;
}

/** A route sends a vehicle whenever its running total passes a whole number, so no seed changes how many. */
function wholeTrips({ routes: { candidates }, blocks, startS, seed }: Schedule, flows: Float64Array): Trip[] {
  const key = drawKey(seed, 0, Purpose.Demand);
  const trips: Trip[] = [];
  candidates.forEach(({ journey, type }, route) => {
    let [due, sent] = [uniform(key, route), 0];
    for (let slice = 0; slice * candidates.length < flows.length; slice++) {
      const more = (flows[slice * candidates.length + route] * SLICE_S) / SECONDS_PER_HOUR;
      for (; sent + 1 <= due + more; sent++) {
        const departS = Math.floor(startS + SLICE_S * (slice + (sent + 1 - due) / more));
        if (departS < blocks.at(-1)!.toS) trips.push({ id: `fit${route}.${sent}`, departS, type, journey });
      }
      due += more;
    }
  });
  return trips.sort((a, b) => a.departS - b.departS);
}

export function scheduleTrips(schedule: Schedule): Trip[] {
  const flows = firstFlows(schedule);
  const targets = schedule.loops.flatMap((loop, i) => targetsOf(schedule, loop, schedule.passages[i]));
  const pulls = new Float64Array(targets.length);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    targets.forEach((target, i) => (pulls[i] = meet(target, flows, pulls[i])));
  return wholeTrips(schedule, flows);
}
