import type { LinkTotals, Roads } from '@cellway/engine';
import { KMH_PER_MS, SECONDS_PER_HOUR, wholeCells } from '@cellway/base';
import { freeSpeedMs, type Link } from '@cellway/network';
import type { LinkDetail } from '../detail.ts';
import type { LinkTraffic } from '../link-traffic.ts';

export const READ_EVERY_S = 15;
/** Three minutes span two cycles of most signals, so that colours do not blink with the lights. */
const RECENT_READINGS = 12;
const READINGS_PER_POINT = 4;
const MOST_POINTS = 90;

/** Per link, over some time. */
interface Use {
  durationS: number;
  vehicleM: Float32Array;
  vehicleS: Float32Array;
}

type Reading = LinkTotals & { timeS: number };

function useBetween(from: Reading, to: Reading): Use {
  const since = (total: 'vehicleM' | 'vehicleS'): Float32Array => {
    const [earlier, later, grown] = [from[total], to[total], new Float32Array(to[total].length)];
    for (let link = 0; link < grown.length; link++) grown[link] = later[link] - earlier[link];
    return grown;
  };
  return { durationS: to.timeS - from.timeS, vehicleM: since('vehicleM'), vehicleS: since('vehicleS') };
}

/** Edie's definitions: distance driven and time spent, over the link's length and the duration. */
function figuresOf(link: Link, i: number, { durationS, vehicleM, vehicleS }: Use): LinkDetail['now'] {
  const speedMs = vehicleM[i] / vehicleS[i];
  const vehicles = vehicleM[i] / link.lengthM;
  return {
    speedKmh: speedMs * KMH_PER_MS,
    speedShare: speedMs / freeSpeedMs(link),
    flowPerH: (vehicles / durationS) * SECONDS_PER_HOUR,
    densityPerLaneKm: (1000 * vehicleS[i]) / (durationS * link.lengthM * link.lanes.length),
    delayS:
      vehicleS[i] > 0
        ? Math.max(vehicleS[i] - vehicleM[i] / freeSpeedMs(link), 0) / Math.max(vehicles, 1)
        : NaN,
  };
}

/** Turns the engine's running totals into what the links carried lately. */
export class LinkMeter {
  private readonly recent: Reading[] = [];
  private readonly points: Use[] = [];
  private readings = 0;
  private lately!: Use;
  /** With the lengths that they have on the lattice. */
  private readonly links: Link[];

  constructor({ compiled, physics }: Roads) {
    this.links = compiled.links.map((link) => ({
      ...link,
      lengthM: wholeCells(link.lengthM, physics) * physics.cellM,
    }));
  }

  /** Gives the mean speed of all traffic since the reading before. */
  read(timeS: number, totals: LinkTotals): number {
    const { recent, points } = this;
    const now = { ...totals, timeS };
    recent.push(now);
    if (recent.length > RECENT_READINGS + 1) recent.shift();
    if (this.readings > 0 && this.readings % READINGS_PER_POINT === 0)
      points.push(useBetween(recent.at(-1 - READINGS_PER_POINT)!, now));
    if (points.length > MOST_POINTS) points.shift();
    this.readings++;
    this.lately = useBetween(recent[0], now);
    const { vehicleM, vehicleS } = useBetween(recent.at(-2) ?? now, now);
    const sum = (values: Float32Array): number => values.reduce((total, value) => total + value, 0);
    return (KMH_PER_MS * sum(vehicleM)) / sum(vehicleS);
  }

  figures(link: number): LinkDetail['now'] {
    return figuresOf(this.links[link], link, this.lately);
  }

  traffic(): LinkTraffic {
    const [speedKmh, speedShare, flowPerH, densityPerLaneKm, delayS] = [0, 1, 2, 3, 4].map(
      () => new Float32Array(this.links.length),
    );
    for (let link = 0; link < this.links.length; link++) {
      const figures = this.figures(link);
      speedKmh[link] = figures.speedKmh;
      speedShare[link] = figures.speedShare;
      flowPerH[link] = figures.flowPerH;
      densityPerLaneKm[link] = figures.densityPerLaneKm;
      delayS[link] = figures.delayS;
    }
    return { speedKmh, speedShare, flowPerH, densityPerLaneKm, delayS };
  }

  diagram(link: number): LinkDetail['diagram'] {
    const points = this.points.map((use) => figuresOf(this.links[link], link, use));
    return {
      densityPerLaneKm: points.map((point) => point.densityPerLaneKm),
      flowPerH: points.map((point) => point.flowPerH),
    };
  }
}
