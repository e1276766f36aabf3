import { expect, test } from 'vitest';
import { expectedVehicles } from './expected-vehicles.ts';

const road = (lengthM) => [{ lengthM, lanes: [{ allow: 1 }, { allow: 1 }] }];
const every = (headwayS, beginS, endS) =>
  Array.from({ length: (endS - beginS) / headwayS }, (_, i) => ({ departS: beginS + i * headwayS }));

test('a long quiet day counts for no more than its busiest quarter of an hour', () => {
  expect(expectedVehicles(every(10, 0, 86_400), road(1e6))).toBe(90);
  expect(expectedVehicles([...every(10, 0, 7200), ...every(1, 7200, 9000)], road(1e6))).toBe(900);
});

test('trips that must wait outside a small map do not count', () => {
  expect(expectedVehicles(every(1, 0, 3600), road(400))).toBe(20);
});
