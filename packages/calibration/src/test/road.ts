import { createDemand } from '@cellway/demand';
import { Notices } from '@cellway/base';
import { ALL_CLASSES, buildNetwork } from '@cellway/network';
import { createScenario } from '@cellway/scenario';

export const EIGHT_S = 8 * 3600;
export const HOUR = { from: '08:00', to: '09:00' };

/** A one-way, one-lane road at 50 km/h, of links a, b, c… with these lengths. */
export function road(lengthsM: number[], { signalAfter = -1, perHour = 0, leadS = 1800 } = {}) {
  let x = 0;
  const nodes = [0, ...lengthsM].map((lengthM, i) => ({
    id: `n${i}`,
    point: [(x += lengthM), 0],
    boundary: i === 0 || i === lengthsM.length,
    signal: i - 1 === signalAfter && i > 0,
  }));
  const streets = lengthsM.map((_, i) => ({
    id: 'abcdefgh'[i],
    from: nodes[i],
    to: nodes[i + 1],
    shape: [nodes[i].point, nodes[i + 1].point],
    forward: { lanes: [{ allow: ALL_CLASSES }], speedLimitMs: 50 / 3.6 },
    roadClass: 'primary',
    name: `Street ${i}`,
  }));
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  const journeys = [{ weight: 1, journey: { from: 'a', to: streets.at(-1).id } }];
  const startS = EIGHT_S - leadS;
  const flow = {
    id: 'f',
    type: 'car',
    beginS: startS,
    endS: EIGHT_S + 3600,
    perHour,
    arrivals: 'regular',
    journeys,
  };
  return createScenario('road', network, {
    startS,
    durationS: leadS + 3600,
    demand: createDemand({ flows: [flow] }),
  });
}

/** Counts per quarter of an hour from 08:00; one figure stands for all four. */
export function counted(
  loops: Record<string, [link: string, positionM: number, ...counts: (number | null)[]]>,
) {
  const entries = Object.entries(loops);
  return {
    isSimulated: true,
    sites: entries.map(([id, [link, positionM]]) => ({ id, link, positionM })),
    counts: entries.flatMap(([detector, [, , ...counts]]) =>
      (counts.length > 1 ? counts : [0, 1, 2, 3].map(() => counts[0])).map((count, i) => {
        return { detector, startS: EIGHT_S + 900 * i, minutes: 15, count, speedKmh: null, occupancy: null };
      }),
    ),
  };
}
