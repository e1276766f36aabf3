import { Simulation } from '@cellway/engine';
import { createProjector } from '@cellway/network';
import { describe, expect, it } from 'vitest';
import { Sketch } from '@cellway/network';
import { createScenario, type Scenario, writeScenario } from '../index.ts';
import { bypass, open, reopened } from '../test/fixtures.ts';

const NETWORK = writeScenario(bypass())['network.geojson'];
const at = (x: number, y: number) => createProjector().toLonLat([x, y]);
const box = (west: number, south: number, east: number, north: number) => ({
  type: 'Polygon',
  coordinates: [[at(west, south), at(east, south), at(east, north), at(west, north), at(west, south)]],
});
const ZONES = JSON.stringify({
  type: 'FeatureCollection',
  features: [
    { properties: { ZONE: 1, name: 'Ring' }, geometry: box(200, 100, 1000, 700) },
    { properties: { ZONE: 2 }, geometry: { type: 'Point', coordinates: at(-50, 0) } },
    { properties: { ZONE: 'Süd' }, geometry: box(250, -500, 350, -400) },
  ],
});

function load(demand: string, files: Record<string, string | Uint8Array> = {}): Scenario {
  const yaml = `version: 1\nnetwork: network.geojson\nstart: 08:00\ndemand: { ${demand} }\n`;
  return open({ 'scenario.yaml': yaml, 'network.geojson': NETWORK, 'zones.geojson': ZONES, ...files });
}

const loadTable = (table: string | Uint8Array, more = '') =>
  load(`zoneFile: zones.geojson, matrices: [{ file: od.csv, ${more} }]`, { 'od.csv': table });
const departures = (scenario: Scenario, seed = 1) => new Simulation(scenario, { seed }).timetable.departures;
const cells = ({ demand }: Scenario) =>
  demand.generated.flatMap(({ matrix }) =>
    matrix!.cells.map((c) => `${c.origin.id} ${c.destination.id} ${c.trips}`),
  );

describe('origin-destination tables', () => {
  const LONG = 'origin,destination,trips\n1,2,40\n2,1,120.5\n2,Süd,60\n';

  it.each<[string, string | Uint8Array]>([
    ['a row per pair', LONG],
    ['a matrix', ',1,2,Süd\n1,0,40,\n2,120.5,-,60\n'],
    ['a matrix with no corner', '1,2,Süd\n1,0,40,0\n2,120.5,0,60\n'],
    [
      'a title, totals and decimal commas',
      'Morning peak\n\nO\\D;001;002;SÜD;Total\n1;0;40;0;40\n2;120,5;0;60;180,5\nTotal;120,5;40;60;220,5\n',
    ],
    [
      'other headings and spaces',
      '\uFEFF Volume ;From Zone;TO\r\n40; 1;2\r\n;;\r\n120,5;2;1.0\r\n60;2;Süd\r\n',
    ],
    ['a pair listed twice', LONG.replace('1,2,40', '1,2,30\n1,2,10')],
    [
      "Visum's O form",
      '$OR;D2\r\n* From To\r\n0.00 0.00\r\n* Factor\r\n0.50\r\n  1  2  80.00\r\n  2  1  241.00\r\n  2  Süd  120\r\n$NAMES\r\n1 "Ring"\r\n',
    ],
    [
      "Visum's V form, with rows of two lines",
      '$VMR\n* Mode\n4\n7.00 8.00\n1.00\n* Zones\n3\n1 2\nSüd\n* Obj 1\n0 40\n-\n* Obj 2\n120.5 0\n60\n0 0 0\n',
    ],
    ["Visum's form with no period", '$ON;D3\n1 2 40\n2 1 120.5\n2 Süd 60\n'],
    ['units and a remark', `${LONG.replace('\n', '\n,,veh\n')}Source: survey`],
    ['a matrix with a remark', ',1E+00,2,Süd\n1,0,40,0\n2,120.5,0,60\nSource: survey'],
    ['a legacy code page', Buffer.from(LONG, 'latin1')],
    ['UTF-16 with tabs', Buffer.from(`\uFEFF${LONG.replaceAll(',', '\t')}`, 'utf16le')],
  ])('reads %s', (_, table) => {
    expect(cells(loadTable(table))).toEqual(['1 2 40', '2 1 120.5', '2 Süd 60']);
  });

  it.each([
    [
      'origin,destination,trips\n1,Sued,4',
      'od.csv, line 2: there is no zone or link "Sued"; did you mean "Süd"?',
    ],
    ['origin,destination,trips\n1,2,-4', 'od.csv, line 2: "trips" is "-4"'],
    [',1,2\n1,0,many', 'od.csv, line 2: the trips to "2" are "many"'],
    [',1,2,Süd\n1,0,30,0\n2,0,20\nSüd,10,0,0', 'od.csv, line 3: the row of "2" has 2 cells for 3 columns'],
    [
      '$V\n7.00 8.00\n1\n3\n1 2 Süd\n0 30 0\n0 20\n10 0 0',
      'od.csv, line 7: the row of "2" has 2 figures for 3 zones',
    ],
    ['$V\n7.00 8.00\n1\n2\n1 2\n0 30\n20 0\n1 1', 'od.csv, line 8: there are more rows than the 2 zones'],
    ['$O\n7.00 8.00\n1\n1 2 5\n2 30', 'od.csv, line 5: it has 2 figures'],
    ['$O\n1 2 5', 'od.csv, line 2: "1 2 5" is no period'],
    ['$E;D3\n7.00 8.00', "Visum's form $E is not read"],
    ['a,b\nc,d', 'od.csv, line 1: no header was found'],
    [
      'origin,destination,trips,begin,end\n1,2,4,09:00,08:00',
      'od.csv, line 2: give both a begin and a later end',
    ],
  ])('refuses %j', (table, message) => {
    expect(() => loadTable(table)).toThrow(message);
  });

  it("takes a Visum matrix's period as hours and minutes", () => {
    const [{ beginS, endS }] = loadTable('$O\n8.30 9.15\n1\n1 2 5').demand.generated;
    expect([beginS, endS]).toEqual([8.5 * 3600, 9.25 * 3600]);
  });

  it('remarks on thousands among decimals', () => {
    const { notices } = loadTable(';1;2\n1;0;1.200\n2;37.5;0');
    expect(notices.find(({ message }) => message.includes('thousands'))?.examples).toEqual(['1.200']);
  });

  it('names a short row that a spreadsheet has padded', () => {
    const { notices } = loadTable(',1,2,Süd\n1,0,30,0\n2,0,20,\nSüd,10,0,0');
    expect(notices.find(({ message }) => message.includes('end in a blank'))?.examples).toEqual(['line 3']);
  });

  it('drives the trips between the right links, also once it is written and read again', () => {
    const scenario = loadTable(LONG);
    const ends = (cell: string) =>
      departures(scenario).flatMap(({ id, journey }) => (id.startsWith(`od1.${cell}.`) ? [journey] : []));
    expect(ends('1>2')).toHaveLength(40);
    expect(new Set(ends('1>2').map(({ from }) => from))).toEqual(new Set(['a-n', '-a-n', 'n-b', '-n-b']));
    expect(new Set(ends('1>2').map(({ to }) => to))).toEqual(new Set(['-w-a']));
    expect(new Set(ends('2>Süd').map(({ from, to }) => `${from} ${to}`))).toEqual(new Set(['w-a -s-a']));
    expect(scenario.notices[0]).toMatchObject({ examples: ['Süd'] });
    const [first, second] = [scenario, reopened(scenario)].map((one) => new Simulation(one).runFor(4000));
    expect(first.summary().vehicles.arrived).toBe(first.timetable.departures.length);
    expect(second.digest()).toBe(first.digest());
  });

  it.each(['random', 'regular', 'poisson'])('follows a profile with %s arrivals', (arrivals) => {
    const times = departures(
      loadTable('from,to,trips\n2,1,2000', `profile: [1, 0, 3], factor: 2, arrivals: ${arrivals}`),
    );
    const counts = [0, 1, 2].map(
      (part) => times.filter(({ departS }) => Math.floor((departS - 28_800) / 1200) === part).length,
    );
    // Within three deviations of a Poisson count.
    [1000, 0, 3000].forEach((expected, i) =>
      expect(Math.abs(counts[i] - expected)).toBeLessThanOrEqual(3 * Math.sqrt(expected)),
    );
  });

  it('takes a part of a trip as the chance of one', () => {
    const scenario = loadTable('from,to,trips\n2,1,0.25');
    const total = Array.from({ length: 200 }, (_, seed) => departures(scenario, seed).length).reduce(
      (a, b) => a + b,
    );
    expect(Math.abs(total - 50)).toBeLessThan(3 * Math.sqrt(200 * 0.25 * 0.75));
  });

  it("takes periods and types from a table's rows, and links as zones", () => {
    const { demand } = loadTable(
      'from,to,trips,start,end,type\nw-a,b-e,5,8:00 AM,8:30 AM,lorry\nw-a,b-e,7,12:30 PM,1:00 PM,\n',
    );
    expect(demand.generated).toMatchObject([
      { count: 5, beginS: 28_800, endS: 30_600, type: 'lorry' },
      { count: 7, beginS: 45_000, endS: 46_800, type: 'car' },
    ]);
  });

  it('joins a zone on a cut-off street to the nearest that is not', () => {
    const sketch = new Sketch();
    const node = (x: number, y: number) => sketch.node(`${x}/${y}`, [200 * x, 200 * y]);
    const road = { roadClass: 'residential', lanes: 1, speedKmh: 30 } as const;
    for (const i of [0, 1, 2]) {
      sketch.chain([node(0, i), node(1, i), node(2, i)], road);
      sketch.chain([node(i, 0), node(i, 1), node(i, 2)], road);
    }
    sketch.chain([node(4, 0), node(4, 1)], road);
    const [lon, lat] = at(800, 100);
    const scenario = load(
      `zones: [{ id: far, lon: ${lon}, lat: ${lat} }], matrices: [{ cells: [[far, 0/1-1/1, 20], [0/1-1/1, far, 20]] }]`,
      { 'network.geojson': writeScenario(createScenario('island', sketch.build()))['network.geojson'] },
    );
    expect(new Simulation(scenario).runFor(4000).summary().vehicles.arrived).toBe(40);
    expect(scenario.notices).toMatchObject([{ examples: ['far'] }]);
  });

  it('refuses zones in projected coordinates', () => {
    const zones = '{"features":[{"id":1,"geometry":{"type":"Point","coordinates":[476000,5473000]}}]}';
    expect(() => load('zoneFile: zones.geojson', { 'zones.geojson': zones })).toThrow('EPSG:4326');
  });
});

describe('other demand', () => {
  it('splits a flow by turning shares, and by the usual ones where there are none', () => {
    const flows = 'flows: [{ from: w-a, perHour: 100 }]';
    const inline = load(
      `${flows}, turns: [{ from: w-a, shares: { straight: 3, -s-a: 1 } }, { from: a-b, shares: { b-e: 1 } }]`,
    );
    const table = load(`${flows}, turnFile: t.csv`, {
      't.csv': 'From;Turn;Count\nw-a;Straight;300\nw-a;right;100\na-b;b-e;5',
    });
    const shareTo = ({ demand }: Scenario, route: string) =>
      demand.flows[0].journeys.find(({ journey }) => journey.route!.join(' ') === route)?.weight;
    for (const scenario of [inline, table])
      expect([shareTo(scenario, 'w-a a-b b-e'), shareTo(scenario, 'w-a -s-a')]).toEqual([0.75, 0.25]);
    const usual = load(flows);
    expect(shareTo(usual, 'w-a -s-a')).toBeCloseTo(0.15);
    expect(usual.demand.flows[0].journeys.reduce((sum, { weight }) => sum + weight, 0)).toBeCloseTo(1);
    expect(() => load('turns: [{ from: w-a, shares: { b-e: 1 } }]')).toThrow(
      /line 4.*no turn from "w-a".*a-b \(straight\)/,
    );
  });

  it('shapes a flow by a profile, and keeps its mean', () => {
    const { flows } = load('flows: [{ from: w-a, to: b-e, perHour: 200, profile: [1, 3] }]').demand;
    expect(flows).toMatchObject([
      { perHour: 100, endS: 30_600 },
      { perHour: 300, beginS: 30_600 },
    ]);
  });

  it('reads trips by link, zone, coordinate and route', () => {
    const table = [
      'vehicle,departure,from,to,from_lon,from_lat,to_lon,to_lat,route,type',
      'a,08:00:10,w-a,b-e,,,,,,van',
      'b,28820,2,Süd,,,,,,',
      `c,08:00,,,${at(500, -8)},${at(600, 610)},,`,
      'd,08:01,,,,,,,w-a a-n,',
    ];
    const scenario = load('zoneFile: zones.geojson, tripFile: t.csv', { 't.csv': table.join('\n') });
    expect(scenario.demand.trips).toMatchObject([
      { id: 'a', departS: 28_810, type: 'van', journey: { from: 'w-a', to: 'b-e' } },
      { departS: 28_820, journey: { from: 'w-a', to: '-s-a' } },
      { journey: { from: 'a-b', departPositionM: expect.closeTo(200, -1.5) } },
      { journey: { route: ['w-a', 'a-n'] } },
    ]);
    expect(new Simulation(scenario).runFor(600).summary().vehicles.arrived).toBe(4);
    expect(() => load('tripFile: t.csv', { 't.csv': 'depart,from,to,type\n0,w-a,b-e,lory' })).toThrow(
      /t.csv, line 2.*"lorry"/,
    );
  });

  it('runs a bus line that dwells at its stops', () => {
    const [lon, lat] = at(700, -9);
    const stops = `stops: [{ link: { lon: ${lon}, lat: ${lat} } }, { link: b-e, duration: 45s }]`;
    const tripsOf = (more: string) => [
      ...new Simulation(load(`lines: [{ id: 31, from: w-a, to: b-e, every: 10m, ${more} }]`))
        .runFor(3600)
        .trips(),
    ];
    const [stopping, direct] = [tripsOf(stops), tripsOf('')];
    expect(stopping.map(({ plannedS, type }) => [plannedS, type])).toEqual(
      [0, 1, 2, 3, 4, 5].map((i) => [28_800 + 600 * i, 'bus']),
    );
    // The dwells, and up to 10 s each to stop and get back to speed.
    stopping.forEach(({ durationS }, i) =>
      expect(Math.abs(durationS - direct[i].durationS - 75)).toBeLessThanOrEqual(12),
    );
  });
});
