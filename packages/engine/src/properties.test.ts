import { expect, test } from 'vitest';
import { planTrips } from './api/planned-trips.ts';
import { Simulation } from './api/simulation.ts';
import { Roads } from './roads/roads.ts';
import { randomTown, resultsOf } from './test/random-town.ts';
import { flow, line, MAIN, setupOf, simulate } from './test/streets.ts';
import fc from 'fast-check';

test('in any town the invariants hold, and every vehicle gets out or is reported', () => {
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom('stca', 'stca', 'bl', 'vdr'), (seed, id) => {
      const simulation = simulate({ ...randomTown(seed), model: { id } }, undefined, { seed });
      const { demanded, arrived, removed, unroutable } = simulation.summary().vehicles;
      expect(arrived + removed + unroutable).toBe(demanded);
      expect(simulation.removals()).toHaveLength(removed);
    }),
    { seed: 1, numRuns: 25 },
  );
});

test('one seed gives one result, and another seed another', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => simulate(randomTown(3), 600, { seed }).digest());
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

test("the kernel's short cuts give what the rule set and the lane rule do when asked about everyone", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const setup = { ...randomTown(seed), model: { id: 'stca', settings: {} } };
      const roads = new Roads(setup.network, setup.model);
      const { chooseSpeeds } = roads.physics.rule;
      let asked = 0;
      roads.physics.needsHoldUp = false;
      roads.physics.rule.chooseSpeeds = (run) => {
        asked += run.count;
        chooseSpeeds(run);
      };
      const [quick, asking] = [{}, { roads }].map((own) =>
        new Simulation(setup, { seed, ...own }).runFor(500),
      );
      expect(resultsOf(quick)).toEqual(resultsOf(asking));
      expect(asked).toBe(quick.summary().performance.vehicleUpdates);
    }),
    { seed: 3, numRuns: 8 },
  );
});

test('trips use their slots again, and each keeps its own result', () => {
  const simulation = simulate(
    setupOf(line([0, 300], MAIN), [flow('a-b', 'a-b', 600, { arrivals: 'regular', endS: 36_000 })]),
  );
  const trips = [...simulation.trips()];
  expect(trips.map(({ vehicle, plannedS }) => [vehicle, plannedS])).toEqual(
    Array.from({ length: 6000 }, (_, i) => [`a-b>a-b.${i}`, 6 * i]),
  );
  // A trip takes some 22 s, and one starts every 6 s.
  expect(simulation['run'].book.departures.length).toBeLessThan(12);
});

test('the trips that are planned without driving are those of the run, on the same routes', () => {
  const setup = { ...randomTown(7), restrictions: [] };
  setup.demand.generated[0].endS = 2000;
  const simulation = new Simulation(setup);
  const driven = Array.from({ length: 500 }, (_, trip) => {
    while (simulation.dueTrips <= trip && !simulation.isFinished) simulation.step();
    return simulation.trip(trip).vehicle;
  });
  const { trips } = planTrips(setup);
  expect(trips.map(({ id }) => id)).toEqual(driven);
  const fresh = new Simulation(setup);
  expect(trips.slice(0, 100).map(({ route }) => route)).toEqual(
    trips.slice(0, 100).map((_, trip) => fresh.linksAhead(trip)),
  );
});
