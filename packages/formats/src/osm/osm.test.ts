import { readFileSync, existsSync } from 'node:fs';
import { Notices } from '@cellway/base';
import { classesOf, junctionsOf, linksInto, linksOf, type Network, summariseNetwork } from '@cellway/network';
import fc from 'fast-check';
import { gzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { filesInMemory } from '../files.ts';
import { readOsm } from './read-osm.ts';
import {
  ARM_ENDS,
  connectorsOf,
  crossroads,
  node,
  ONE_WAY,
  read,
  restriction,
  road,
  route,
  SIGNAL,
  type Tags,
  way,
} from './test/maps.ts';

const signalled = (network: Network) => junctionsOf(network).filter(({ control }) => control === 'signal');

/** For each pair of a junction's turns in conflict, `yielder < other`. */
function yieldings(network: Network, id: string) {
  const { connectors, conflicts } = network.graph.getNodeAttributes(id);
  const name = (i: number) => `${connectors[i].fromLink} ${connectors[i].turn}`;
  return conflicts.flatMap(({ first, second, yields }) => {
    return yields === 'none'
      ? []
      : (yields === 'first' ? [first, second] : [second, first]).map(name).join(' < ');
  });
}

describe('signals', () => {
  test.each([4, 2])(
    'two dual carriageways with %i of their four nodes tagged make one junction',
    (tagged) => {
      const corners = [
        [0, 0],
        [15, 0],
        [15, 15],
        [0, 15],
      ].map(([x, y], i) => node(i + 1, x, y, tagged === 4 || i % 2 ? SIGNAL : {}));
      const ends = [
        [-200, 0],
        [200, 0],
        [200, 15],
        [-200, 15],
        [15, -200],
        [15, 200],
        [0, 200],
        [0, -200],
      ].map(([x, y], i) => node(11 + i, x, y));
      const ways = [
        [11, 1, 2, 12],
        [13, 3, 4, 14],
        [15, 2, 3, 16],
        [17, 4, 1, 18],
      ].map((nodes, i) => way(21 + i, nodes, ONE_WAY));
      const { network } = read([...corners, ...ends, ...ways]);
      expect(signalled(network)).toHaveLength(1);
      expect(linksInto(network, signalled(network)[0].id)).toHaveLength(4);
      expect(route(network, '21#0', '23#2')).toEqual(['23#2']);
    },
  );

  test('crossings 150 m apart stay separate', () => {
    const second = [node(6, 150, 0, SIGNAL), node(7, 150, 99), node(8, 150, -99), way(16, [7, 6, 8])];
    const { network } = read([
      node(1, 0, 0, SIGNAL),
      ...ARM_ENDS,
      way(12, [2, 1, 6, 3]),
      way(14, [4, 1, 5]),
      ...second,
    ]);
    expect(summariseNetwork(network).signals).toBe(2);
  });

  test('lights at the stop lines make one controller, and a lone one stays in mid-block', () => {
    const facing = (direction: string) => ({ ...SIGNAL, 'traffic_signals:direction': direction });
    const lights = [
      node(6, -20, 0, facing('forward')),
      node(7, 20, 0, facing('backward')),
      node(8, 0, -20, SIGNAL),
      node(9, 0, 20, SIGNAL),
    ];
    const { network } = read([
      node(1, 0, 0),
      ...ARM_ENDS,
      ...lights,
      node(10, 120, 0, SIGNAL),
      way(12, [2, 6, 1, 7, 10, 3]),
      way(14, [4, 8, 1, 9, 5]),
    ]);
    expect(
      signalled(network)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['1', '10']);
    expect(summariseNetwork(network)).toMatchObject({ signals: 1, crossingSignals: 1 });
  });

  test('a light that faces away from a junction does not rule it', () => {
    const light = node(6, -20, 0, { ...SIGNAL, 'traffic_signals:direction': 'backward' });
    const { network } = read([node(1, 0, 0), ...ARM_ENDS, light, way(12, [2, 6, 1, 3]), way(14, [4, 1, 5])]);
    expect(signalled(network).map(({ id }) => id)).toEqual(['6']);
  });
});

describe('who gives way', () => {
  const main = [
    node(1, 0, 0),
    ...ARM_ENDS,
    way(12, [2, 1, 3], { highway: 'primary' }),
    way(14, [4, 1, 5], ONE_WAY),
  ];

  test.each([
    ['right', 'left', -1],
    ['left', 'right', 1],
  ] as const)('driving on the %s, the %s turn waits', (drivingSide, turn, northward) => {
    const { network, link, ids } = read(main, { drivingSide });
    expect(yieldings(network, '1')).toContain(
      `${turn === 'left' ? '12#0' : '-12#1'} ${turn} < ${turn === 'left' ? '-12#1' : '12#0'} straight`,
    );
    expect(Math.sign(link('12#0').shape[0][1] - link('-12#0').shape[0][1])).toBe(northward);
    expect(ids).toContain('14#0');
    expect(ids).not.toContain('-14#0');
  });

  test('the side comes from the country', () => {
    const london = [-0.1, 51.5];
    expect(
      read([node(1, 0, 0, {}, london), node(2, 99, 0, {}, london), way(3, [1, 2])]).network.drivingSide,
    ).toBe('left');
  });

  test('the lesser road yields, unless a sign says otherwise', () => {
    expect(yieldings(read(main).network, '1')).toContain('14#0 straight < 12#0 straight');
    const { network } = read([
      node(6, -10, 0, { highway: 'stop' }),
      ...main.with(5, way(12, [2, 6, 1, 3], { highway: 'primary' })),
    ]);
    expect(yieldings(network, '1')).toContain('12#0 straight < 14#0 straight');
    expect(
      connectorsOf(network)
        .filter(({ stop }) => stop)
        .every(({ fromLink }) => fromLink === '12#0'),
    ).toBe(true);
  });

  test('equal side streets give way to the right, and a stop on the node binds all', () => {
    const street = { highway: 'residential' };
    expect(yieldings(read(crossroads(street, street)).network, '1')).toContain(
      '12#0 straight < 14#0 straight',
    );
    expect(
      read(crossroads(street, street, { highway: 'stop' })).network.graph.getNodeAttributes('1').control,
    ).toBe('all-way-stop');
  });
});

describe('untidy ways', () => {
  test('a 3 m way and two nodes at one spot are merged, and every route survives', () => {
    const more = [node(6, 3, 0), node(7, -100, 0), node(8, -100, 0), node(9, 3, 200)];
    const { network, noted } = read([
      node(1, 0, 0),
      ...ARM_ENDS,
      ...more,
      way(12, [2, 7, 8, 1]),
      way(13, [1, 6]),
      way(14, [4, 1]),
      way(15, [6, 3]),
      way(16, [6, 9]),
    ]);
    expect(noted(/merged/)?.count).toBe(1);
    for (const to of ['-14#0', '15#0', '16#0']) expect(route(network, '12#0', to)).toEqual([to]);
    for (const { lengthM, shape } of [...linksOf(network), ...connectorsOf(network)]) {
      expect(lengthM).toBeGreaterThan(0);
      expect(shape.flat().every(Number.isFinite)).toBe(true);
    }
  });

  test('a clipped way keeps its pieces, and invents no link', () => {
    const nodes = [1, 2, 4, 5].map((id) => node(id, 100 * id, 0));
    const { network, noted } = read([
      ...nodes,
      way(10, [1, 2, 3, 4, 5], ONE_WAY),
      restriction(10, { node: 2 }, 77, { restriction: 'no_left_turn' }),
    ]);
    expect(linksOf(network).map(({ from, to }) => from + to)).toEqual(['12', '45']);
    expect(['2', '4'].map((id) => network.graph.getNodeAttributes(id).boundary)).toEqual([true, true]);
    expect(noted(/cut/)?.examples).toEqual(['10']);
    expect(noted(/restrictions left out/)?.examples).toEqual(['90']);
  });

  test.each([
    [{ oneway: '-1' }, ['21']],
    ...['yes', 'true', '1'].map((oneway) => [{ oneway }, ['12']]),
    [{ oneway: 'no', highway: 'motorway' }, ['12', '21']],
    [{ highway: 'motorway' }, ['12']],
    [{ highway: 'motorway_link' }, ['12', '21']],
    [{ junction: 'circular' }, ['12']],
  ] as [Tags, string[]][])('%o is driven %o', (tags, directions) => {
    expect(linksOf(road(tags).network).map(({ from, to }) => from + to)).toEqual(directions);
  });

  test("an editor's way -101 is another road than way 101", () => {
    const { ids } = read([node(1, 0, 0), ...ARM_ENDS, way(101, [2, 1, 3]), way(-101, [1, 5])]);
    expect(ids).toEqual(['-101#0', '-101#1', '-new101#0', '101#0', '101#1', 'new101#0']);
  });

  test('service roads and private ones are left out, and counted', () => {
    const elements = [
      node(1, 0, 0),
      ...ARM_ENDS,
      way(12, [2, 1, 3]),
      way(14, [4, 1], { highway: 'service' }),
      way(15, [5, 1], { access: 'private' }),
    ];
    const { ids, noted } = read(elements);
    expect(ids).toEqual(['-12#0', '12#0']);
    expect([noted(/service/)?.examples, noted(/private/)?.examples]).toEqual([['14'], ['15']]);
    expect(read(elements, { service: true }).ids).toContain('14#0');
  });
});

describe('roundabouts', () => {
  const ring = Array.from({ length: 12 }, (_, i) =>
    node(20 + i, 20 * Math.cos((i * Math.PI) / 6), 20 * Math.sin((i * Math.PI) / 6)),
  );
  const arms = [way(12, [2, 26]), way(13, [3, 20]), way(14, [4, 29]), way(15, [5, 23])];
  const round = (from: number, count: number) =>
    Array.from({ length: count + 1 }, (_, i) => 20 + ((from + i) % 12));
  const tags = { junction: 'roundabout' };

  test('one closed way and four open ones are alike: one-way, and entries yield', () => {
    const [whole, parts] = [
      [way(40, round(0, 12), tags)],
      [0, 3, 6, 9].map((from) => way(40 + from, round(from, 3), tags)),
    ].map((ways) => read([...ARM_ENDS, ...ring, ...arms, ...ways]).network);
    for (const network of [whole, parts]) {
      expect(yieldings(network, '26')).toEqual([expect.stringMatching(/^12#0 right < 4/)]);
      expect([route(network, '12#0', '-14#0')?.length, route(network, '12#0', '-15#0')?.length]).toEqual([
        2, 4,
      ]);
    }
    expect(summariseNetwork(parts)).toEqual(summariseNetwork(whole));
  });

  test('at a mini-roundabout, traffic from the left goes first', () => {
    const { network } = read(crossroads({}, {}, { highway: 'mini_roundabout' }));
    expect(yieldings(network, '1')).toContain('14#0 straight < 12#0 straight');
  });
});

test('a slip road joins a motorway on a lane of its own, and crosses none of the others', () => {
  const nodes = [node(1, -900, 0), node(2, 0, 0), node(3, 900, 0), node(4, -300, -30)];
  const { network, link } = read([
    ...nodes,
    way(10, [1, 2, 3], { highway: 'motorway', lanes: '3' }),
    way(11, [4, 2], { highway: 'motorway_link', ...ONE_WAY }),
  ]);
  expect(link('10#1').lanes).toHaveLength(4);
  expect(connectorsOf(network).filter(({ fromLink }) => fromLink === '11#0')).toMatchObject([{ toLane: 0 }]);
  expect(network.graph.getNodeAttributes('2').conflicts).toEqual([]);
});

describe('lanes', () => {
  test.each([
    [{ lanes: '4' }, 2, 2, undefined],
    [{ lanes: '3', 'lanes:backward': '1' }, 2, 1, undefined],
    [{ lanes: '3' }, 2, 1, 1],
    [{ lanes: '1' }, 1, 1, undefined],
    [{ lanes: '4', 'lanes:forward': '1', 'lanes:backward': '2' }, 1, 2, 1],
    [{ lanes: '3', 'lanes:both_ways': '1' }, 1, 1, undefined],
  ])('%o gives %i and %i', (tags, forward, backward, warnings) => {
    const { link, noted } = road(tags);
    expect([link('10#0').lanes.length, link('-10#0').lanes.length]).toEqual([forward, backward]);
    expect(noted(/lanes/)?.count).toBe(warnings);
    expect(link('10#0').narrow).toBe(tags.lanes === '1' || undefined);
  });

  const lanesFor = (network: Network, turn: string) =>
    [
      ...new Set(
        connectorsOf(network)
          .filter((c) => c.fromLink.endsWith('12#0') && c.turn === turn && !c.spare)
          .map((c) => c.fromLane),
      ),
    ].sort();
  const ARROWS = 'left|through|through;right';

  test.each([
    ['right', [2], [0, 1], [0]],
    ['left', [0], [1, 2], [2]],
  ] as const)('arrows run left to right, driving on the %s', (drivingSide, ...lanes) => {
    const forward = crossroads({ ...ONE_WAY, lanes: '3', 'turn:lanes': ARROWS }, { lanes: '4' });
    const backward = forward.with(
      5,
      way(12, [1, 2], { lanes: '4', 'lanes:backward': '3', 'turn:lanes:backward': ARROWS }),
    );
    for (const elements of [forward, backward]) {
      const { network } = read(elements, { drivingSide });
      expect(['left', 'straight', 'right'].map((turn) => lanesFor(network, turn))).toEqual(lanes);
    }
  });

  test('a list of the wrong length warns', () => {
    expect(
      read(crossroads({ ...ONE_WAY, lanes: '3', 'turn:lanes': 'left|through' })).noted(/wrong number/)
        ?.examples,
    ).toEqual(['12']);
  });

  const turnsOf = (elements: string[]) =>
    [
      ...new Set(
        connectorsOf(read(elements).network)
          .filter((c) => c.fromLink === '12#0')
          .map((c) => c.turn),
      ),
    ]
      .sort()
      .join(' ');
  const painted = (arrows: string) => ({ ...ONE_WAY, 'turn:lanes': arrows });

  test.each([
    ['left|through', 'left straight'],
    ['through|through', 'straight'],
    ['left|right', 'left right'],
    ['left|none', 'left right straight'],
    ['|right', 'left right straight'],
    ['through||right', 'right straight'],
  ])('the arrows %s leave the turns: %s', (arrows, turns) => {
    expect(turnsOf(crossroads(painted(arrows)))).toBe(turns);
  });

  test('a turn with no arrow stays, on the nearest lane, where it is the only way into a street', () => {
    const elements = [
      node(1, 0, 0),
      ...ARM_ENDS,
      way(12, [2, 1], painted('through|through')),
      way(13, [1, 3], ONE_WAY),
      way(14, [1, 4]),
    ];
    const { network, noted } = read(elements);
    expect(lanesFor(network, 'right')).toEqual([0]);
    expect(noted(/cut off/)?.examples).toEqual(['12#0 to 14#0']);
  });

  test('arrows ban nothing at a side street on the way to their junction', () => {
    const sides = [node(1, 0, 0), ...ARM_ENDS, way(14, [4, 1, 5])];
    expect(turnsOf([...sides, way(12, [2, 1, 3], painted('left|through'))])).toBe('left right straight');
    const noLeft = [
      ...sides.slice(0, -1),
      way(14, [4, 1]),
      way(12, [2, 1], painted('left|through')),
      way(13, [1, 3]),
    ];
    expect(turnsOf(noLeft)).toBe('right straight');
  });

  test.each([
    [{ lanes: '3', 'turn:lanes:backward': 'left|through' }, 1, 2],
    [{ lanes: '5', 'turn:lanes:forward': 'left|through' }, 2, 3],
    [{ lanes: '3', 'bus:lanes:backward': '|designated' }, 1, 2],
    [{ lanes: '3', 'busway:left': 'lane' }, 1, 2],
    [{ lanes: '3', 'turn:lanes:both_ways': 'left' }, 1, 1],
  ])('%o says where the odd lane is', (tags, forward, backward) => {
    const { link, noted } = road(tags);
    expect([link('10#0').lanes.length, link('-10#0').lanes.length]).toEqual([forward, backward]);
    expect(noted(/odd/)).toBeUndefined();
  });
});

describe('restrictions', () => {
  /** Carriageways 11 and 14 are joined by 20, which side road 15 also leads into, and 16 out of. */
  const median = (widthM: number) => [
    ...[
      [0, 0],
      [0, widthM],
      [-200, 0],
      [200, 0],
      [200, widthM],
      [-200, widthM],
      [0, -200],
      [0, 300],
    ].map(([x, y], i) => node(i + 1, x, y)),
    ...[
      [3, 1],
      [1, 4],
      [5, 2],
      [2, 6],
      [7, 1],
      [2, 8],
    ].map((nodes, i) => way(11 + i, nodes, ONE_WAY)),
    way(20, [1, 2], ONE_WAY),
  ];

  test.each([60, 12])('a ban by way of a %i m link holds only for that whole path', (widthM) => {
    const { network } = read([
      ...median(widthM),
      restriction(11, { way: 20 }, 14, { restriction: 'no_u_turn' }),
    ]);
    expect(route(network, '11#0', '14#0')).toBeUndefined();
    expect(route(network, '15#0', '14#0')).toBeDefined();
    expect(route(network, '11#0', '16#0')).toBeDefined();
  });

  const turnsFromWest = (tags: Tags) => {
    const { network } = read([...crossroads(), restriction(12, { node: 1 }, 15, tags)]);
    return Object.fromEntries(
      connectorsOf(network)
        .filter((c) => c.fromLink === '12#0')
        .map((c) => [c.turn, classesOf(c.allow)]),
    );
  };

  test('only_ bans every other exit', () => {
    expect(turnsFromWest({ restriction: 'only_left_turn' })).toMatchObject({
      straight: ['emergency'],
      right: ['emergency'],
      left: expect.arrayContaining(['car']),
    });
  });

  test.each([
    [{ restriction: 'no_left_turn', except: 'bus;bicycle' }, 'car', 'bus'],
    [{ restriction: 'no_left_turn', except: 'motorcar' }, 'lorry', 'car'],
    [{ 'restriction:hgv': 'no_left_turn' }, 'lorry', 'car'],
    [{ restriction: 'no_left_turn', except: 'taxi;moped' }, 'car', 'emergency'],
  ] as [Tags, string, string][])('%o stops a %s and not a %s', (tags, stopped, free) => {
    expect(turnsFromWest(tags).left).not.toContain(stopped);
    expect(turnsFromWest(tags).left).toContain(free);
  });
});

describe('speed limits', () => {
  const kmh = (tags: Tags, id = '10#0') => 3.6 * road({ lit: 'yes', ...tags }).link(id).speedLimitMs;

  test.each(
    Object.entries({
      50: 50,
      '50 km/h': 50,
      '30 mph': 48.3,
      'DE:rural': 100,
      'FR:urban': 50,
      'DE:zone30': 30,
      'BE-BRU:urban': 30,
      'BE-WAL:rural': 90,
      'BE-VLG:rural': 70,
      'DE-BW:rural': 100,
      'IT:trunk': 110,
      'RU:living_street': 20,
      'GB:nsl_dual': 112.65,
      walk: 7,
      none: 140,
      signals: 50,
      '70;80': 70,
      0: 50,
    }),
  )('%s is %d km/h', (maxspeed, expected) => expect(kmh({ maxspeed })).toBeCloseTo(expected, 1));

  test('each direction may have its own', () => {
    const tags = { maxspeed: '50', 'maxspeed:forward': '70' };
    expect([kmh(tags), kmh(tags, '-10#0')].map(Math.round)).toEqual([70, 50]);
  });

  test('and so may each lane, from left to right', () => {
    const { speedLimitMs, lanes } = road({ ...ONE_WAY, maxspeed: '80', 'maxspeed:lanes': '100||60' }).link(
      '10#0',
    );
    expect(lanes.map((lane) => Math.round(3.6 * (lane.speedLimitMs ?? speedLimitMs)))).toEqual([60, 80, 100]);
    expect(kmh({ lanes: '4', 'maxspeed:lanes:backward': '30|30' }, '-10#0')).toBeCloseTo(30, 1);
  });

  test('an untagged road is slower in town than outside', () => {
    expect(kmh({})).toBeCloseTo(50, 1);
    expect(kmh({ lit: 'no' })).toBeGreaterThan(70);
  });

  test('an unreadable one gives one warning with a count', () => {
    expect(read(crossroads({ maxspeed: 'fast' }, { maxspeed: 'fast' })).noted(/"fast"/)?.count).toBe(4);
  });
});

describe('files', () => {
  const open = (content: string | Uint8Array) =>
    readOsm(filesInMemory({ map: content }), 'map', new Notices());
  const xml = `<osm>${crossroads().join('')}</osm>`;
  const json = JSON.stringify({
    elements: [
      { type: 'way', id: 10, nodes: [1, 2], tags: { highway: 'primary' } },
      { type: 'node', id: 2, lon: 8.7, lat: 49.401 },
      { type: 'node', id: 1, lon: 8.7, lat: 49.4 },
    ],
  });

  test('gzip, and elements in any order, give the same network', () => {
    expect(linksOf(open(gzipSync(new TextEncoder().encode(xml))))).toEqual(linksOf(open(xml)));
    expect(linksOf(open(`<osm>${crossroads().reverse().join('')}</osm>`))).toEqual(linksOf(open(xml)));
  });

  test('a thousandth of a degree north in Overpass JSON is 111 m', () => {
    expect(linksOf(open(json))[0].lengthM).toBeCloseTo(111.2, 0);
  });

  test.each([
    ['', /empty/],
    ['<html><body>504</body></html>', /not an OpenStreetMap file/],
    ['<osm><node id="1" lat="1" lon="1"/></osm>', /no roads/],
    ['<osm><node id="1" lat="91" lon="1"/></osm>', /line 1.*no place on Earth/],
    ['<osm><remark>runtime error: out of memory</remark></osm>', /broke off/],
    [json.slice(0, -9), /cut short/],
    [`{"elements":${'['.repeat(1e5)}`, /nests/],
  ])('%#: a bad file is refused by name', (content, message) => {
    expect(() => open(content)).toThrow(new RegExp(`^map.*${message.source}`));
  });

  const pbfPath = new URL('../../../../../shared/data/osm/helsinki.osm.pbf', import.meta.url);
  const samples = [xml, json].map((text) => new TextEncoder().encode(text));

  function fuzz(bytes: Uint8Array, numRuns: number) {
    const edits = fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(edits, fc.boolean(), (changes, isCut) => {
        const damaged = Uint8Array.from(bytes);
        for (const [at, value] of changes) damaged[at] = value;
        try {
          open(isCut ? damaged.subarray(0, changes[0][0]) : damaged);
        } catch (error) {
          expect(error).toMatchObject({ name: 'InputError', message: expect.stringMatching(/^map/) });
        }
      }),
      { seed: 1, numRuns },
    );
  }

  test('damaged text is read or refused, and never crashes', () =>
    samples.forEach((bytes) => fuzz(bytes, 300)));

  test.skipIf(!existsSync(pbfPath))(
    'a real PBF file gives the length of its car ways, and survives damage',
    () => {
      expect(summariseNetwork(open(readFileSync(pbfPath))).roadKm).toBeCloseTo(21.1, 0);
      fuzz(readFileSync(pbfPath), 15);
    },
  );
});
