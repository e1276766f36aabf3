import { Notices } from '@cellway/base';
import { createDemand } from '@cellway/demand';
import { DEFAULT_MODEL, type Setup, Simulation } from '@cellway/engine';
import { ALL_CLASSES, buildNetwork, type Street, type StreetNode } from '@cellway/network';
import { describe, expect, it } from 'vitest';
import { fuelGPerS } from './fuel.ts';
import { type LinkInterval, type MeasurePlan, Measures } from './index.ts';
import { levelOfService } from './junctions.ts';

const SPEED_MS = 15;

/** One lane from a to d, cut at b, 60 m before c. With a plan, c has lights. */
function road(perHour: number, plan?: [greenS: number, redS: number], hasSideStreet = false): Setup {
  const nodes: StreetNode[] = [0, 840, 900, 1200].map((x, i) => ({
    id: 'abcd'[i],
    point: [x, 0],
    signal: i === 2 && plan !== undefined,
    boundary: i % 3 === 0,
  }));
  const streets = nodes.slice(1).map((to, i): Street => {
    const from = nodes[i];
    const forward = { lanes: [{ allow: ALL_CLASSES }], speedLimitMs: SPEED_MS };
    const id = from.id + to.id;
    return { id, name: id, from, to, shape: [from.point, to.point], forward, roadClass: 'primary' };
  });
  const side: StreetNode = { id: 's', point: [840, -200], boundary: true };
  if (hasSideStreet)
    streets.push({
      ...streets[0],
      id: 'sb',
      from: side,
      shape: [side.point, nodes[1].point],
      roadClass: 'residential',
    });
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  const journeys = [{ weight: 1, journey: { from: 'ab', to: 'cd' } }];
  const car = { lengthM: 5, standstillGapM: 2.5, maxSpeedMs: 50, speedFactor: 1, speedDeviation: 0 };
  const demand = createDemand({
    types: [{ id: 'car', vehicleClass: 'car', ...car }],
    flows: [{ id: 'f', type: 'car', beginS: 0, endS: 3600, perHour, arrivals: 'regular', journeys }],
  });
  const stages = plan?.map((durationS, i) => ({ state: 'Gr'[i], durationS }));
  const signals = stages ? [{ id: 'c', plan: { offsetS: 0, stages } }] : [];
  return { network, demand, signals, detectors: [], restrictions: [], model: DEFAULT_MODEL, startS: 0 };
}

function measure(setup: Setup, durationS: number, plan: MeasurePlan = {}) {
  const [simulation, links] = [new Simulation(setup), [] as LinkInterval[]];
  const routes = [{ name: 'through', from: 'ab', to: 'cd' }];
  const measures = new Measures(simulation, { routes, ...plan, onLinkInterval: (one) => links.push(one) });
  simulation.runFor(durationS, { afterStep: () => measures.observe() });
  const measured = measures.finish();
  return { ...measured, simulation, intervals: links };
}

function expectWithin(value: number | null, expected: number, share: number) {
  expect(Math.abs(value! / expected - 1), `${value} against ${expected}`).toBeLessThan(share);
}

describe('measures', () => {
  it('grades delay as the Highway Capacity Manual does, limits included', () => {
    const levels = (control: 'signal' | 'priority', delaysS: number[]) =>
      delaysS.map((delayS) => levelOfService(delayS, control)).join('');
    expect(levels('signal', [10, 10.1, 20, 35, 55, 80, 80.1])).toBe('ABBCDEF');
    expect(levels('priority', [10, 15, 25, 35, 50, 50.1])).toBe('ABCDEF');
  });

  it("gives the fuel model's published values", () => {
    expect(fuelGPerS('car', 50 / 3.6, 0)).toBeCloseTo(0.432, 3);
    expect([fuelGPerS('car', 0, 0), fuelGPerS('car', 3, -3), fuelGPerS('car', 15, -1)]).toEqual([
      0.0972, 0.0972, 0,
    ]);
  });

  it('finds flow, speed and density of free traffic, once the warm-up has filled the road', () => {
    const { intervals, network, travel } = measure(road(600), 900, { warmUpS: 300, intervalS: 300 });
    const first = intervals.filter(({ link }) => link === 'ab');
    expect(first.map(({ startS }) => startS)).toEqual([300, 600]);
    for (const { flowPerH, speedKmh, densityPerLaneKm, longestQueueM } of first) {
      expectWithin(flowPerH, 600, 0.02);
      expectWithin(speedKmh, 54, 0.04);
      expectWithin(densityPerLaneKm, 600 / 54, 0.05);
      expect(longestQueueM).toBe(0);
    }
    expect(network).toHaveLength(10);
    for (const { flowPerLaneH } of network) expectWithin(flowPerLaneH, 600, 0.04);
    expectWithin(travel.vehicleKm, 100 * 1.2, 0.02);
  });

  it('burns the fuel of each class at a steady speed', () => {
    const burnt = (vehicleClass: 'car' | 'lorry') => {
      const setup = { ...road(600), model: { ...DEFAULT_MODEL, settings: { p: 0 } } };
      setup.demand.types[0].vehicleClass = vehicleClass;
      return measure(setup, 900, { warmUpS: 300 }).travel;
    };
    const [car, lorry] = [burnt('car'), burnt('lorry')];
    // At 15 m/s the published models burn 0.469 g/s of petrol and 2.754 g/s of diesel. A hundred drive 80 s each.
    expectWithin(car.fuelL, (0.469 * 100 * 80) / 745, 0.02);
    expectWithin(car.co2Kg, 2.348 * car.fuelL, 1e-9);
    expectWithin(lorry.fuelL, (2.754 * 100 * 80) / 850, 0.02);
    expectWithin(lorry.co2Kg, 2.689 * lorry.fuelL, 1e-9);
  });

  it("finds a signal's uniform delay and queue, though the map cuts its approach", () => {
    const { junctions, routes, trips } = measure(road(600, [30, 30]), 1500, { warmUpS: 300 });
    expect(junctions.map(({ junction }) => junction)).toEqual(['c']);
    const [{ vehicles, delayS, queue95M, level, movements }] = junctions;
    expectWithin(vehicles, 200, 0.02);
    // Webster's first term, for 1,900 an hour of green and 2 s lost: 60 (32/60)² / (2 (1 - 600/1900)).
    expectWithin(delayS, 12.5, 0.25);
    expect(level).toBe('B');
    // Five cars come in a red of 30 s, give or take one.
    expect(Math.abs(queue95M - 5 * 7.5)).toBeLessThanOrEqual(7.5);
    expectWithin(movements[0].approachM, 900, 0.02);
    expectWithin(routes[0].timeS, trips.trips.meanDurationS!, 0.03);
    expectWithin(routes[0].freeTimeS, 1200 / SPEED_MS, 0.01);
  });

  it('gives a queue that reaches past a side street to the lights at its head', () => {
    const [plain, { junctions }] = [false, true].map((side) => measure(road(1000, [20, 40], side), 1200));
    expect(junctions.map(({ junction }) => junction)).toEqual(['c', 'b']);
    expect(junctions[1].totalDelayS).toBeLessThan(0.05 * junctions[0].totalDelayS);
    expectWithin(junctions[0].queue95M, plain.junctions[0].queue95M, 0.15);
    expectWithin(junctions[0].totalDelayS + junctions[1].totalDelayS, plain.junctions[0].totalDelayS, 0.1);
  });

  it('ranks the light that causes a jam above the light that only stands in it', () => {
    const inRow = (greenS: number) => {
      const setup = road(900, [greenS, 60 - greenS]);
      for (const connector of setup.network.graph.getNodeAttribute('b', 'connectors'))
        Object.assign(connector, { signal: 'b', group: 0 });
      const stages = [45, 15].map((durationS, i) => ({ state: 'Gr'[i], durationS }));
      return measure(
        { ...setup, signals: [...setup.signals, { id: 'b', plan: { offsetS: 0, stages } }] },
        1500,
      ).junctions;
    };
    // A green of 15 s in 60 passes about half of the 900 an hour; one of 45 s passes them all.
    const [cause, victim] = inRow(15);
    expect([cause.junction, cause.blocks.map(({ junction }) => junction), victim.blocks]).toEqual([
      'c',
      ['b'],
      [],
    ]);
    expect(victim.totalDelayS).toBeGreaterThan(3 * cause.totalDelayS);
    expect(victim.causedDelayS).toBeLessThan(0.1 * victim.totalDelayS);
    expectWithin(cause.causedDelayS + victim.causedDelayS, cause.totalDelayS + victim.totalDelayS, 1e-9);
    expect(inRow(55).map(({ junction, blocks }) => [junction, blocks])).toEqual([
      ['b', []],
      ['c', []],
    ]);
  });

  it('counts the delay of a queue that never gets through', () => {
    const { junctions, routes, simulation, network } = measure(road(1200, [1, 5000]), 900, { warmUpS: 600 });
    expect(junctions[0]).toMatchObject({ vehicles: 0, delayS: null, level: 'F' });
    expectWithin(junctions[0].totalDelayS, (900 / 7.5) * 300, 0.03);
    expectWithin(junctions[0].queue95M, 900, 0.03);
    expect(routes[0].timeS).toBeNull();
    expect(network.at(-1)!.waiting).toBe(simulation.summary().vehicles.waiting);
  });

  it('times a route under a passing limit', () => {
    const restrictions: Setup['restrictions'] = [{ kind: 'speed-limit', link: 'ab', speedLimitMs: 7.5 }];
    const { routes, trips } = measure({ ...road(300), restrictions }, 900);
    expectWithin(routes[0].timeS, trips.trips.meanDurationS!, 0.04);
  });

  it('adds up to the trips, those too short for a sample and those unfinished included', () => {
    const setup = road(700, [20, 40]);
    const journeys = [{ weight: 1, journey: { from: 'cd', to: 'cd', arrivalPositionM: 25 } }];
    setup.demand.flows.push({ ...setup.demand.flows[0], id: 'short', perHour: 130, journeys });
    const { travel, simulation } = measure(setup, 611);
    const trips = [...simulation.trips()];
    expect(travel.vehicleKm * 1000).toBeCloseTo(trips.reduce((sum, trip) => sum + trip.routeM, 0));
    expect(travel.vehicleHours * 3600).toBeCloseTo(trips.reduce((sum, trip) => sum + trip.durationS, 0));
    expect(travel.arrived).toBe(simulation.summary().vehicles.arrived);
  });

  it.each([50, 100, 333])('goes on from JSON saved after %i s as if it had not stopped', (savedAtS) => {
    const plan = { warmUpS: 100, intervalS: 200, routes: [{ name: 'through', from: 'ab', to: 'cd' }] };
    const { simulation: whole, intervals, ...expected } = measure(road(1100, [20, 40], true), 700, plan);
    const [simulation, links] = [new Simulation(whole.setup), [] as LinkInterval[]];
    const options = { ...plan, onLinkInterval: (one: LinkInterval) => links.push(one) };
    const first = new Measures(simulation, options);
    simulation.runFor(savedAtS, { afterStep: () => first.observe() });
    const second = new Measures(simulation, options);
    second.restore(JSON.parse(JSON.stringify(first.save())));
    simulation.runFor(700, { afterStep: () => second.observe() });
    expect(second.finish()).toEqual(expected);
    expect(links).toEqual(intervals);
  });

  it('gives an empty period for a run that ends in its warm-up', () => {
    expect(measure(road(600), 100, { warmUpS: 300 })).toMatchObject({
      durationS: 0,
      junctions: [],
      network: [],
    });
  });
});
