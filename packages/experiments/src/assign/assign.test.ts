import { createDemand } from '@cellway/demand';
import { Simulation } from '@cellway/engine';
import { filesInMemory } from '@cellway/formats';
import { Notices } from '@cellway/base';
import { ALL_CLASSES, buildNetwork, type Point, type Street, type StreetNode } from '@cellway/network';
import { applyChanges, createScenario, loadScenario, type Scenario, writeScenario } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { assignRoutes } from './assign.ts';

const SPEED_MS = 15;
const PLACES: Record<string, Point> = {
  in: [-300, 0],
  s: [0, 0],
  x: [800, 200],
  a: [900, 200],
  b: [900, -200],
  y: [1700, -200],
  t: [1800, 0],
  out: [2100, 0],
};

/**
 * Braess's network. From s to t there are two ways, each with one long free road and one short road with lights that
 * pass about 760 an hour: s-x-a-t and s-b-y-t. The shortcut a-b joins the two short roads.
 */
function braess(): Scenario {
  const nodes = new Map<string, StreetNode>(
    Object.entries(PLACES).map(([id, point]) => [id, { id, point, signal: 'xy'.includes(id) }]),
  );
  const street = (id: string, lanes: number, via: Point[] = []): Street => {
    const [from, to] = id.split('-').map((end) => nodes.get(end)!);
    const forward = { lanes: Array(lanes).fill({ allow: ALL_CLASSES }), speedLimitMs: SPEED_MS };
    return { id, from, to, shape: [from.point, ...via, to.point], forward, roadClass: 'primary' };
  };
  const streets = [
    ...['in-s', 't-out'].map((id) => street(id, 2)),
    ...['s-x', 'x-a', 'a-b', 'b-y', 'y-t'].map((id) => street(id, 1)),
    street('a-t', 1, [
      [1000, 1500],
      [1600, 1500],
      [1600, 100],
    ]),
    street('s-b', 1, [
      [100, -1500],
      [700, -1500],
      [700, -300],
    ]),
  ];
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  const stages = [
    { state: 'G', durationS: 18 },
    { state: 'r', durationS: 22 },
  ];
  const journeys = [{ weight: 1, journey: { from: 'in-s', to: 't-out' } }];
  const flow = {
    id: 'f',
    type: 'car',
    beginS: 0,
    endS: 2400,
    perHour: 1200,
    arrivals: 'regular',
    journeys,
  } as const;
  return createScenario('braess', network, {
    demand: createDemand({ flows: [flow] }),
    signals: ['x', 'y'].map((id) => ({ id, plan: { offsetS: 0, stages } })),
    durationS: undefined,
  });
}

function outcome({ scenario }: { scenario: Scenario }) {
  const trips = [...new Simulation(scenario).runFor().trips()];
  const settled = trips.filter(({ plannedS }) => plannedS > 1200);
  const share = (link: string) =>
    scenario.demand.trips.filter(({ journey }) => journey.route!.includes(link)).length / trips.length;
  const meanS = settled.reduce((sum, trip) => sum + trip.durationS + trip.departDelayS, 0) / settled.length;
  return { share, meanS };
}

it("reproduces Braess's paradox: a shortcut makes everyone slower", () => {
  const closed = assignRoutes(applyChanges(braess(), [{ kind: 'close', road: 'a-b' }]), { gap: 0.03 });
  const opened = assignRoutes(braess(), { gap: 0.03, iterations: 40 });
  const [without, withShortcut] = [closed, opened].map(outcome);
  expect([closed.converged, opened.converged]).toEqual([true, true]);
  expect(without.share('a-b')).toBe(0);
  // Neither way can take more than two thirds.
  expect(Math.abs(without.share('a-t') - 0.5)).toBeLessThan(1 / 6);
  // Both lights run at capacity, and those who take the shortcut pass both.
  expect(Math.abs(withShortcut.share('a-b') - (2 * 760 - 1200) / 1200)).toBeLessThan(0.15);
  // Queues grow at both lights until the short roads are no quicker than the long ones, which takes some 100 s more.
  expect(withShortcut.meanS - without.meanS).toBeGreaterThan(50);
});

it('writes a scenario that runs as its best iteration did, with its demand scaled once', () => {
  const halved = applyChanges(braess(), [{ kind: 'scale-demand', factor: 0.5 }]);
  const { scenario, best } = assignRoutes(halved, { iterations: 2, gap: 0 });
  const read = loadScenario(filesInMemory(writeScenario(scenario)), 'scenario.yaml');
  expect(new Simulation(read).runFor().summary()).toMatchObject({
    vehicles: best.vehicles,
    trips: best.trips,
  });
  expect(Math.abs(best.vehicles.demanded - 400)).toBeLessThan(45);
});
