import { KMH_PER_MS, SECONDS_PER_HOUR } from '@cellway/base';
import type { Link } from '@cellway/network';
import type { Queues } from './queues.ts';
import type { Reading } from './readings.ts';

/** Flow, speed and density follow Edie: distance and time driven, over the link's length and the interval. */
export interface LinkInterval {
  link: string;
  startS: number;
  durationS: number;
  entered: number;
  left: number;
  flowPerH: number;
  speedKmh: number | null;
  densityPerLaneKm: number;
  meanQueueM: number;
  longestQueueM: number;
}

/** For the links that anyone was on. */
export function* linkIntervals(
  links: readonly Link[],
  { entered, left, vehicleM, vehicleS }: Reading,
  queues: Queues,
  { startS, durationS, cellM }: { startS: number; durationS: number; cellM: number },
): Iterable<LinkInterval> {
  for (let i = 0; i < links.length; i++) {
    if (vehicleS[i] + entered[i] + left[i] === 0) continue;
    const lengthM = cellM * Math.max(Math.round(links[i].lengthM / cellM), 1);
    yield {
      link: links[i].id,
      startS,
      durationS,
      entered: entered[i],
      left: left[i],
      flowPerH: (SECONDS_PER_HOUR * vehicleM[i]) / lengthM / durationS,
      speedKmh: vehicleS[i] > 0 ? (KMH_PER_MS * vehicleM[i]) / vehicleS[i] : null,
      densityPerLaneKm: (1000 * vehicleS[i]) / durationS / lengthM / links[i].lanes.length,
      meanQueueM: queues.sumDm[i] / 10 / Math.max(queues.intervalSamples, 1),
      longestQueueM: queues.longestDm[i] / 10,
    };
  }
}
