import { createDemand, type Flow } from '@cellway/demand';
import { Simulation } from '@cellway/engine';
import { createProjector, type Point, Sketch, uncutId } from '@cellway/network';
import { createScenario, type Scenario } from '../index.ts';

/** Main runs east from w by the signals a and b to e. First crosses at a, from as to an, and Second at b. */
export function twoSignals(flows: Flow[] = [], lanes = 1): Scenario {
  const sketch = new Sketch();
  sketch.node('w', [-400, 0], { boundary: true });
  sketch.node('e', [900, 0], { boundary: true });
  for (const [id, x, name] of [
    ['a', 0, 'First Street'],
    ['b', 500, 'Second Street'],
  ] as const) {
    sketch.node(id, [x, 0], { signal: true });
    sketch.node(`${id}s`, [x, -300], { boundary: true });
    sketch.node(`${id}n`, [x, 300], { boundary: true });
    sketch.chain([`${id}s`, id, `${id}n`], { roadClass: 'tertiary', lanes: 1, speedKmh: 50, name });
  }
  sketch.chain(['w', 'a', 'b', 'e'], { roadClass: 'secondary', lanes, speedKmh: 50, name: 'Main Road' });
  return createScenario('two', sketch.build(), { demand: createDemand({ flows }), durationS: 900 });
}

export const lonLat = (point: Point) => createProjector(undefined).toLonLat(point);

/** The vehicles that made each turn in a checked run, by `from>to` of the uncut links. */
export function turnsMade(scenario: Scenario, durationS = 900) {
  const simulation = new Simulation(scenario, { check: true }).runFor(durationS);
  const { links, movementFrom, movementTo } = simulation.roads.compiled;
  const made: Record<string, number> = {};
  simulation.movementTotals().passed.forEach((count, m) => {
    made[[movementFrom[m], movementTo[m]].map((link) => uncutId(links[link].id)).join('>')] = count;
  });
  return { made, ...simulation.summary() };
}
