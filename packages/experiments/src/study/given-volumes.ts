// What the scenario itself says of each turn.
import { round, SECONDS_PER_HOUR, sum } from '@cellway/base';
import { relativeRates, type TurnVolume } from '@cellway/demand';
import type { StudyLayout, StudyPeriod } from '@cellway/measures';
import { piecesOf } from '@cellway/network';
import type { Scenario } from '@cellway/scenario';
import type { StudiedJunction } from './results.ts';

/** Per turn, its row among the scenario's turning volumes. */
export function volumesByTurn(
  { network, turning }: Scenario,
  layout: StudyLayout,
): (TurnVolume | undefined)[] {
  const byLinks = new Map(
    turning?.volumes.map((one) => [
      `${piecesOf(network, one.from).at(-1)?.id}\n${piecesOf(network, one.to)[0]?.id}`,
      one,
    ]),
  );
  return layout.turns.map(({ from, to }) => byLinks.get(`${from.id}\n${to.id}`));
}

/** Of a junction's counted turns together. */
export function volumeTraits(
  volumes: readonly TurnVolume[],
): Pick<StudiedJunction, 'peakHourFactor' | 'heavyShare'> {
  const counted = volumes.filter(({ predicted }) => !predicted);
  const totalPerH = sum(counted.map(({ perHour }) => perHour));
  if (totalPerH === 0) return { peakHourFactor: null, heavyShare: null };
  const rates = counted.map(relativeRates);
  const parts = Math.max(...rates.map(({ length }) => length));
  const partsPerH = Array.from({ length: parts }, (_, part) =>
    sum(rates.map((own, i) => counted[i].perHour * own[Math.floor((part * own.length) / parts)])),
  );
  return {
    peakHourFactor: round(totalPerH / Math.max(...partsPerH), 2),
    heavyShare: counted.every(({ heavyShare }) => heavyShare === undefined)
      ? null
      : round(sum(counted.map(({ perHour, heavyShare = 0 }) => perHour * heavyShare)) / totalPerH, 3),
  };
}

/** Per turn, free of chance, where every vehicle's route is fixed before the run. */
export function plannedPerH(
  { demand, restrictions }: Scenario,
  layout: StudyLayout,
  period: StudyPeriod,
): Float64Array | undefined {
  const { trips, generated, scalings, flows, diversions = [], reroutingShare } = demand;
  const isOpen = [trips, generated, scalings, diversions, restrictions].some(({ length }) => length > 0);
  const isFixed = flows.every(
    ({ count, journeys }) => count === undefined && journeys.every(({ journey }) => journey.route),
  );
  if (isOpen || reroutingShare > 0 || !isFixed) return undefined;
  // The parts of a profile share their journeys.
  const vehicles = new Map<(typeof flows)[number]['journeys'], number>();
  for (const { journeys, perHour, beginS, endS } of flows) {
    const withinS = Math.max(Math.min(endS, period.toS) - Math.max(beginS, period.fromS), 0);
    vehicles.set(journeys, (vehicles.get(journeys) ?? 0) + (perHour * withinS) / SECONDS_PER_HOUR);
  }
  const perHour = new Float64Array(layout.turns.length);
  for (const [journeys, count] of vehicles) {
    const perWeight =
      (count * SECONDS_PER_HOUR) / (period.toS - period.fromS) / sum(journeys.map(({ weight }) => weight));
    for (const { journey, weight } of journeys) {
      const route = journey.route!.map((id) => layout.compiled.linkIndex.get(id)!);
      for (const { turn } of layout.passagesOf(route)) perHour[turn] += weight * perWeight;
    }
  }
  return perHour;
}
