import type { Simulation } from '@cellway/engine';
import { freeSpeedMs } from '@cellway/network';
import type { Reading } from './readings.ts';
import type { RouteLine } from './route-line.ts';

export interface RouteTime {
  route: string;
  startS: number;
  durationS: number;
  lengthM: number;
  /** At the limit, with nothing in the way. */
  freeTimeS: number;
  /** Null where traffic on a part of it did not move. */
  timeS: number | null;
}

/** A route's time is the sum of its parts' times, so it needs no vehicle that drives the whole of it. */
export class RouteTimer {
  constructor(
    private readonly simulation: Simulation,
    private readonly lines: readonly RouteLine[],
  ) {}

  times(reading: Reading, startS: number, durationS: number): RouteTime[] {
    const { connectors, firstConnector, movementTo } = this.simulation.roads.compiled;
    return this.lines.map(({ name, lengthM, links: [first], movements }) => {
      let [link, freeTimeS, timeS] = [first.link, 0, 0];
      for (const { movement: m } of movements) {
        const { lengthM: acrossM, speedLimitMs } = connectors[firstConnector[m]];
        const turnS = acrossM / speedLimitMs;
        const freeS = this.freeLinkS(link, startS, durationS);
        const linkS =
          reading.passed[m] > 0
            ? freeS + Math.max(reading.delayS[m] / reading.passed[m], 0)
            : this.linkS(link, reading, freeS);
        freeTimeS += freeS + turnS;
        [timeS, link] = [timeS + linkS + turnS, movementTo[m]];
      }
      const lastS = this.freeLinkS(link, startS, durationS);
      timeS += this.linkS(link, reading, lastS);
      return {
        route: name,
        startS,
        durationS,
        lengthM,
        freeTimeS: freeTimeS + lastS,
        timeS: Number.isFinite(timeS) ? timeS : null,
      };
    });
  }

  private linkS(link: number, { vehicleM, vehicleS }: Reading, freeS: number): number {
    const { lengthM } = this.simulation.roads.compiled.links[link];
    return vehicleS[link] > 0 ? (lengthM * vehicleS[link]) / vehicleM[link] : freeS;
  }

  /** A passing limit counts for the share of the time that it holds. */
  private freeLinkS(index: number, startS: number, durationS: number): number {
    const link = this.simulation.roads.compiled.links[index];
    const usualS = link.lengthM / freeSpeedMs(link);
    let timeS = usualS;
    for (const restriction of this.simulation.setup.restrictions) {
      if (restriction.kind !== 'speed-limit' || restriction.link !== link.id) continue;
      const { beginS = -Infinity, endS = Infinity, speedLimitMs } = restriction;
      const heldS = Math.max(Math.min(endS, startS + durationS) - Math.max(beginS, startS), 0);
      if (heldS > 0) timeS += ((link.lengthM / speedLimitMs - usualS) * heldS) / durationS;
    }
    return timeS;
  }
}
