import { classesOf, classMask, junctionsOf, linksOf, type VehicleClass } from '@cellway/network';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { OsmOptions } from './read-osm.ts';
import {
  ARM_ENDS,
  connectorsOf,
  crossroads,
  node,
  read,
  restriction,
  route,
  type Tags,
  way,
} from './test/maps.ts';

/** `a=b, c=d`. */
const tagsIn = (text: string): Tags =>
  Object.fromEntries(
    text
      .split(/, (?=[\w:]+=)/)
      .filter(Boolean)
      .map((tag) => tag.split(/=(.*)/, 2)),
  );
const tuesday = (hour: number): OsmOptions => ({ at: { date: '2024-05-14', timeS: 3600 * hour } });
const LETTERS: Record<string, VehicleClass> = { c: 'car', v: 'van', l: 'lorry', b: 'bus', e: 'emergency' };
const lettersOf = (mask: number) =>
  Object.keys(LETTERS)
    .filter((letter) => mask & classMask(LETTERS[letter]))
    .join('');

/** Way 10 runs east through node 3, between ways 11 and 12. Way 13 goes round it. */
function twoWays(wayTags: string, nodeTags = '', options = tuesday(8), more: string[] = []) {
  const places = [
    [0, 0],
    [300, 0],
    [500, 0],
    [700, 0],
    [1000, 0],
    [300, 300],
    [700, 300],
  ];
  const nodes = places.map(([x, y], i) => node(i + 1, x, y, i === 2 ? tagsIn(nodeTags) : {}));
  const ways = [
    way(10, [2, 3, 4], tagsIn(wayTags)),
    way(11, [1, 2], { name: 'West' }),
    way(12, [4, 5], { name: 'East' }),
    way(13, [2, 6, 7, 4]),
  ];
  return read([...nodes, ...ways, ...more], options);
}

/** The classes that drive straight through, eastward and then westward where that differs. */
function passers({ network }: ReturnType<typeof read>) {
  const [east, west] = [
    ['11#0', '12#0'],
    ['-12#0', '-11#0'],
  ].map(([from, to]) =>
    Object.keys(LETTERS)
      .filter(
        (letter) => !route(network, from, to, classMask(LETTERS[letter]))!.some((id) => id.includes('13#')),
      )
      .join(''),
  );
  return east === west ? east : `${east} / ${west}`;
}

describe('a way', () => {
  test.each(
    Object.entries({
      'access=permissive': 'cvlbe',
      'access=agricultural': '',
      'access=no, motor_vehicle=yes': 'cvlbe',
      'access=yes, vehicle=private': '',
      'motor_vehicle=no, hgv=yes': 'le',
      'motor_vehicle=no, goods=yes': 've',
      'access=no, psv=yes, emergency=no': 'b',
      'access=no, emergency=yes': 'e',
      'access=psv': 'be',
      'psv=yes, bus=no': 'cvle',
      'motorcar=no, psv=yes': 'be',
      'vehicle=no, motorcar=yes': 'cve',
      'access:hgv=no': 'cvbe',
      'highway=busway': 'be',
      'highway=busway, access=no': 'be',
      'motor_vehicle=destination': 'e',
      'access=customers, bus=yes': 'be',
      'vehicle=agricultural;delivery': 'e',
      'hgv=delivery': 'cvbe',
      'maxweight=3.5': 'cve',
      'maxweight=3000 kg': 'ce',
      'maxweightrating=5 st': 'cve',
      'maxweight=7.5, bus=yes': 'cvbe',
      'maxweight=7.5, maxweight:psv=none': 'cvbe',
      'maxweightrating:hgv=12': 'cvbe',
      'maxweight=40': 'cvlbe',
      'maxaxleload=6': 'cve',
      'maxheight=3,5 m': 'cvbe',
      'maxheight=7\'6"': 'c',
      'maxheight=default': 'cvlbe',
      'maxwidth=2.2': 'cve',
      'maxlength=10': 'cve',
      'maxweight:backward=7.5': 'cvlbe / cve',
      'motor_vehicle:backward=no': 'cvlbe / ',
      'motor_vehicle:forward=no, psv=yes': 'be / cvlbe',
      'motor_vehicle:forward=destination': 'e / cvlbe',
      'lanes=3, lanes:both_ways=1, access:both_ways=no': 'cvlbe',
      'oneway=yes, oneway:bus=no': 'cvlbe / be',
      'oneway=-1, oneway:psv=no': 'be / cvlbe',
      'oneway=yes, oneway:bus=-1': 'cvle / be',
      'oneway=yes, psv:backward=yes': 'cvlbe / be',
      'oneway=yes, busway=opposite_lane': 'cvlbe / be',
      'oneway=yes, psv=opposite_lane': 'cvlbe / be',
      'oneway=yes, lanes:bus:backward=1': 'cvlbe / be',
      'oneway=yes, oneway:bicycle=no, bus=yes': 'cvlbe / ',
      'oneway:hgv=yes': 'cvlbe / cvbe',
      'oneway:motor_vehicle=yes': 'cvlbe / ',
    }),
  )('with %s is driven through by "%s"', (tags, expected) => expect(passers(twoWays(tags))).toBe(expected));

  test.each([
    'access=destination',
    'maxweight=1, maxweight:conditional=none @ destination',
    'vehicle=no, vehicle:conditional=yes @ delivery',
  ])('with %s is open to trips that start or end on it', (tags) => {
    const map = twoWays(tags);
    expect(passers(map)).toBe('e');
    expect([route(map.network, '11#0', '10#0'), route(map.network, '10#0', '12#0')]).toEqual([
      ['10#0'],
      ['12#0'],
    ]);
  });

  test('with a value that cannot be read stays open, and is reported', () => {
    const map = twoWays('access=ask at the farm');
    expect([passers(map), map.noted(/cannot be read/)?.examples]).toEqual(['cvlbe', ['10']]);
  });

  test('is ruled by its most particular tag, whatever the others say', () => {
    const value = fc.constantFrom('yes', 'no', undefined);
    const property = fc.property(fc.array(value, { minLength: 5, maxLength: 5 }), (values) => {
      const tags = ['bus', 'psv', 'motor_vehicle', 'vehicle', 'access'].flatMap((key, i) =>
        values[i] ? `${key}=${values[i]}` : [],
      );
      expect(passers(twoWays(tags.toReversed().join(', '))).includes('b')).toBe(
        values.find(Boolean) !== 'no',
      );
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe('a barrier', () => {
  test.each(
    Object.entries({
      'barrier=bollard': '',
      'barrier=block': '',
      'barrier=cycle_barrier': '',
      'barrier=yes': '',
      'barrier=bollard, bollard=removable': 'e',
      'barrier=bollard, psv=yes': 'be',
      'barrier=bollard, motor_vehicle=yes': 'cvlbe',
      'barrier=bollard, motor_vehicle=destination': 'e',
      'barrier=bollard, maxwidth:physical=2.1, access=yes': 'cve',
      'barrier=gate': 'cvlbe',
      'barrier=gate, locked=yes': '',
      'barrier=lift_gate, access=private': '',
      'barrier=gate, access=no, motorcar=yes': 'cve',
      'barrier=gate, access:conditional=no @ (07:00-09:00)': '',
      'barrier=toll_booth': 'cvlbe',
      'barrier=cattle_grid': 'cvlbe',
      'barrier=kerb, kerb=lowered': 'cvlbe',
      'barrier=bus_trap': 'be',
      'barrier=sump_buster': 'lbe',
      'barrier=height_restrictor': 'c',
      'barrier=height_restrictor, maxheight=3': 'cve',
      'maxheight=3.5': 'cvbe',
    }),
  )('with %s is passed by "%s"', (tags, expected) => expect(passers(twoWays('', tags))).toBe(expected));

  test.each(['barrier=bollard', 'barrier=bus_trap'])(
    'with %s is driven up to from both sides, and cars turn there',
    (tags) => {
      const { network } = twoWays('', tags);
      expect(route(network, '10#0', '-10#1')).toEqual(['-10#0', '13#0', '-10#1']);
      expect(junctionsOf(network).filter(({ boundary }) => boundary)).toHaveLength(2);
    },
  );

  test.each([
    ['service', 'cvlbe'],
    ['residential', 'cvlbe'],
  ])('where a %s road ends on another bars only the first', (highway, expected) => {
    const map = twoWays('', 'barrier=bollard', {}, [node(8, 500, -200), way(14, [3, 8], { highway })]);
    expect(passers(map)).toBe(expected);
    expect(
      connectorsOf(map.network).filter((c) => c.fromLink.includes('10#') && c.toLink === '14#0'),
    ).toEqual([]);
  });

  test("at a street's mouth leaves no stub, and the junction one arm fewer", () => {
    const { ids, noted } = read([
      node(1, 0, 0),
      ...ARM_ENDS,
      node(6, 0, 6, { barrier: 'bollard' }),
      way(12, [2, 1, 3]),
      way(15, [1, 6, 5]),
    ]);
    expect(ids.filter((id) => id.includes('15'))).toEqual(['-15#1', '15#1']);
    expect(noted(/within a few metres/)?.examples).toEqual(['15#0']);
  });
});

describe('lanes', () => {
  /** From the kerb, eastward and then westward. */
  function lanesOf(tags: string, options = tuesday(8)) {
    const links = linksOf(twoWays(tags, '', options).network).filter(({ wayIds }) => wayIds!.includes(10));
    const named = (from: string) =>
      links
        .find((link) => link.from === from)
        ?.lanes.map(({ allow }) => lettersOf(allow).replace('cvlbe', 'all').replace(/^be$/, 'bus'));
    return ['2', '4'].flatMap((from) => named(from)?.join(' ') ?? []).join(' / ');
  }

  test.each(
    Object.entries({
      'oneway=yes, lanes=2, busway=lane': 'bus all',
      'oneway=yes, lanes=2, busway:right=lane': 'bus all',
      'oneway=yes, lanes=3, busway:left=lane': 'all all bus',
      'oneway=-1, lanes=2, busway:left=lane': 'bus all',
      'oneway=yes, busway=lane': 'bus all',
      'oneway=yes, lanes=1, busway=lane': 'all',
      'oneway=yes, lanes=2, cycleway:right=share_busway': 'bus all',
      'oneway=yes, lanes=3, lanes:psv=2': 'bus bus all',
      'oneway=yes, lanes=3, bus:lanes=yes|designated|yes': 'all bus all',
      'oneway=yes, lanes=2, psv:lanes=|designated, hgv=yes': 'bus all',
      'oneway=yes, lanes=2, access:lanes=yes|psv': 'bus all',
      'oneway=yes, lanes=2, vehicle:lanes=yes|no, bus:lanes=yes|yes': 'bus all',
      'oneway=yes, lanes=2, bus:lanes=|designated, hgv:lanes=|yes': 'lbe all',
      'oneway=yes, lanes=3, hgv:lanes=no|yes|yes': 'all all cvbe',
      'oneway=yes, lanes=2, maxwidth:lanes=2.1|': 'all cve',
      'oneway=yes, lanes=2, access:lanes=yes|yes, hgv=no': 'cvbe cvbe',
      'oneway=yes, lanes=2, access:lanes=yes|no|no, bicycle:lanes=no|designated|no, bus:lanes=||designated':
        'bus all',
      'oneway=yes, lanes=3, busway:left=opposite_lane': 'all all / bus',
      'oneway=yes, lanes=3, oneway:bus=no, busway:both=lane': 'bus all / bus',
      'oneway=yes, lanes=2, oneway:bus=no, lanes:bus=1': 'all / bus',
      'lanes=4, busway=lane': 'bus all / bus all',
      'lanes=4, lanes:bus=2': 'bus all / bus all',
      'lanes=3, busway:right=lane': 'bus all / all',
      'lanes=3, lanes:backward=2, lanes:psv=1': 'all / bus all',
      'lanes=4, lanes:bus:backward=1': 'all all / bus all',
      'lanes=4, psv:lanes:forward=designated|yes': 'all bus / all all',
      'lanes=2, motor_vehicle:lanes:backward=no, bus:lanes:backward=designated': 'all / bus',
    }),
  )('%s are %s', (tags, expected) => expect(lanesOf(tags)).toBe(expected));

  test('left is the kerb in left-hand traffic', () => {
    const found = [
      'oneway=yes, lanes=2, busway:left=lane',
      'lanes=3, busway:left=lane',
      'oneway=yes, bus:lanes=designated|yes',
    ];
    expect(found.map((tags) => lanesOf(tags, { drivingSide: 'left' }))).toEqual([
      'bus all',
      'bus all / all',
      'bus all',
    ]);
  });

  test.each([
    'lanes:bus:conditional=1 @ (Mo-Fr 07:00-09:00)',
    'busway:right:conditional=lane @ (07:00-09:00)',
    'bus:lanes:conditional=|designated @ (07:00-09:00)',
    'bus:lanes=|designated, motor_vehicle:lanes:conditional=yes|yes @ (09:00-07:00)',
  ])('%s is a bus lane for the morning only', (tags) => {
    expect([8, 10].map((hour) => lanesOf(`oneway=yes, lanes=2, ${tags}`, tuesday(hour)))).toEqual([
      'bus all',
      'all all',
    ]);
  });
});

describe('a condition', () => {
  test.each([
    ['motor_vehicle:conditional=no @ (Mo-Fr 07:00-09:00)', '', 'cvlbe'],
    ['access=no, access:conditional=yes @ 09:00-11:00', '', 'cvlbe'],
    ['access:conditional=no @ (07:00-09:00), bus=yes', 'be', 'cvlbe'],
    ['access:conditional=no @ (7:30-9:00 AND weight>7.5)', 'cve', 'cvlbe'],
    ['hgv:conditional=no @ (06:00-22:00); yes @ (Tu 10:00-12:00; Sa)', 'cvbe', 'cvlbe'],
    ['vehicle:forward:conditional=destination @ (07:00-09:00)', 'e / cvlbe', 'cvlbe'],
    ['maxweight:conditional=7.5 @ (22:00-09:00)', 'cve', 'cvlbe'],
    ['access:conditional=no @ snow', 'cvlbe', 'cvlbe'],
    ['oneway:conditional=yes @ (07:00-09:00)', 'cvlbe / ', 'cvlbe'],
    ['oneway=reversible, oneway:conditional=yes @ (05:00-09:00); -1 @ (09:30-20:00)', 'cvlbe / ', ' / cvlbe'],
  ])('%s gives "%s" at 08:00 and "%s" at 10:00', (tags, ...expected) => {
    expect([8, 10].map((hour) => passers(twoWays(tags, '', tuesday(hour))))).toEqual(expected);
  });

  test('sets a limit', () => {
    const tags = 'maxspeed=50, maxspeed:conditional=30 @ (Mo-Fr 07:00-09:00); 20 @ wet';
    expect(
      [8, 10].map((hour) => Math.round(3.6 * twoWays(tags, '', tuesday(hour)).link('10#0').speedLimitMs)),
    ).toEqual([30, 50]);
  });

  test.each([
    ['restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)', 'e'],
    ['restriction:hgv:conditional=no_left_turn @ (07:00-09:00)', 'cvbe'],
    ['restriction=no_left_turn, restriction:conditional=none @ (09:00-07:00), except=psv', 'be'],
    ['restriction=only_straight_on, day_on=Monday, day_off=Friday, hour_on=7, hour_off=09:30', 'e'],
  ])('%s bans a turn in the morning only', (tags, free) => {
    const to = tags.includes('only_') ? 13 : 15;
    const left = (hour: number) =>
      connectorsOf(
        read([...crossroads(), restriction(12, { node: 1 }, to, tagsIn(tags))], tuesday(hour)).network,
      ).find((c) => c.fromLink === '12#0' && c.turn === 'left')!;
    expect([lettersOf(left(8).allow), classesOf(left(10).allow).includes('lorry')]).toEqual([free, true]);
  });

  test('is reported with the moment that it was judged at, or as unreadable', () => {
    const timed = twoWays('hgv:conditional=no @ (22:00-06:00)');
    expect([timed.noted(/2024-05-14 08:00/), timed.network.judgedAt]).toMatchObject([
      { count: 1, examples: ['10'] },
      tuesday(8).at,
    ]);
    const vague = twoWays('access:conditional=no @ (on market days)');
    expect([passers(vague), vague.noted(/cannot be read/)?.examples, vague.network.judgedAt]).toEqual([
      'cvlbe',
      ['10'],
      undefined,
    ]);
  });
});
