import { InputError, Notices } from '@cellway/base';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { filesInMemory } from '../files.ts';
import { faultsOf } from '../sumo/test/sound.ts';
import { isCityFlowConfig, readCityFlow } from './read-cityflow.ts';

const POINTS = { W: { x: -300, y: 0 }, E: { x: 300, y: 0 }, S: { x: 0, y: -300 }, J: { x: 0, y: 0 } };

function road(id: string, from: keyof typeof POINTS, to: keyof typeof POINTS, speeds = [10]) {
  const lanes = speeds.map((maxSpeed) => ({ width: 4, maxSpeed }));
  return { id, startIntersection: from, endIntersection: to, points: [POINTS[from], POINTS[to]], lanes };
}

function roadLink(
  type: string,
  startRoad: string,
  endRoad: string,
  startLaneIndex = 0,
  points: object[] = [],
) {
  return { type, startRoad, endRoad, laneLinks: [{ startLaneIndex, endLaneIndex: 0, points }] };
}

const ROADNET = {
  intersections: [
    ...(['W', 'E', 'S'] as const).map((id) => ({ id, point: POINTS[id], width: 9, virtual: true })),
    {
      id: 'J',
      point: POINTS.J,
      width: 15,
      roadLinks: [
        roadLink('go_straight', 'west', 'east', 0, [
          { x: -15, y: -2 },
          { x: 15, y: -2 },
        ]),
        roadLink('turn_right', 'west', 'down', 1),
        roadLink('turn_left', 'back', 'down'),
      ],
      trafficLight: {
        lightphases: [
          { time: 30, availableRoadLinks: [2, 0] },
          { time: 5, availableRoadLinks: [1, 2] },
        ],
      },
    },
  ],
  roads: [
    road('west', 'W', 'J', [15, 10]),
    road('east', 'J', 'E'),
    road('back', 'E', 'J'),
    road('down', 'J', 'S'),
  ],
};

function entry(startTime: number, endTime: number, route = ['west', 'east']) {
  return { vehicle: { length: 4, minGap: 2, maxSpeed: 11 }, route, interval: 5, startTime, endTime };
}

const CONFIG = JSON.stringify({
  interval: 1,
  dir: 'examples/',
  roadnetFile: 'roadnet.json',
  flowFile: 'flow.json',
});

function read(flows: unknown = [entry(0, 0)], roadnet = JSON.stringify(ROADNET)) {
  const notices = new Notices();
  const files = {
    'examples/config.json': CONFIG,
    'examples/roadnet.json': roadnet,
    'examples/flow.json': JSON.stringify(flows),
  };
  return { ...readCityFlow(filesInMemory(files), 'examples/config.json', notices), notices: notices.list() };
}

describe('readCityFlow', () => {
  it("cuts real junctions' widths from a road, and numbers its lanes from the kerb", () => {
    const { graph } = read().network;
    expect(graph.getEdgeAttributes('west')).toMatchObject({
      lengthM: 285,
      speedLimitMs: 15,
      lanes: [{ speedLimitMs: 10 }, {}],
      shape: [
        [-300, -3.2],
        [-15, -3.2],
      ],
    });
    expect(graph.getEdgeAttribute('east', 'reverse')).toBe('back');
    expect(graph.getNodeAttribute('J', 'connectors')).toMatchObject([
      { fromLane: 1, turn: 'straight', lengthM: 30, group: 0 },
      { fromLane: 0, turn: 'right', group: 1 },
      { fromLane: 0, turn: 'left', group: 2 },
    ]);
  });

  it('lets straight on go before left, and left before right', () => {
    const { network, signals, notices } = read();
    expect(network.graph.getNodeAttribute('J', 'conflicts')).toMatchObject([
      { first: 0, second: 2, merge: false, yields: 'second' },
      { first: 1, second: 2, merge: true, yields: 'first' },
    ]);
    expect(signals).toEqual([
      {
        id: 'J',
        plan: {
          offsetS: 0,
          stages: [
            { state: 'Grg', durationS: 30 },
            { state: 'rgG', durationS: 5 },
          ],
        },
      },
    ]);
    expect(notices).toMatchObject([{ message: 'signal movements that turn red with no amber', count: 2 }]);
  });

  it('has no signal where every light stays green', () => {
    const { network, signals } = read([], JSON.stringify(ROADNET).replace(/\[2,0\]|\[1,2\]/g, '[0,1,2]'));
    expect([signals, network.graph.getNodeAttribute('J', 'control')]).toEqual([[], 'priority']);
  });

  it("sorts single vehicles, and includes a flow's end", () => {
    const { demand, durationS } = read([entry(9, 9), entry(3, 3), entry(10, 30)]);
    expect(demand.trips.map(({ id, departS }) => [id, departS])).toEqual([
      ['flow_1_0', 3],
      ['flow_0_0', 9],
    ]);
    // At 10, 15, 20, 25 and 30 s.
    expect(demand.flows).toMatchObject([{ beginS: 10, endS: 35, perHour: 720 }]);
    expect(demand.types).toMatchObject([
      { lengthM: 4, standstillGapM: 2, maxSpeedMs: 11, speedDeviation: 0 },
    ]);
    expect(durationS).toBeUndefined();
  });

  it('makes a type of each way of driving', () => {
    const rates = { usualPosAcc: 2, usualNegAcc: 3, maxNegAcc: 5 };
    const flows = [1.5, 2, 1.5].map((headwayTime) => ({
      ...entry(0, 0),
      vehicle: { ...entry(0, 0).vehicle, ...rates, headwayTime },
    }));
    expect(read(flows).demand.types).toMatchObject([
      { accelerationMs2: 2, brakingMs2: 3, emergencyBrakingMs2: 5, timeGapS: 1.5 },
      { timeGapS: 2 },
    ]);
  });

  it('runs flows with no end for an hour, and says so', () => {
    const { durationS, notices } = read([entry(0, -1)]);
    expect([durationS, notices.at(-1)!.message]).toEqual([
      3600,
      expect.stringContaining('flows with no end'),
    ]);
  });

  it('leaves gaps in a route to the router', () => {
    const [{ journey }] = read([entry(0, 0, ['west', 'back', 'down'])]).demand.trips;
    expect(journey).toEqual({ from: 'west', via: ['back'], to: 'down', departSpeedMs: 0 });
  });

  it.each([
    ['"maxSpeed":15', '"maxSpeed":"15"', 'examples/roadnet.json: roads[0].lanes[0].maxSpeed: '],
    ['"startLaneIndex":1', '"startLaneIndex":2', 'names lane 2 of road "west"; give one from 0 to 1'],
    ['"endRoad":"east"', '"endRoad":"back"', 'no road "back" starts at intersection "J"'],
    ['[2,0]', '[3]', 'names roadLink 3; it has only 3'],
    ['"roads":', '\n"roads"', 'examples/roadnet.json, line 2: the JSON is broken'],
    ['"east"', '"north"', 'no road "north" starts'],
  ])('explains %s turned into %s', (before, after, message) => {
    expect(() => read([], JSON.stringify(ROADNET).replace(before, after))).toThrow(message);
  });

  it('names the entry of a route with an unknown road', () => {
    expect(() => read([entry(0, 0), entry(0, 0, ['north'])])).toThrow(
      'examples/flow.json: [1].route: there is no road "north"',
    );
  });

  it('gives a sound scenario or an error that names a file, whatever is damaged', () => {
    const whole = JSON.stringify([ROADNET, [entry(0, 0), entry(10, 30)]]);
    const values = [...whole.matchAll(/(?<=[:[,])(-?\d+|"\w+"|true)(?=[,\]}])/g)];
    const instead = fc.constantFrom(
      '0',
      '-1',
      '0.5',
      '2',
      '400',
      '1e300',
      'null',
      '""',
      '"J"',
      '"west"',
      '"__proto__"',
      '[]',
    );
    let sound = 0;
    fc.assert(
      fc.property(fc.constantFrom(...values), instead, ({ 0: value, index }, other) => {
        const [roadnet, flows] = JSON.parse(
          whole.slice(0, index) + other + whole.slice(index + value.length),
        );
        try {
          expect(faultsOf(read(flows, JSON.stringify(roadnet)))).toEqual([]);
          sound++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).toMatch(/^examples\/\w+\.json.*; /);
        }
      }),
      { seed: 1, numRuns: 800 },
    );
    expect(sound).toBeGreaterThan(100);
  });
});

it('tells a CityFlow configuration from other files', () => {
  const utf16 = Uint8Array.from([255, 254, ...[...CONFIG].flatMap((char) => [char.charCodeAt(0), 0])]);
  expect([CONFIG, `\uFEFF ${CONFIG}`, utf16].map(isCityFlowConfig)).toEqual([true, true, true]);
  expect(['{"elements": []}', '<a b=\'"flowFile":\'/>', ''].map(isCityFlowConfig)).toEqual([
    false,
    false,
    false,
  ]);
});
