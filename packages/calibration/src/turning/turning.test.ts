import type { Count } from '@cellway/formats';
import { layApproach, Sketch } from '@cellway/network';
import { createScenario } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { findPeakHour, withTurningCounts } from '../index.ts';
import { surveyOf } from '../survey/survey.ts';

const sketch = new Sketch();
for (const [id, x, y] of [
  ['w', -300, 0],
  ['a', 0, 0],
  ['b', 400, 0],
  ['e', 700, 0],
  ['as', 0, -200],
  ['bs', 400, -200],
] as const)
  sketch.node(id, [x, y]);
sketch.chain(['w', 'a', 'b', 'e'], { roadClass: 'secondary', lanes: 1, speedKmh: 50, name: 'High Street' });
sketch.street('as', 'a', { roadClass: 'tertiary', lanes: 1, speedKmh: 50, name: 'Mill Road' });
sketch.street('bs', 'b', { roadClass: 'tertiary', lanes: 1, speedKmh: 50, name: 'Park Lane' });
const scenario = createScenario('street', sketch.build());

/** By quarter of an hour from 07:00. */
const series = (detector: string, counts: (number | null)[], day = 0, heavy?: number): Count[] =>
  counts.map((count, i) => {
    return {
      detector,
      startS: day * 86_400 + 7 * 3600 + 900 * i,
      minutes: 15,
      count,
      heavy,
      speedKmh: null,
      occupancy: null,
    };
  });
const set = (...counts: Count[][]) => ({ date: '2024-05-14', counts: counts.flat() });
const hour = { from: '2024-05-14T07:00', to: '2024-05-14T08:00' };

it('finds the peak hour of all junctions together, though they were counted on different days', () => {
  const counts = set(
    series('a/EBT', [50, 50, 50, 50, 40, 10]),
    series('High St & Park Ln/EBT', [10, 10, 10, 10, 40, 10], 2),
  );
  const period = findPeakHour(scenario, counts);
  expect(period).toEqual({ from: '2024-05-14T07:15:00', to: '2024-05-14T08:15:00' });
  const counted = withTurningCounts(scenario, counts, period);
  expect(counted).toMatchObject({ date: '2024-05-14', startS: 7.25 * 3600, durationS: 3600 });
  expect(counted.turning!.volumes.map(({ perHour }) => perHour)).toEqual([190, 70]);
  expect(counted.notices).toMatchObject([{ examples: ['High St & Park Ln on 2024-05-16'] }]);
});

it("takes each quarter's rate and the heavy share, and fills a gap with the mean", () => {
  const { turning, notices } = withTurningCounts(
    scenario,
    set(series('a/NBL', [10, 30, null, 20], 0, 2)),
    hour,
  );
  expect(turning!.volumes).toEqual([
    { from: 'as-a', to: '-w-a', name: 'NBL', perHour: 80, profile: [40, 120, 80, 80], heavyShare: 0.1 },
  ]);
  expect(notices[0].message).toMatch(/only a part/);
});

it('reports every count that it leaves out, and refuses a file that has none for the streets', () => {
  const four = [5, 5, 5, 5];
  const counts = set(...['a/EBT', 'a/EBL', 'z/EBT', 'loop 7'].map((id) => series(id, four)));
  const { notices } = withTurningCounts(scenario, counts, hour);
  expect(notices.map(({ examples, count }) => examples[0] ?? count)).toEqual(['z', 'a/EBL, 20 veh/h', 1]);
  expect(() => withTurningCounts(scenario, set(series('z/EBT', four)), hour)).toThrow(
    /no counted junction is in street/,
  );
  expect(() => withTurningCounts(scenario, counts, { from: '12:00', to: '13:00' })).toThrow(
    /no traffic was counted/,
  );
});

it('places turning counts for calibration with no table', () => {
  const { loops, leftOut } = surveyOf(
    scenario,
    set(series('High & Mill/WBL', [9, 12, 10, 11]), series('a/SBT', [4, 6, 5, 3])),
    hour,
  );
  expect(loops).toMatchObject([{ link: '-a-b', toLink: '-as-a', flowPerH: 42 }]);
  expect(leftOut).toMatchObject([{ id: 'a/SBT', reason: 'unmatched: the junction has no such turn' }]);
});

it('sends a counted turn along the slip road that a map has for it', () => {
  const map = new Sketch();
  const nodes = { w: [-400, 0], f: [-80, 0], x: [0, 0], e: [400, 0], n: [0, 400], m: [0, -80], s: [0, -400] };
  for (const [id, [x, y]] of Object.entries(nodes)) map.node(id, [x, y]);
  const road = { roadClass: 'secondary', lanes: 1, speedKmh: 50, oneWay: true } as const;
  map.chain(['w', 'f', 'x', 'e'], road);
  map.chain(['n', 'x', 'm', 's'], road);
  map.street('f', 'm', { ...road, ramp: true });
  const network = map.build();
  layApproach(network, 'f-x', [{ arrows: ['straight'] }]);
  const counts = set(series('x/EBT', [90, 90, 90, 90]), series('x/EBR', [30, 30, 30, 30]));
  const { flows } = withTurningCounts(createScenario('slip', network), counts, hour).demand;
  const routes = flows.map(
    ({ perHour, journeys }) => `${perHour} ${journeys.map(({ journey }) => journey.route).join(' ')}`,
  );
  expect([...new Set(routes)].sort()).toEqual(['120 w-f,f-m,m-s', '360 w-f,f-x,x-e']);
});
