import { signalDelayS, signDelayS } from '@cellway/measures';
import { createProjector, namedJunction, Sketch } from '@cellway/network';
import {
  applyChanges,
  type Change,
  createScenario,
  type Scenario,
  withTurningVolumes,
} from '@cellway/scenario';
import { describe, expect, it } from 'vitest';
import { inProcessRunner, type StudiedCase, study } from '../index.ts';

/** Main has 40 s of green in a cycle of 90 s, so a lane of it passes 1900 × 40 / 90 = 844 an hour. */
function crossroads(perHour: Record<string, number>, changes: Change[] = [], peakHourFactor = 1): Scenario {
  const sketch = new Sketch();
  sketch.node('x', [0, 0], { signal: true });
  for (const [id, x, y] of [
    ['w', -1, 0],
    ['e', 1, 0],
    ['s', 0, -1],
    ['n', 0, 1],
  ] as const)
    sketch.node(id, [400 * x, 400 * y], { boundary: true });
  sketch.chain(['w', 'x', 'e'], { roadClass: 'secondary', lanes: 1, speedKmh: 50, name: 'Main' });
  sketch.chain(['s', 'x', 'n'], { roadClass: 'tertiary', lanes: 1, speedKmh: 50, name: 'Cross' });
  const bare = createScenario('crossroads', sketch.build(), { startS: 8 * 3600 });
  const volumes = namedJunction(bare.network, 'x').turns.map(({ from, to, name }) => {
    return { from: from.id, to: to.id, perHour: perHour[name] ?? 0, peakHourFactor };
  });
  const phases = ['Main', 'Cross'].map((street) => ({ green: [street], duration: 40 }));
  const plan: Change = { kind: 'signal-plan', plan: { id: 'x', amber: 3, allRed: 2, phases } };
  return applyChanges(withTurningVolumes(bare, { beginS: 8 * 3600, endS: 9 * 3600, volumes }), [
    plan,
    ...changes,
  ]);
}

async function studied(seeds: number, ...scenarios: Scenario[]) {
  return (
    await study(
      inProcessRunner,
      scenarios.map((scenario, i) => ({ name: `${i}`, scenario })),
      { seeds },
    )
  ).cases;
}

const movement = ({ junctions }: StudiedCase, name: string) =>
  junctions.find(({ id }) => id === 'x')!.movements.find((one) => one.name === name)!;
const within = (value: number | null, expected: number, share: number) =>
  expect(Math.abs(value! / expected - 1), `${value} against ${expected}`).toBeLessThan(share);

describe("the manual's formulas", () => {
  it('give the delays that they give by hand', () => {
    // d1 = 45 × (5/9)² / (1 − 0.5 × 4/9) = 17.86, and d2 = 225 × (−0.5 + √(0.25 + 2/211)) = 2.11.
    expect(
      signalDelayS({ perHour: 422, capacityPerH: 844, cycleS: 90, greenShare: 4 / 9, periodH: 0.25 }),
    ).toBeCloseTo(19.97, 1);
    // 9 + 225 × (−0.5 + √(0.25 + 0.04)) + 5.
    expect(signDelayS({ perHour: 200, capacityPerH: 400, periodH: 0.25, stops: true })).toBeCloseTo(22.67, 1);
  });
});

describe('a signal', () => {
  it("has the manual's capacity, delay and back of queue at half its capacity", async () => {
    const [found] = await studied(4, crossroads({ EBT: 422 }));
    const through = movement(found, 'EBT');
    expect(through).toMatchObject({ demandPerH: 422, storageM: null, control: 'signal' });
    within(through.servedPerH, 422, 0.08);
    within(through.capacityPerH, 844, 0.1);
    within(through.delayS, 20, 0.2);
    within(through.formulaDelayS, through.peakDelayS!, 0.3);
    // Those who come in the 50 s of red and while the queue clears: 422/3600 × 50 / (1 − 422/1900) cars of 7.5 m.
    within(through.queueMeanM, 7.53 * 7.5, 0.25);
    within(through.queue95M, 1.6 * 7.53 * 7.5, 0.25);
    expect(found.junctions[0]).toMatchObject({
      name: 'Main & Cross',
      phases: [{ meanGreenS: 40 }, { meanGreenS: 40 }],
    });
    expect(movement(found, 'NBT')).toMatchObject({ servedPerH: 0, delayS: null, level: null });
  });

  it.each(['given', 'chosen as they depart'])(
    'counts those who cannot enter, with routes %s',
    async (routes) => {
      const scenario = crossroads({ EBT: 1400 });
      const flows = scenario.demand.flows.map((flow) => ({
        ...flow,
        journeys: [{ weight: 1, journey: { from: 'w-x', to: 'x-e' } }],
      }));
      const demand =
        routes === 'given'
          ? scenario.demand
          : { ...scenario.demand, flows, routing: 'at-departure' as const };
      const through = movement((await studied(2, { ...scenario, demand }))[0], 'EBT');
      within(through.demandPerH, 1400, 0.06);
      within(through.capacityPerH, through.servedPerH, 0.03);
      // A vehicle that comes t after the overload began waits t (v/c − 1), and the period's mean t is 900 + 1800 s.
      within(through.delayS, 2700 * (1400 / through.servedPerH - 1), 0.15);
      expect(through.level).toBe('F');
      expect(through.queue95M).toBeGreaterThan(3000);
    },
  );

  it('counts a lone vehicle at the line as a queue, however the lane falls into cells', async () => {
    const bays = [30, 30.4, 30.8, 31.2].map((left) =>
      crossroads({ EBL: 40 }, [{ kind: 'approach', link: 'w-x', lanes: 'L|TR', bayM: { left } }]),
    );
    // One comes in a red of 50 s with the chance 1 − exp(−40 × 50 / 3600) = 0.43, and takes up 5 m.
    for (const found of await studied(1, ...bays))
      expect(movement(found, 'EBL').queueMeanM).toBeGreaterThan(1.5);
  });

  it('finds the busiest quarter of an hour', async () => {
    const [found] = await studied(2, crossroads({ EBT: 600 }, [], 0.7));
    expect(found.junctions[0]).toMatchObject({ peakFromS: 8.25 * 3600, peakHourFactor: 0.7 });
    expect(movement(found, 'EBT').peakDelayS).toBeGreaterThan(1.15 * movement(found, 'EBT').delayS!);
  });
});

it('tells a bay that overflows from one that is shut off, and marks what gets worse', async () => {
  const bay = (perHour: Record<string, number>, left: number) =>
    crossroads(perHour, [{ kind: 'approach', link: 'w-x', lanes: 'L|TR', bayM: { left } }]);
  const opposed = { EBL: 140, EBT: 200, WBT: 420 };
  const cases = await studied(4, bay(opposed, 150), bay(opposed, 10), bay({ EBL: 30, EBT: 700 }, 30));
  const [long, short, shut] = cases.map((one) => movement(one, 'EBL'));
  expect(long).toMatchObject({ storageM: 150, overflowShare: 0, changeS: null });
  expect(short.overflowShare).toBeGreaterThan(0.1);
  expect(short.queue95M).toBeGreaterThan(short.storageM!);
  expect(shut.blockedShare).toBeGreaterThan(0.03);
  expect(shut.overflowShare).toBeLessThan(0.005);
  expect(['EBT', 'WBT'].map((name) => movement(cases[1], name).worse)).toEqual([true, false]);
});

it("measures the manual's capacities at a stop sign and at a roundabout", async () => {
  const signs: Change = { kind: 'signs', junction: 'x', stop: 'Cross' };
  const [stop, ring] = await studied(
    3,
    crossroads({ EBT: 500, NBR: 250 }, [signs]),
    crossroads({ EBT: 500, NBT: 450 }, [{ kind: 'roundabout', junction: 'x' }]),
  );
  // Equation 20-18 with 6.2 s and 3.3 s, and 1380 exp(−0.00102 × 500).
  within(movement(stop, 'NBR').capacityPerH, 575, 0.2);
  within(movement(ring, 'NBT').capacityPerH, 829, 0.2);
  expect(stop.junctions[0].level).toBeNull();
  expect(movement(stop, 'EBT')).toMatchObject({ control: 'free', capacityPerH: null, level: 'A' });
  expect(ring.junctions).toMatchObject([{ id: 'x', control: 'roundabout' }]);
});

it('charges a queue that passes a side road to the signal that made it', async () => {
  const path = [[-40, -100] as const, [-40, 0] as const].map(([x, y]) =>
    createProjector(undefined).toLonLat([x, y]),
  );
  const [plain, cut] = await studied(
    2,
    crossroads({ EBT: 700 }),
    crossroads({ EBT: 700 }, [{ kind: 'add-road', name: 'Lane', path }]),
  );
  within(movement(cut, 'EBT').delayS, movement(plain, 'EBT').delayS!, 0.25);
  expect(movement(cut, 'EBT').queueMeanM).toBeGreaterThan(0.9 * movement(plain, 'EBT').queueMeanM);
});
