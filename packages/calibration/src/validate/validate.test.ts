import { STANDARD_TYPES } from '@cellway/demand';
import { describe, expect, it } from 'vitest';
import { readJourneyTimes, readScreenlines, validate } from '../index.ts';
import { counted, EIGHT_S, HOUR, road } from '../test/road.ts';

const ONE_RUN = { ...HOUR, seeds: 1 };
const steady = road([1000, 1000], { perHour: 1100 });
const bytes = (text: string) => new TextEncoder().encode(text);

describe('pitfall 26: passages, when they occur', () => {
  it('counts a vehicle in the interval in which it reaches a loop 20 minutes away', async () => {
    // Drivers who all want the limit form no long platoons, and each takes about 16,700 m at 50 km/h: 1,202 s.
    const mixed = road([17_000], { perHour: 600, leadS: 0 });
    const far = {
      ...mixed,
      demand: { ...mixed.demand, types: [{ ...STANDARD_TYPES.car, speedDeviation: 0 }] },
    };
    const { detectors, notices } = await validate(far, counted({ far: ['a', 16_700, 150] }), ONE_RUN);
    const [first, , , last] = detectors[0].series.map(({ simulated }) => simulated);
    expect(first).toBe(0);
    expect(Math.abs(last - 600)).toBeLessThan(60);
    expect(Math.abs(detectors[0].simulated - (600 * (3600 - 1202)) / 3600)).toBeLessThan(10);
    expect(notices[0].message).toMatch(/no warm-up/);
  });
});

describe('pitfall 28: the base of a score', () => {
  it('takes GEH on hourly flows, and scores held-out loops apart', async () => {
    const counts = counted({ near: ['a', 500, 250], off: ['b', 500, 225], away: ['nowhere', 0, 1] });
    const result = await validate(steady, counts, { ...ONE_RUN, holdOut: ['off'] });
    const [away, near, off] = result.detectors;
    // 1,100 against 1,000 gives 3.09. Against 900 it gives 6.32, which per quarter of an hour would pass as 3.16.
    expect(near.geh).toBeCloseTo(3.09, 0);
    expect(off.geh).toBeCloseTo(6.32, 0);
    expect(away).toMatchObject({ simulated: null, leftOut: expect.stringMatching(/no link nowhere/) });
    expect(result.fitted).toMatchObject({ detectors: 1, gehBelow5: 1 });
    expect(result.heldOut).toMatchObject({ detectors: 1, gehBelow5: 0 });
    expect(result.pass).toBe(false);
  });
});

it('judges by the standard that is asked for', async () => {
  // 7% over is within TAG's bands, and beyond the 5% that the FHWA allows the sum.
  const counts = counted({ loop: ['a', 500, 257] });
  const passes = async (standard) => (await validate(steady, counts, { ...ONE_RUN, standard })).pass;
  expect([await passes('TAG M3.1'), await passes('FHWA 2004'), await passes('FHWA 2019')]).toEqual([
    true,
    false,
    false,
  ]);
});

it('sets a run among the other weekdays', async () => {
  const day = (offset: number, count: number) =>
    counted({ loop: ['a', 500, count] }).counts.map((one) => ({
      ...one,
      startS: one.startS + offset * 86_400,
    }));
  const passes = async (others: number[]) => {
    // A Thursday, its Friday, and a Saturday that must not widen the spread.
    const counts = [...day(0, 260), ...day(1, others[0]), ...day(2, 20), ...day(4, others[1])];
    const measurements = { ...counted({ loop: ['a', 500, 0] }), date: '2024-01-11', counts };
    const period = { from: '2024-01-11T08:00', to: '2024-01-11T09:00' };
    return (await validate(steady, measurements, { ...period, seeds: 1, standard: 'FHWA 2019' })).pass;
  };
  expect([await passes([190, 330]), await passes([258, 262])]).toEqual([true, false]);
});

it('adds up screenlines and times journeys', async () => {
  const light = road([500, 1000, 1000], { perHour: 60 });
  const screenlines = readScreenlines(
    bytes('screenline,detector\nRiver,Mill Rd 1\nRiver,two\n'),
    'lines.csv',
  );
  const journeyTimes = readJourneyTimes(bytes('journey,via,time\nEast,Mill Rd 1 c,5m\n'), 'times.csv');
  const counts = counted({ 'Mill Rd 1': ['a', 250, 15], two: ['b', 500, 15] });
  const result = await validate(light, counts, { ...ONE_RUN, screenlines, journeyTimes });
  expect(result.screenlines).toEqual([
    { name: 'River', observed: 120, simulated: expect.closeTo(120, -0.7) },
  ]);
  // 2 km at 50 km/h take 144 s.
  expect(result.journeyTimesS).toEqual([
    { name: 'East', observed: 300, simulated: expect.closeTo(144, -1.3) },
  ]);
  expect(result.criteria.fitted.filter(({ pass }) => pass === false).map(({ name }) => name)).toEqual([
    expect.stringMatching(/journey/),
    expect.stringMatching(/journey/),
  ]);
  expect(() => readJourneyTimes(bytes('journey,via,time\nEast,a b,soon'), 'times.csv')).toThrow(
    /times.csv, line 2/,
  );
});

it('judges a turn by its movement, and leaves out a loop that misses lanes', async () => {
  const counts = counted({ turn: ['a', 500, 275] });
  const turning = { ...counts, sites: [{ id: 'turn', link: 'a', toLink: 'b' }] };
  expect((await validate(steady, turning, ONE_RUN)).detectors[0].geh).toBeLessThan(0.5);
  const wide = road([1000]);
  wide.network.graph.updateEdgeAttribute('a', 'lanes', (lanes) => [...lanes, ...lanes]);
  const partial = { ...counts, sites: [{ id: 'turn', link: 'a', lanes: 1 }] };
  await expect(validate(wide, partial, ONE_RUN)).rejects.toThrow(/turn: partial/);
});

it('refuses a period without counts, a late start and an unknown id', async () => {
  const counts = counted({ loop: ['a', 500, 250] });
  await expect(validate(steady, counts, { from: '11:00', to: '12:00' })).rejects.toThrow(
    /no counts from 11:00/,
  );
  await expect(validate({ ...steady, startS: EIGHT_S + 60 }, counts, HOUR)).rejects.toThrow(
    /starts at 08:01/,
  );
  await expect(validate(steady, counts, { ...HOUR, holdOut: ['lop'] })).rejects.toThrow(/"lop"/);
});
