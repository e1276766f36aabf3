import { createDemand } from '@cellway/demand';
import { type Road, Sketch } from '@cellway/network';
import { createScenario, type Scenario } from '../scenario.ts';
import { MORNING_S, morningFlow } from './flows.ts';
import { loopHalfwayAlong, range } from './parts.ts';

const SPACING_M = 2000;
const CARRIAGEWAY: Road = { roadClass: 'motorway', lanes: 3, speedKmh: 120, oneWay: true, name: 'Motorway' };
const SLIP_ROAD: Road = { roadClass: 'motorway', lanes: 1, speedKmh: 80, oneWay: true, ramp: true };

/** One carriageway past a row of interchanges, each with an exit and then an entry. */
export function motorway(size = 3): Scenario {
  const sketch = new Sketch();
  const interchanges = range(size, 1).map((i) => {
    const x = i * SPACING_M;
    const [off, on] = [sketch.node(`off${i}`, [x - 350, 0]), sketch.node(`on${i}`, [x + 350, 0])];
    const [end, start] = [-1, 1].map((side) =>
      sketch.node(`${side < 0 ? 'exit' : 'entry'}${i}`, [x + 20 * side, -110], { boundary: true }),
    );
    return {
      off,
      on,
      exit: sketch.street(off, end, SLIP_ROAD, [[x - 180, -30]]),
      entry: sketch.street(start, on, SLIP_ROAD, [[x + 180, -30]]),
    };
  });
  const [first, last] = [0, size + 1].map((i) =>
    sketch.node(i ? 'end' : 'start', [i * SPACING_M, 0], { boundary: true }),
  );
  const main = sketch.chain([first, ...interchanges.flatMap(({ off, on }) => [off, on]), last], CARRIAGEWAY);
  const network = sketch.build();
  const end = network.graph.inEdges(last)[0];
  const beyond = (passed: number): [string, number][] => [
    ...interchanges.slice(passed).map(({ exit }): [string, number] => [exit, 1]),
    [end, 6],
  ];
  const flows = [
    morningFlow('main', main[0], 4200, beyond(0)),
    ...interchanges.map(({ entry }, i) => morningFlow(`entry${i + 1}`, entry, 650, beyond(i + 1))),
  ];
  const detectors = main.map((link, i) => loopHalfwayAlong(network, link, `loop${i + 1}`));
  return createScenario('motorway', network, {
    startS: MORNING_S,
    demand: createDemand({ flows }),
    detectors,
    measures: { routes: [{ name: 'Motorway', from: main[0], to: end }] },
  });
}
