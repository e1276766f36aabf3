import { Purpose, uniformStream } from '@cellway/base';
import { expect, it } from 'vitest';
import { estimate, isSignificant, pairedChange, studentFactor } from './statistics.ts';

it.each([
  [1, 12.706],
  [2, 4.303],
  [3, 3.182],
  [4, 2.776],
  [9, 2.262],
  [30, 2.042],
  [1000, 1.962],
])("has the tables' value of Student's t for %i degrees of freedom", (degrees, value) => {
  expect(studentFactor(degrees)).toBeCloseTo(value, 3);
});

it.each([3, 10])('covers a known change 19 times in 20 with %i seeds', (seeds) => {
  const random = uniformStream(1, Purpose.Start);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const changes = Array.from({ length: 4000 }, () => {
    const days = Array.from({ length: seeds }, () => 60 + 20 * normal());
    return pairedChange(
      days.map((day) => day + normal()),
      days.map((day) => day - 3 + normal()),
    );
  });
  const covered = changes.filter(({ low, high }) => low! <= -3 && high! >= -3).length / changes.length;
  // Three standard errors of a share of 4,000.
  expect(Math.abs(covered - 0.95)).toBeLessThan(0.011);
  // Pairing removes the days' spread of 20, so a change of 3 shows.
  if (seeds === 10) expect(changes.filter(isSignificant).length / changes.length).toBeGreaterThan(0.99);
});

it('gives no interval for one seed, and so no significance', () => {
  expect(estimate([4])).toEqual({ mean: 4, low: null, high: null });
  expect(isSignificant(estimate([4]))).toBe(false);
});
