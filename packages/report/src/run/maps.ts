import type { LinkTotals } from '@cellway/engine';
import { SECONDS_PER_HOUR } from '@cellway/base';
import { freeSpeedMs, type Network } from '@cellway/network';
import { type Band, type Html, type Marker, networkMap } from '../page/index.ts';

/** Blue to red, which reads under the common kinds of colour blindness. */
const SPEED_BANDS: (Band & { fromShare: number })[] = [
  { fromShare: 0.75, label: 'over 75%', colour: '#4f93c8' },
  { fromShare: 0.5, label: '50–75%', colour: '#e3c04b', weight: 1.1 },
  { fromShare: 0.25, label: '25–50%', colour: '#e8802c', weight: 1.3 },
  { fromShare: 0, label: 'under 25%', colour: '#b2182b', weight: 1.5 },
];

const FLOW_BANDS: (Band & { fromPerH: number })[] = [
  { fromPerH: 0, label: '0–100', colour: '#a9cfe8', weight: 0.9 },
  { fromPerH: 100, label: '100–300', colour: '#5aa5d6', weight: 1.3 },
  { fromPerH: 300, label: '300–1,000', colour: '#1f6fb2', weight: 1.8 },
  { fromPerH: 1000, label: 'over 1,000', colour: '#0a2f5c', weight: 2.5 },
];

export function speedMap(network: Network, { vehicleM, vehicleS }: LinkTotals, markers: Marker[]): Html {
  return networkMap(network, {
    caption: 'Mean speed, as a share of the limit',
    bands: SPEED_BANDS,
    bandOf: (link, i) =>
      SPEED_BANDS.findIndex(({ fromShare }) => vehicleM[i] / vehicleS[i] / freeSpeedMs(link) >= fromShare),
    markers,
  });
}

export function flowMap(network: Network, { entered }: LinkTotals, durationS: number): Html {
  return networkMap(network, {
    caption: 'Flow, in vehicles an hour in each direction',
    bands: FLOW_BANDS,
    bandOf: (_, i) =>
      FLOW_BANDS.findLastIndex(({ fromPerH }) => (entered[i] * SECONDS_PER_HOUR) / durationS > fromPerH),
  });
}
