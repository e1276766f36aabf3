import { STANDARD_TYPES } from '@cellway/demand';
import { Simulation } from '@cellway/engine';
import { filesInMemory } from '@cellway/formats';
import { Notices } from '@cellway/base';
import { describe, expect, it } from 'vitest';
import { exportScenario } from './export.ts';
import { writeScenario } from './file/write-scenario.ts';
import { generateScenario } from './generate/index.ts';
import { loadScenario } from './load.ts';
import { type Scenario, withTrips } from './scenario.ts';

const grid = withTrips(generateScenario('grid', 3), 120);

function throughSumo(scenario: Scenario, seed = 1) {
  const notices = new Notices();
  const files = exportScenario(scenario, 'sumo', { notices, seed });
  return { back: loadScenario(filesInMemory(files), 'scenario.sumocfg'), notices: notices.list() };
}

describe('exportScenario', () => {
  it.each([1, 2])('gives SUMO the trips and routes of the run with seed %i', (seed) => {
    const run = new Simulation(grid, { seed });
    const { types, departures } = run.timetable;
    const { back, notices } = throughSumo(grid, seed);
    expect(back.demand.trips).toHaveLength(120);
    expect(
      back.demand.trips.map(({ id, departS, type, journey }) => [id, departS, type, journey.route]),
    ).toEqual(departures.map(({ id, departS, type }, i) => [id, departS, types[type].id, run.linksAhead(i)]));
    expect([back.durationS, notices]).toEqual([3600, []]);
  });

  it('keeps a flow as a flow where SUMO routes it in the same way, unless it is scaled', () => {
    const { from, to } = new Simulation(grid).timetable.departures[0].journey;
    const journeys = [{ journey: { from, to }, weight: 1 }];
    const flows = [
      { id: 'f', type: 'car', beginS: 0, endS: 600, perHour: 60, arrivals: 'regular' as const, journeys },
    ];
    const demand = { ...grid.demand, generated: [], flows, routing: 'at-departure' as const };
    expect(throughSumo({ ...grid, demand }).back.demand).toMatchObject({ trips: [], flows });
    const scalings = [{ factor: 2, beginS: 0, endS: 600 }];
    expect(throughSumo({ ...grid, demand: { ...demand, scalings } }).back.demand.trips).toHaveLength(20);
  });

  it('keeps how a type drives, in SUMO and in a scenario folder', () => {
    const driving = { accelerationMs2: 0.6, brakingMs2: 3, emergencyBrakingMs2: 6, timeGapS: 1.8 };
    const tanker = {
      ...STANDARD_TYPES.lorry,
      ...driving,
      id: 'tanker',
      imperfection: 0.2,
      speedFactorRange: [0.8, 1] as [number, number],
    };
    const generated = [{ ...grid.demand.generated[0], type: 'tanker' }];
    const scenario = { ...grid, demand: { ...grid.demand, types: [tanker], generated } };
    expect(throughSumo(scenario).back.demand.types).toEqual([tanker]);
    expect(loadScenario(filesInMemory(writeScenario(scenario)), 'scenario.yaml').demand.types).toEqual([
      tanker,
    ]);
  });

  it('counts trips with no route, and turn bans', () => {
    const [first, second] = grid.network.graph.edges();
    const trips = [
      { id: 'lost', departS: 0, type: 'car', journey: { from: first, to: first, route: [first, first] } },
    ];
    const { back, notices } = throughSumo({
      ...grid,
      demand: {
        ...grid.demand,
        generated: [],
        trips: [...trips, { ...trips[0], id: 'found', journey: { from: first, to: first } }],
      },
      restrictions: [{ kind: 'turn-ban', link: second, toLink: first, beginS: 60 }],
    });
    expect(back.demand.trips.map(({ id }) => id)).toEqual(['found']);
    expect(notices.map(({ examples }) => examples)).toEqual([[second], ['lost']]);
  });

  it('has a GeoJSON feature for each link and junction, and says that they are nowhere', () => {
    const notices = new Notices();
    const files = exportScenario(grid, 'geojson', { notices });
    const count = (name: string) => JSON.parse(files[name]).features.length;
    expect([count('links.geojson'), count('junctions.geojson')]).toEqual([
      grid.network.graph.size,
      grid.network.graph.order,
    ]);
    expect(notices.list()[0].message).toContain('no place on Earth');
  });
});
