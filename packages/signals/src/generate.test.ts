import { Notices } from '@cellway/base';
import { areOpposing, buildNetwork, junctionsOf, type Network, type Road, Sketch } from '@cellway/network';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { crossingAt, cycleS, generatePlan, generateSignals, isGreen, phasesOf, type Plan } from './index.ts';

const MAIN: Road = { roadClass: 'primary', lanes: 2, speedKmh: 50 };
const SIDE: Road = { roadClass: 'residential', lanes: 1, speedKmh: 50 };
const END = { boundary: true };

const groupOf = (network: Network, from: string, to: string) =>
  junctionsOf(network)
    .flatMap(({ connectors }) => connectors)
    .find((c) => c.fromLink === from && c.toLink === to)!.group!;
/** A group's letter in each second of the cycle. */
const secondsOf = ({ stages }: Plan, group: number) =>
  stages.map(({ state, durationS }) => state[group].repeat(durationS)).join('');

/** Streets from the west, east, south and north to lights at `x`. */
function crossroads(
  roads: Road[],
  ends = [
    [-300, 0],
    [300, 0],
    [0, -300],
    [0, 300],
  ],
) {
  const sketch = new Sketch();
  sketch.node('x', [0, 0], { signal: true });
  roads.forEach((road, i) => sketch.street(sketch.node('wesn'[i], [ends[i][0], ends[i][1]], END), 'x', road));
  return sketch;
}

describe('opposing left turns with lanes of their own', () => {
  function wide() {
    const sketch = crossroads(Array(4).fill({ ...MAIN, lanes: 4 }));
    for (const { forward } of sketch.streets)
      forward.lanes.forEach(
        (lane, i) => (lane.arrows = [(['right', 'straight', 'straight', 'left'] as const)[i]]),
      );
    const network = sketch.build();
    return {
      network,
      junction: network.graph.getNodeAttributes('x'),
      lefts: [groupOf(network, 'w-x', '-n-x'), groupOf(network, 'e-x', '-s-x')],
    };
  }
  const shown = (plan: Plan, groups: number[]) =>
    phasesOf(plan).map(({ state }) => groups.map((group) => state[group]).join(''));

  it('share one arrow, and both are protected', () => {
    const { network, junction, lefts } = wide();
    expect(shown(generatePlan(network, junction), lefts).filter((pair) => pair !== 'rr')).toEqual([
      'gg',
      'GG',
    ]);
  });

  it('get an arrow each where their paths do cross', () => {
    const { network, junction, lefts } = wide();
    const [first, second] = lefts.map((group) => junction.connectors.findIndex((c) => c.group === group));
    junction.conflicts.push({
      first,
      second,
      firstM: [5, 9],
      secondM: [5, 9],
      merge: false,
      yields: 'first',
    });
    expect(
      shown(generatePlan(network, junction), lefts)
        .filter((pair) => pair.includes('G'))
        .sort(),
    ).toEqual(['Gr', 'rG']);
  });
});

it('gives a slip lane the green of the road that it forks off, and no phase of its own', () => {
  const sketch = crossroads(
    [MAIN, MAIN, SIDE],
    [
      [-300, 0],
      [300, 0],
      [0, 300],
    ],
  );
  sketch.streets.shift();
  sketch.chain(['w', sketch.node('f', [-60, 0]), 'x'], MAIN);
  sketch.chain(['x', sketch.node('y', [0, -20], { signal: true }), sketch.node('z', [0, -300], END)], SIDE);
  sketch.street('f', 'y', { ...MAIN, lanes: 1, oneWay: true, ramp: true }, [[-15, -14]]);
  const network = sketch.build();
  const [{ plan }] = generateSignals(network);
  expect(phasesOf(plan).filter(({ durationS }) => durationS > 6)).toHaveLength(2);
  expect(secondsOf(plan, groupOf(network, 'f-y', 'y-z')).toLowerCase()).toBe(
    secondsOf(plan, groupOf(network, 'f-x', '-e-x')).toLowerCase(),
  );
});

it('gives both directions of a road one green, though it bends by 48°', () => {
  const { streets } = crossroads(
    [MAIN, MAIN, SIDE],
    [
      [-300, 0],
      [200, 222],
      [120, -270],
    ],
  );
  const map = { streets, drivingSide: 'right', amongEquals: 'priority', yieldsRoundBends: true } as const;
  const network = buildNetwork({ ...map, bans: [] }, new Notices());
  const [west, east] = ['w-x', 'e-x'].map((id) => network.graph.getEdgeAttributes(id));
  expect(areOpposing(west, east)).toBe(false);
  const [{ plan }] = generateSignals(network);
  expect(
    phasesOf(plan)[0].state[groupOf(network, 'w-x', '-e-x')] +
      phasesOf(plan)[0].state[groupOf(network, 'e-x', '-w-x')],
  ).toBe('GG');
});

describe('junctions under one controller', () => {
  /** A road from `w` to `e` through lights at `j0`, `j1` and so on, each with a street to the north, the south or both. */
  function row(crossings: { apartM: number; road: Road; sides: number[] }[], through = MAIN) {
    const sketch = new Sketch();
    let x = 0;
    const nodes = crossings.map(({ apartM, road, sides }, i) => {
      const id = sketch.node(`j${i}`, [(x += apartM), 0], { signal: true });
      for (const side of sides)
        sketch.street(sketch.node(`${side > 0 ? 'n' : 's'}${i}`, [x, 300 * side], END), id, road);
      return id;
    });
    sketch.chain([sketch.node('w', [-300, 0], END), ...nodes, sketch.node('e', [x + 300, 0], END)], through);
    return sketch.build();
  }

  it('keep the inner light green until the last to pass the outer has passed it too', () => {
    const network = row([50, 50].map((apartM) => ({ apartM, road: MAIN, sides: [-1, 1] })));
    const signals = generateSignals(network);
    expect(signals.map(({ id }) => id)).toEqual(['joined-j0']);
    const [outer, inner] = [groupOf(network, 'w-j0', 'j0-j1'), groupOf(network, 'j0-j1', 'j1-e')].map(
      (group) => secondsOf(signals[0].plan, group).repeat(2),
    );
    // The stop lines lie 50 m apart, which takes 5 s at 36 km/h.
    for (let s = 0; s < outer.length / 2; s++)
      if (outer[s] !== 'r') expect(inner.slice(s, s + 6), `${s} s`).toMatch(/^[gG]+$/);
  });

  it("keep the way clear for a main road's turners, and let a side street wait for its own phase", () => {
    const network = row(
      [
        { apartM: 0, road: MAIN, sides: [-1, 1] },
        { apartM: 55, road: SIDE, sides: [-1, 1] },
      ],
      { ...MAIN, roadClass: 'secondary' },
    );
    const [{ plan }] = generateSignals(network);
    const [turning, beyond] = [groupOf(network, 'n0-j0', 'j0-j1'), groupOf(network, 'j0-j1', 'j1-e')];
    expect(phasesOf(plan).find(({ state }) => isGreen(state[turning]))!.state[beyond]).toBe('G');
  });

  it('serve every turn, protect no two that conflict, and never let two roads go straight across each other', () => {
    const crossing = fc.record({
      apartM: fc.integer({ min: 46, max: 56 }),
      road: fc.constantFrom(MAIN, SIDE, { ...MAIN, oneWay: true }),
      sides: fc.subarray([-1, 1], { minLength: 1 }),
    });
    const property = fc.property(
      fc.array(crossing, { minLength: 2, maxLength: 4 }),
      fc.constantFrom(MAIN, SIDE),
      (crossings, through) => {
        const network = row(crossings, through);
        for (const { id, plan } of generateSignals(network)) {
          const { connectors, conflicts } = crossingAt(junctionsOf(network), id);
          expect(cycleS(plan)).toBeLessThanOrEqual(130);
          for (const { group } of connectors)
            expect(secondsOf(plan, group!).repeat(2)).toMatch(/^(?!.*([gG]r|y[gG]|ry)).*[gG]/);
          const clashes = conflicts.filter(({ first, second, merge }) => {
            const [a, b] = [connectors[first], connectors[second]];
            const forbidden = a.turn === 'straight' && b.turn === 'straight' && !merge ? /[gG]{2}/ : /GG/;
            return (
              a.group !== b.group &&
              plan.stages.some(({ state }) => forbidden.test(state[a.group!] + state[b.group!]))
            );
          });
          expect(clashes).toEqual([]);
        }
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
