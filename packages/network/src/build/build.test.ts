import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ALL_CLASSES,
  classMask,
  compileNetwork,
  distanceM,
  type Junction,
  junctionsOf,
  LANE_WIDTH_M,
  laneEnd,
  laneStart,
  linksOf,
  nearestOnShape,
  ROAD_CLASSES,
  type Turn,
} from '../index.ts';
import { build, connectorsOf, crossroads, lanePairs, node, street, type Traits } from '../test/maps.ts';

const ONE_WAY = { back: 0 };
const END = { boundary: true };

/** For each conflict, `yielder < other`. */
function yieldings({ connectors, conflicts }: Junction) {
  const name = (i: number) => `${connectors[i].fromLink} ${connectors[i].turn}`;
  return conflicts
    .filter(({ yields }) => yields !== 'none')
    .map(({ first, second, yields }) =>
      (yields === 'first' ? [first, second] : [second, first]).map(name).join(' < '),
    );
}

describe('lanes', () => {
  test('the two directions lie side by side about the centre line', () => {
    const streets = [street(node('a', 0, 0), node('b', 100, 0), { lanes: 2, back: 1 })];
    // Three lanes span -4.8 to 4.8 m.
    const { link } = build(streets);
    expect([link('ab').shape[0][1], link('-ab').shape[0][1]]).toEqual([-1.6, 3.2]);
    expect(build(streets, { drivingSide: 'left' }).link('ab').shape[0][1]).toBe(1.6);
  });

  test('unmarked, the outer lanes turn and the left turn is the first to get its own', () => {
    const { network } = build(crossroads({ all: { lanes: 2 }, w: { lanes: 3 } }));
    expect(lanePairs(network, 'wx')).toEqual({
      right: ['0>0', '0>1'],
      straight: ['0>0', '1>1'],
      left: ['2>0', '2>1'],
    });
  });

  test('arrows assign the lanes, and two that turn stay side by side', () => {
    const { network } = build(
      crossroads({ all: { lanes: 2 }, w: { arrows: [['straight', 'right'], ['left'], ['left']] } }),
    );
    expect(lanePairs(network, 'wx')).toMatchObject({ straight: ['0>0', '0>1'], left: ['1>0', '2>1'] });
  });

  test('a lane that ends zips into its neighbour in town, and just ends on a motorway', () => {
    const drop = (traits: Traits) => {
      const b = node('b', 300, 0);
      const wide = street(node('a', 0, 0), b, { lanes: 3, ...ONE_WAY, ...traits });
      return lanePairs(
        build([wide, street(b, node('c', 600, 0), { lanes: 2, ...ONE_WAY, ...traits })]).network,
        'ab',
      );
    };
    expect(drop({}).straight).toEqual(['0>0', '1>1', '2>1']);
    expect(drop({ roadClass: 'motorway' }).straight).toEqual(['1>0', '2>1']);
  });

  test.each([
    [
      'both bend the same way',
      [
        [50, -100],
        [0, -100],
      ],
      [2, 1],
      2,
    ],
    [
      'the wider bends a little',
      [
        [100, -30],
        [100, 0],
      ],
      [3, 1],
      2,
    ],
  ])('at a fork where %s, the main branch gets more than the kerb lane', (_, ends, lanes, count) => {
    const b = node('b', 0, 0);
    const branches = ends.map(([x, y], i) =>
      street(b, node(`e${i}`, x, y, END), { lanes: lanes[i], ...ONE_WAY }),
    );
    const { network } = build([
      street(node('a', -300, 0, END), b, { lanes: lanes[0], ...ONE_WAY }),
      ...branches,
    ]);
    expect(
      new Set(
        connectorsOf(network)
          .filter((c) => c.toLink === 'be0')
          .map((c) => c.fromLane),
      ).size,
    ).toBe(count);
  });

  test('cars turn across a bus lane at the kerb', () => {
    const streets = crossroads({ w: { lanes: 2 } });
    streets[0].forward.lanes[0].allow = classMask('bus');
    expect(lanePairs(build(streets).network, 'wx').right).toEqual(['0>0', '1>0']);
  });
});

describe('connectors', () => {
  test('a crossroads has twelve turns, and none back', () => {
    const { connectors } = build(crossroads()).junction('x');
    expect(connectors).toHaveLength(12);
    expect(
      Object.fromEntries(connectors.filter((c) => c.fromLink === 'wx').map((c) => [c.turn, c.toLink])),
    ).toEqual({ right: '-sx', straight: '-ex', left: '-nx' });
  });

  test('a right turn is a quarter of a circle, and slower than the wider left turn', () => {
    const { connectors } = build(crossroads()).junction('x');
    const [right, straight, left] = ['right', 'straight', 'left'].map((turn) =>
      connectors.find((c) => c.turn === turn)!,
    );
    // The kerb's radius is 2.5 m, and the lane's middle lies 1.6 m beyond it.
    expect(right.lengthM).toBeCloseTo((Math.PI / 2) * 4.1, 1);
    expect(right.speedLimitMs).toBeLessThan(left.speedLimitMs);
    expect(straight.speedLimitMs).toBe(14);
  });

  test.each([
    [100, {}, 1],
    [20, {}, 0],
    [100, END, 0],
  ])('a dead end of %i m, %o, has %i turns back', (lengthM, traits, count) => {
    const { junction } = build([street(node('a', 0, 0), node('b', lengthM, 0, traits))]);
    expect(junction('b').connectors).toHaveLength(count);
  });

  test('a class with no way on turns back, and no other does', () => {
    const b = node('b', 100, 0);
    const streets = [street(node('a', 0, 0, END), b), street(b, node('c', 200, 0, END))];
    const { junction } = build(streets, { bans: [{ links: ['ab', 'bc'], classes: classMask('lorry') }] });
    expect(junction('b').connectors.filter((c) => c.turn === 'u-turn')).toMatchObject([
      { fromLink: 'ab', allow: classMask('lorry') },
    ]);
  });

  test('a ban takes the turn from its classes only', () => {
    const left = (classes: number) =>
      connectorsOf(build(crossroads(), { bans: [{ links: ['wx', '-nx'], classes }] }).network).find(
        (c) => c.fromLink === 'wx' && c.turn === 'left',
      );
    expect(left(classMask('lorry'))?.allow).toBe(ALL_CLASSES & ~classMask('lorry'));
    expect(left(ALL_CLASSES)).toBeUndefined();
  });
});

describe('conflicts', () => {
  test('a T has the textbook three crossings, and three merges', () => {
    const { conflicts } = build(crossroads().slice(0, 3)).junction('x');
    expect([false, true].map((is) => conflicts.filter(({ merge }) => merge === is).length)).toEqual([3, 3]);
  });

  test('a crossroads has the textbook sixteen crossings, and three merging pairs at each exit', () => {
    const { conflicts } = build(crossroads()).junction('x');
    expect([false, true].map((is) => conflicts.filter(({ merge }) => merge === is).length)).toEqual([16, 12]);
  });

  test("a square crossing's zone is a vehicle wide, about the other's lane", () => {
    const { connectors, conflicts } = build(crossroads()).junction('x');
    const [west, south] = ['wx', 'sx'].map((id) =>
      connectors.findIndex((c) => c.fromLink === id && c.turn === 'straight'),
    );
    const { firstM } = conflicts.find(({ first, second }) => first === south && second === west)!;
    expect(firstM).toEqual([3.1, 5.1]);
  });
});

test('opposing left turns at lights pass each other, a vehicle apart', () => {
  const arrows: Turn[][] = [['right'], ['straight'], ['straight'], ['left']];
  const wide = crossroads({ all: { arrows, back: 4 } }, { signal: true });
  const { connectors, conflicts } = build(wide).junction('x');
  const [west, east] = ['wx', 'ex'].map((id) =>
    connectors.filter((c) => c.fromLink === id && c.turn === 'left'),
  );
  const isBetween = ({ first, second }) =>
    east.includes(connectors[first]) && west.includes(connectors[second]);
  expect(conflicts.filter(isBetween)).toEqual([]);
  for (const a of west)
    for (const b of east)
      for (const point of a.shape) expect(nearestOnShape(b.shape, point).offM).toBeGreaterThanOrEqual(2);
});

describe('priority', () => {
  const main: Traits = { roadClass: 'primary' };
  const side: Traits = { roadClass: 'residential' };

  test('the lesser road gives way, and so does a left turn to oncoming traffic', () => {
    const found = yieldings(build(crossroads({ w: main, e: main })).junction('x'));
    expect(found).toEqual(expect.arrayContaining(['sx straight < wx left', 'wx left < ex straight']));
    expect(found.filter((line) => /^[we]x straight/.test(line))).toEqual([]);
  });

  test('a sign outranks the class, and only a stop sign halts', () => {
    const { junction } = build(
      crossroads({ w: { ...main, sign: 'stop' }, e: { ...main, sign: 'give-way' } }),
    );
    expect(yieldings(junction('x'))).toEqual(
      expect.arrayContaining(['wx straight < sx straight', 'ex straight < sx straight']),
    );
    expect(
      new Set(
        junction('x')
          .connectors.filter((c) => c.stop)
          .map((c) => c.fromLink),
      ),
    ).toEqual(new Set(['wx']));
  });

  test("equal side streets follow the country's rule", () => {
    expect(yieldings(build(crossroads({ all: side })).junction('x'))).toContain('wx straight < sx straight');
    const control = (arms: number) =>
      build(crossroads({ all: side }).slice(0, arms), { amongEquals: 'all-way-stop' }).junction('x').control;
    expect([control(4), control(3)]).toEqual(['all-way-stop', 'priority']);
  });

  test('at lights, each turn has a group, and a left turn waits short of oncoming traffic', () => {
    const { connectors } = build(crossroads({ all: { lanes: 2 } }, { signal: true })).junction('x');
    expect(new Set(connectors.map((c) => c.group)).size).toBe(12);
    const waiting = connectors.filter((c) => c.waitAtM !== undefined);
    expect(new Set(waiting.map((c) => `${c.fromLink} ${c.turn}`))).toEqual(
      new Set(['wx left', 'ex left', 'sx left', 'nx left']),
    );
    for (const { waitAtM, lengthM } of waiting) expect(waitAtM).toBeLessThan(lengthM / 2 + 1);
  });
});

describe('clusters', () => {
  /** Two side streets that meet a road this far apart. */
  function staggered(apartM: number, signal = false) {
    const [a, b] = [node('a', 0, 0, { signal }), node('b', apartM, 0, { signal })];
    return build([
      street(node('w', -200, 0, END), a),
      street(a, b),
      street(b, node('e', 300, 0, END)),
      street(node('s', 0, -200, END), a),
      street(node('n', apartM, 200, END), b),
    ]);
  }

  test.each([
    [12, false, 1],
    [40, false, 2],
    [40, true, 1],
    [150, true, 2],
  ])('nodes %i m apart, with lights %s, make %i junctions', (apartM, signal, count) => {
    expect(junctionsOf(staggered(apartM, signal).network).filter((one) => !one.boundary)).toHaveLength(count);
  });

  test.each([
    [55, ['joined-a', 'joined-a']],
    [150, ['a', 'b']],
  ])('lights %i m apart have the signals %o, and no group twice', (apartM, signals) => {
    const { junction, network } = staggered(apartM, true);
    expect(['a', 'b'].map((id) => junction(id).connectors[0].signal)).toEqual(signals);
    expect(new Set(connectorsOf(network).map((c) => `${c.signal} ${c.group}`)).size).toBe(12);
  });

  test('a piece of road with no room for a car is part of the junction, and hands on its sign', () => {
    const [w, e, s] = crossroads();
    const flare = node('y', 0, -12);
    const { link, network } = build([
      w,
      e,
      street(s.from, flare),
      street(flare, s.to, { lanes: 2, sign: 'stop' }),
    ]);
    expect([network.graph.hasEdge('yx'), link('sy').to, link('sy').sign]).toEqual([false, 'x', 'stop']);
  });

  test('a crossing with lights 40 m from a junction is not drawn into it', () => {
    const [w, e, s] = crossroads({}, { signal: true });
    const crossing = node('y', 0, -40, { signal: true });
    expect(build([w, e, street(s.from, crossing), street(crossing, s.to)]).link('sy').to).toBe('y');
  });

  test('a merged junction keeps all twelve turns, and is reported', () => {
    const { junction, noted } = staggered(12);
    expect(junction('a').connectors).toHaveLength(12);
    expect(noted(/merged/)?.examples).toEqual(['a']);
  });

  test.each([
    [6, 1],
    [25, 4],
  ])('a ring of radius %i m makes %i junctions', (radiusM, count) => {
    const round = [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ];
    const ring = round.map(([x, y], i) => node(`r${i}`, radiusM * x, radiusM * y));
    const { network } = build(
      round.flatMap(([x, y], i) => [
        street(ring[i], ring[(i + 1) % 4], { ...ONE_WAY, roundabout: true }),
        street(node(`e${i}`, 200 * x, 200 * y, END), ring[i]),
      ]),
    );
    const inner = junctionsOf(network).filter((one) => !one.boundary);
    expect(inner.map(({ control }) => control)).toEqual(
      Array(count).fill(count === 1 ? 'roundabout' : 'priority'),
    );
    if (count > 1)
      for (const one of inner) expect(yieldings(one)).toEqual([expect.stringMatching(/^e.* < r/)]);
  });
});

describe('ramps', () => {
  function onRamp(lanesAfter: number, rampY = -30) {
    const [m, fast] = [node('m', 0, 0), { ...ONE_WAY, roadClass: 'motorway' } as const];
    return build([
      street(node('a', -900, 0), m, { ...fast, lanes: 2 }),
      street(m, node('b', 900, 0), { ...fast, lanes: lanesAfter }),
      street(node('r', -300, rampY), m, { ...fast, ramp: true }),
    ]);
  }

  test('a slip road with no lane of its own gets 200 m of one', () => {
    const { link, junction, network, noted } = onRamp(2);
    expect([link('mb').lanes.length, link('mb.1').lanes.length]).toEqual([3, 2]);
    expect(junction('mb.merge').x).toBe(200);
    expect([lanePairs(network, 'rm').straight, lanePairs(network, 'am').straight]).toEqual([
      ['0>0'],
      ['0>1', '1>2'],
    ]);
    expect(noted(/acceleration/)?.count).toBe(1);
  });

  test('none is added where the map has it, or on the far side', () => {
    expect(linksOf(onRamp(3).network).map(({ lanes }) => lanes.length)).toEqual([2, 3, 1]);
    expect(linksOf(onRamp(2, 30).network).map(({ lanes }) => lanes.length)).toEqual([2, 2, 1]);
  });
});

describe('setbacks', () => {
  test.each([1, 2, 3])("a street stops a kerb's radius short of a road of %i lanes each way", (lanes) => {
    expect(build(crossroads({ s: { lanes }, n: { lanes } })).link('wx').lengthM).toBeCloseTo(
      200 - lanes * LANE_WIDTH_M - 2.5,
      2,
    );
  });

  test('and further short where they meet at a sharp angle', () => {
    const x = node('x', 0, 0);
    const { link } = build([
      street(node('w', -200, 0), x),
      street(node('e', 200, 0), x),
      street(node('s', -100 * Math.sqrt(3), -100), x),
    ]);
    // Two kerbs 3.2 m from their centre lines, at 30°, meet 3.2 / tan 15° from the node.
    expect(link('wx').lengthM).toBeCloseTo(200 - 3.2 / Math.tan(Math.PI / 12) - 2.5, 1);
  });
});

describe('any junction', () => {
  const arm = fc.record({
    skewDeg: fc.integer({ min: -20, max: 20 }),
    lanes: fc.integer({ min: 1, max: 4 }),
    back: fc.integer({ min: 1, max: 3 }),
    roadClass: fc.constantFrom(...ROAD_CLASSES.slice(1)),
  });
  const stars = fc.tuple(fc.array(arm, { minLength: 3, maxLength: 5 }), fc.boolean());
  function star([arms, signal], flip = 1) {
    const x = node('x', 0, 0, { signal });
    const streets = arms.map(({ skewDeg, ...traits }, i) => {
      const angle = (2 * Math.PI * i) / arms.length + (skewDeg * Math.PI) / 180 + 0.01 * i;
      return street(node(`e${i}`, flip * 200 * Math.sin(angle), 200 * Math.cos(angle), END), x, traits);
    });
    return build(streets, { drivingSide: flip > 0 ? 'right' : 'left' });
  }
  const holds = (body) => fc.assert(fc.property(stars, body), { seed: 1, numRuns: 60 });

  test('joins every arm to every other, and leaves no lane without a way on', () =>
    holds((given) => {
      const { network, junction } = star(given);
      const arms = given[0];
      expect(compileNetwork(network).movementTo).toHaveLength(arms.length * (arms.length - 1));
      const used = new Set(junction('x').connectors.map((c) => `${c.fromLink} ${c.fromLane}`));
      expect(used.size).toBe(arms.reduce((sum, { lanes }) => sum + lanes, 0));
    }));

  test("runs each connector from its lane's end to its lane's start", () =>
    holds((given) => {
      const { link, junction } = star(given);
      for (const { shape, fromLink, fromLane, toLink, toLane, lengthM } of junction('x').connectors) {
        expect(distanceM(shape[0], laneEnd(link(fromLink), fromLane, 'right'))).toBeLessThan(0.01);
        expect(distanceM(shape.at(-1)!, laneStart(link(toLink), toLane, 'right'))).toBeLessThan(0.01);
        expect(lengthM).toBeGreaterThan(distanceM(shape[0], shape.at(-1)!) - 0.01);
      }
    }));

  test('has a merge for any two lanes that run into one, and a yielder in any conflict of two arms', () =>
    holds((given) => {
      const { connectors, conflicts } = star(given).junction('x');
      const merging = connectors.flatMap((a, i) =>
        connectors
          .slice(i + 1)
          .filter(
            (b) =>
              a.toLink === b.toLink &&
              a.toLane === b.toLane &&
              (a.fromLink !== b.fromLink || a.fromLane !== b.fromLane),
          ),
      );
      expect(conflicts.filter(({ merge }) => merge)).toHaveLength(merging.length);
      const isSound = ({ first, second, firstM, yields }) =>
        (yields === 'none') === (connectors[first].fromLink === connectors[second].fromLink) &&
        firstM[0] >= 0 &&
        firstM[0] < firstM[1] &&
        firstM[1] <= connectors[first].lengthM;
      expect(conflicts.filter((one) => !isSound(one))).toEqual([]);
    }));

  test('is the mirror image of itself in left-hand traffic', () =>
    holds((given) => {
      const [right, left] = [1, -1].map((flip) => star(given, flip).junction('x'));
      const lanes = ({ connectors }: Junction) =>
        connectors.map((c) => [c.fromLink, c.fromLane, c.toLink, c.toLane, c.lengthM]);
      expect(lanes(left)).toEqual(lanes(right));
      expect(left.conflicts).toEqual(right.conflicts);
    }));
});
