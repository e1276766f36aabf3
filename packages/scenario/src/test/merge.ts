import { createDemand, type Flow } from '@cellway/demand';
import { Sketch } from '@cellway/network';
import { createScenario, type Scenario } from '../index.ts';
import { flow } from './fixtures.ts';

/** `signs` is the link where variable limits stand, `merge` the one with the acceleration lane. */
export const LINKS = { entry: 'a-b', signs: 'b-c', before: 'c-m', merge: 'm-z', exit: 'm-z.1', ramp: 'r-m' };

/** Two lanes at 110 km/h, which a ramp of about 600 m joins after 3 km. */
export function merge(mainPerH: number, rampPerH: number, parts: Partial<Flow> = {}): Scenario {
  const sketch = new Sketch();
  const road = { roadClass: 'motorway', lanes: 2, speedKmh: 110, oneWay: true } as const;
  const nodes = Object.entries({ a: 0, b: 2000, c: 2600, m: 3000, z: 4000 }).map(([id, x]) =>
    sketch.node(id, [x, 0], { boundary: id === 'a' || id === 'z' }),
  );
  sketch.chain(nodes, road);
  sketch.node('r', [2400, -120], { boundary: true });
  sketch.street('r', 'm', { ...road, lanes: 1, speedKmh: 80, ramp: true });
  const flows = [flow(LINKS.entry, LINKS.exit, mainPerH, 3600), flow(LINKS.ramp, LINKS.exit, rampPerH, 3600)]
    .filter(({ perHour }) => perHour > 0)
    .map((one) => ({ ...one, ...parts }));
  return createScenario('merge', sketch.build(), { demand: createDemand({ flows }) });
}
