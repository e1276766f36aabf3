import { expect, it } from 'vitest';
import { fitLinks } from '../index.ts';

/** A triangular diagram for one lane: 100 km/h up to 1,700 veh/h, and then a queue. */
function triangle(detector: string, blank?: 'speedKmh' | 'occupancy') {
  return Array.from({ length: 40 }, (_, i) => {
    const [flowPerH, speedKmh] = i < 30 ? [250 + 50 * i, 100] : [1500 - 60 * (i - 30), 50 - 4 * (i - 30)];
    const count = {
      detector,
      startS: 300 * i,
      minutes: 5,
      count: flowPerH / 12,
      speedKmh,
      occupancy: (0.0065 * flowPerH) / speedKmh,
    };
    return blank ? { ...count, [blank]: null } : count;
  });
}

it('meets a known diagram, from speeds or from occupancies alone', async () => {
  const counts = [
    ...triangle('a', 'speedKmh'),
    ...triangle('b', 'occupancy'),
    ...triangle('few').slice(0, 5),
  ];
  const { detectors, leftOut, notices } = await fitLinks({ counts, isSimulated: true });
  for (const { freeSpeedKmh, capacityPerH, sawCapacity, lanes } of detectors) {
    expect([freeSpeedKmh.observed, capacityPerH.observed, sawCapacity, lanes]).toEqual([100, 1700, true, 1]);
    expect(Math.abs(freeSpeedKmh.simulated / 100 - 1)).toBeLessThan(0.07);
    expect(Math.abs(capacityPerH.simulated / 1700 - 1)).toBeLessThan(0.1);
  }
  expect(detectors).toHaveLength(2);
  expect(leftOut).toEqual([{ id: 'few', reason: expect.stringMatching(/^5 of its intervals/) }]);
  expect(notices.map(({ message }) => message)).toContain('speeds estimated from occupancy');
});

it('meets a capacity that is too low for the probability alone, unless `lazy` is given', async () => {
  const counts = triangle('a').map((one) => ({ ...one, count: 0.75 * one.count }));
  const fit = async (settings?: { lazy: number; slack: number }) =>
    (await fitLinks({ counts, isSimulated: true }, { model: { id: 'street', settings } })).detectors[0];
  const [free, held] = [await fit(), await fit({ lazy: 0.5, slack: 0 })];
  expect(Object.keys(free.parameters).sort()).toEqual(['lazy', 'p', 'slack']);
  expect(Math.abs(free.capacityPerH.simulated / 1275 - 1)).toBeLessThan(0.05);
  expect(held.parameters).toEqual({ lazy: 0.5, slack: 0, p: 0.9 });
  expect(held.capacityPerH.simulated).toBeGreaterThan(1.2 * 1275);
});

it('fits stca by its probability alone', async () => {
  const measurements = { counts: triangle('a'), isSimulated: true };
  const [{ parameters, capacityPerH }] = (await fitLinks(measurements, { model: { id: 'stca' } })).detectors;
  expect(Object.keys(parameters)).toEqual(['p']);
  expect(Math.abs(capacityPerH.simulated / 1700 - 1)).toBeLessThan(0.1);
});

it("fits another rule set's parameters, but for those that are given", async () => {
  const measurements = { counts: triangle('a'), isSimulated: true };
  const [{ parameters, capacityPerH }] = (
    await fitLinks(measurements, { model: { id: 'vdr', settings: { vmax: 5 } } })
  ).detectors;
  expect(parameters).toMatchObject({ vmax: 5, p: expect.any(Number) });
  expect(Math.abs(capacityPerH.simulated / 1700 - 1)).toBeLessThan(0.15);
});

it('refuses counts with neither speed nor occupancy', async () => {
  const counts = triangle('a', 'speedKmh').map((count) => ({ ...count, occupancy: null }));
  await expect(fitLinks({ counts })).rejects.toThrow(/speedColumn/);
});
