import { describe, expect, it } from 'vitest';
import { read, readFiles, sumoFiles } from './test/fixtures.ts';

const ACROSS = 'from="west" to="east"';
const TWO_ROUTES = `<route id="on" edges="-east -west"/><routeDistribution id="either">
  <route refId="on" probability="3"/><route edges="-east -south" probability="1"/></routeDistribution>`;
const STOP =
  '<busStop id="stop" lane="east_1" startPos="20" endPos="-52"><access lane="east_0" pos="1"/></busStop>';

const demandOf = (routes: string, additional = '', options = '') =>
  read({ routes, additional, options }).demand;
const many = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i)).join('');
const omissionsOf = (routes: string, additional = '') => read({ routes, additional }).notices.at(-1)!.message;

describe('SUMO vehicles', () => {
  it("start from rest in the first lane as SUMO's default car, and are routed as they depart", () => {
    expect(demandOf(`<trip id="t" depart="0:01:30.5" ${ACROSS}/>`)).toMatchObject({
      routing: 'at-departure',
      types: [
        { id: 'DEFAULT_VEHTYPE', vehicleClass: 'car', lengthM: 5, standstillGapM: 2.5, speedDeviation: 0.1 },
      ],
      trips: [
        {
          id: 't',
          departS: 90.5,
          type: 'DEFAULT_VEHTYPE',
          journey: { from: 'west', to: 'east', departLane: 'first', departSpeedMs: 0 },
        },
      ],
    });
  });

  it.each([
    [
      'departLane="2" departPos="-5" arrivalPos="-1"',
      { departLane: 1, departPositionM: -5, arrivalPositionM: -1 },
    ],
    ['departLane="free" departPos="random_free"', { departLane: 'best', departPositionM: 'random' }],
    ['departSpeed="speedLimit" departPos="base"', { departSpeedMs: 'max', departPositionM: undefined }],
    ['speedFactor="0.5"', { speedFactor: 0.5 }],
    ['departSpeed="7" departEdge="1"', { departSpeedMs: 7, from: 'east', route: ['east'] }],
  ])('read %s', (attributes, journey) => {
    const [trip] = demandOf(
      `<vehicle id="v" depart="0" ${attributes}><route edges=" west\n east "/></vehicle>`,
    ).trips;
    expect(trip.journey).toMatchObject({ route: ['west', 'east'], ...journey });
  });

  it.each([
    ['vClass="bus"', { vehicleClass: 'bus', lengthM: 12, maxSpeedMs: 100 / 3.6, speedDeviation: 0 }],
    ['vClass="truck" minGap="1"', { vehicleClass: 'lorry', lengthM: 7.1, standstillGapM: 1 }],
    ['vClass="ignoring"', { vehicleClass: 'emergency', lengthM: 5 }],
    ['vClass="taxi"', { vehicleClass: 'bus', lengthM: 5 }],
    ['vClass="motorcycle"', { vehicleClass: 'car', lengthM: 2.2 }],
    [
      'speedFactor="normc(1.2,0.3,0.2,2)"',
      { speedFactor: 1.2, speedDeviation: 0.3, speedFactorRange: [0.2, 2] },
    ],
    ['', { accelerationMs2: 2.6, brakingMs2: 4.5, emergencyBrakingMs2: 9, timeGapS: 1 }],
    [
      'vClass="trailer" tau="1.4"',
      { accelerationMs2: 1.1, brakingMs2: 4, emergencyBrakingMs2: 7, timeGapS: 1.4 },
    ],
    ['accel="1" decel="10"', { accelerationMs2: 1, brakingMs2: 10, emergencyBrakingMs2: 10 }],
    ['speedFactor="0.9" speedDev="0"', { speedFactor: 0.9, speedDeviation: 0 }],
  ])('make a type of %s', (attributes, type) => {
    expect(demandOf(`<vType id="x" ${attributes}><param key="a" value="b"/></vType>`).types).toMatchObject([
      type,
    ]);
  });

  it("take a driver's values from the element of a model, and defaults from the configuration", () => {
    const routes = '<vType id="x"><carFollowing-Krauss accel="0.8" decel="3" tau="2"/></vType>';
    const options = '<default.speeddev value="0"/><default.emergencydecel value="decel"/>';
    expect(demandOf(routes, '', options).types).toMatchObject([
      { accelerationMs2: 0.8, emergencyBrakingMs2: 3, timeGapS: 2, speedDeviation: 0 },
    ]);
  });

  it('normalise a distribution of types, and count its share of bicycles', () => {
    const routes = `<vType id="a" probability="2"/><vTypeDistribution id="mix" vTypes="a"><vType id="b"/>
      <vType id="c" vClass="bicycle"/></vTypeDistribution><flow id="f" type="mix" end="3600" number="400" ${ACROSS}/>`;
    expect(demandOf(routes)).toMatchObject({
      mixes: { mix: { a: 0.5, b: 0.25 } },
      flows: [{ perHour: 300 }],
    });
    expect(omissionsOf(routes)).toContain('bicycles, trains and ships (100)');
  });

  it('share out a distribution of routes', () => {
    const { trips, flows } = demandOf(
      `${TWO_ROUTES}${many(200, (i) => `<vehicle id="${i}" depart="0" route="either"/>`)}<flow id="f" route="either" period="9"/>`,
    );
    expect(Math.abs(trips.filter(({ journey }) => journey.to === '-west').length - 150)).toBeLessThanOrEqual(
      2,
    );
    expect(flows[0].journeys).toMatchObject([
      { weight: 3, journey: { to: '-west' } },
      { weight: 1, journey: { to: '-south' } },
    ]);
  });

  it.each([
    ['begin="10" end="110" number="5"', { beginS: 10, endS: 110, perHour: 180, arrivals: 'regular' }],
    ['period="4" number="10"', { beginS: 0, endS: 40, perHour: 900 }],
    ['number="40" probability="0.1"', { perHour: 360, arrivals: 'poisson', count: 40 }],
    ['vehsPerHour="60"', { beginS: 0, endS: 86_400, perHour: 60 }],
    ['end="60" probability="0.5"', { perHour: 1800, arrivals: 'poisson' }],
    ['end="60" period="exp(0.25)"', { perHour: 900, arrivals: 'poisson' }],
  ])('time a flow of %s', (attributes, flow) => {
    expect(demandOf(`<flow id="f" ${attributes} ${ACROSS}/>`).flows).toMatchObject([flow]);
  });

  it('take the times of an interval, and the scale and re-routing of the configuration', () => {
    const options =
      '<scale value="2"/><device.rerouting.probability value="0.3"/><device.rerouting.period value="60"/>';
    expect(
      demandOf(`<interval begin="5" end="65"><flow id="f" number="1" ${ACROSS}/></interval>`, '', options),
    ).toMatchObject({
      flows: [{ beginS: 5, endS: 65, perHour: 120 }],
      reroutingShare: 0.3,
    });
  });

  it('are counted and left out before the begin', () => {
    const routes = `<trip id="t" depart="99" ${ACROSS}/><flow id="f" begin="0" period="30" ${ACROSS}/>`;
    const { demand, notices } = read({ routes, options: '<begin value="100"/><end value="900"/>' });
    expect(demand).toMatchObject({ trips: [], flows: [{ beginS: 120, endS: 900 }] });
    expect(notices[0]).toMatchObject({ count: 5, examples: ['t', 'f'] });
  });

  it('halt at bus stops, and pass them on a trip', () => {
    const stops = '<stop busStop="stop" duration="20"/><stop lane="-east_0" endPos="9" until="200"/>';
    const [{ journey }] = demandOf(
      `<trip id="t" depart="0" from="west" to="-south">${stops}</trip>`,
      STOP,
    ).trips;
    expect(journey.via).toEqual(['east', '-east']);
    expect(journey.stops).toEqual([
      { link: 'east', lane: 0, positionM: 40, durationS: 20 },
      { link: '-east', lane: 0, positionM: 9, durationS: 0, untilS: 200 },
    ]);
  });

  it('each keep their own timetable in a flow', () => {
    const stop = '<stop busStop="stop" until="150"/>';
    const flow = 'begin="100" period="600" number="2"';
    const { trips } = demandOf(
      `<route id="r" edges="west east">${stop}</route><flow id="a" route="r" ${flow}/><flow id="b" ${ACROSS} ${flow}>${stop}</flow>`,
      STOP,
    );
    expect(trips.map(({ id, journey }) => `${id} ${journey.stops![0].untilS}`)).toEqual([
      'a.0 250',
      'b.0 150',
      'a.1 850',
      'b.1 750',
    ]);
  });

  it("count a stop's time from midnight in their own route, and from the departure in a named one", () => {
    const route = (id: string) => `<route ${id} edges="west east"><stop busStop="stop" until="700"/></route>`;
    const { trips } = demandOf(
      `${route('id="r"')}<vehicle id="named" route="r" depart="100"/><vehicle id="own" depart="100">${route('')}</vehicle>
      <flow id="f" begin="100" period="50" number="2">${route('')}</flow>`,
      STOP,
    );
    expect(trips.map(({ journey }) => journey.stops![0].untilS)).toEqual([800, 700, 700, 750]);
  });

  it.each([
    [
      'lane="east_2" startPos="10" endPos="50" duration="99"',
      [{ fromM: 10, positionM: 50, speedMs: 4, durationS: 0 }],
    ],
    ['lane="east_2" endPos="50"', [{ fromM: 50, positionM: 50, speedMs: 4 }]],
    [
      'busStop="stop" until="90"',
      [
        { fromM: 20, positionM: 40, speedMs: 4 },
        { positionM: 40, untilS: 90 },
      ],
    ],
  ])('pass a waypoint at %s', (attributes, stops) => {
    const { trips } = demandOf(
      `<trip id="t" depart="0" ${ACROSS}><stop speed="4" ${attributes}/></trip>`,
      STOP,
    );
    expect(trips[0].journey.stops).toMatchObject(stops);
  });

  it.each([
    ['west_2', { departPositionM: 60, departLane: 1, departSpeedMs: 0 }],
    ['east_2', { departPositionM: undefined, departLane: 'first', departSpeedMs: 'max' }],
  ])('depart at a stop on %s only if it is on their first edge', (lane, journey) => {
    const stop = `<stop lane="${lane}" endPos="60" duration="5"/>`;
    const { trips } = demandOf(
      `<trip id="t" depart="0" departPos="stop" departSpeed="max" ${ACROSS}>${stop}</trip>`,
    );
    expect(trips[0].journey).toMatchObject(journey);
  });

  it('depart and arrive on random edges, in that order', () => {
    const { trips } = demandOf(
      '<flow id="f" number="400" end="999" departEdge="random" arrivalEdge="random"><route edges="west east"/></flow>',
    );
    const share = (route: string) =>
      trips.filter(({ journey }) => journey.route!.join(' ') === route).length / 400;
    for (const [route, expected] of [
      ['west', 0.25],
      ['west east', 0.25],
      ['east', 0.5],
    ] as const)
      expect(Math.abs(share(route) - expected)).toBeLessThan(0.08);
  });

  it('are routed anew as they depart, if they have a device with no period', () => {
    const vehicles = many(100, (i) => `<vehicle id="${i}" depart="0" route="on"/>`);
    const { trips, flows, reroutingShare } = demandOf(
      `${TWO_ROUTES}${vehicles}<flow id="f" route="on" period="9"/>`,
      '',
      '<device.rerouting.probability value="0.25"/>',
    );
    expect(Math.abs(trips.filter(({ journey }) => !journey.route).length - 25)).toBeLessThanOrEqual(1);
    expect(flows[0].journeys).toMatchObject([
      { weight: 0.25, journey: { route: undefined } },
      { weight: 0.75 },
    ]);
    expect(reroutingShare).toBe(0);
  });

  it("weigh a distribution by its types' scales", () => {
    const mix = '<vTypeDistribution id="m"><vType id="a" scale="3"/><vType id="b"/></vTypeDistribution>';
    expect(demandOf(`${mix}<flow id="f" type="m" vehsPerHour="100" ${ACROSS}/>`)).toMatchObject({
      mixes: { m: { a: 0.75, b: 0.25 } },
      flows: [{ perHour: 200 }],
    });
  });

  it('get links for districts and junctions', () => {
    const districts =
      '<taz id="in"><tazSource id="west" weight="1"/><tazSource id="south" weight="1"/></taz><taz id="out" edges="east"/>';
    const { trips } = demandOf(
      '<flow id="f" fromTaz="in" toTaz="out" end="9" number="2"/><trip id="t" depart="9" fromJunction="J" toJunction="S"/>',
      districts,
    );
    expect(trips.map(({ journey }) => `${journey.from} ${journey.to}`).sort()).toEqual([
      '-south -south',
      'south east',
      'west east',
    ]);
  });

  it('count all that is not simulated', () => {
    const routes = `<vType id="tram" vClass="tram"/><vehicle id="a" type="tram" depart="0"><route edges="track"/></vehicle>
      <trip id="b" depart="0" from="track" to="east"/><trip id="c" depart="triggered" ${ACROSS}/>
      <trip id="d" depart="0" ${ACROSS}><stop lane="east_2" duration="9999" parking="true"/></trip>`;
    expect(omissionsOf(routes, '<calibrator id="c"><flow/></calibrator><poly id="p"/><novelty/>')).toBe(
      'not simulated: lanes for walking, cycling or rail (3), calibrators (1), "novelty" elements (1), bicycles, trains and ships (1), ' +
        'vehicles whose way leaves the roads (1), vehicles that wait for a passenger (1), parking stops (1)',
    );
  });

  it('come from included files, which may not include themselves', () => {
    const files = sumoFiles({ routes: '<include href="more/b.xml"/>' });
    const withFile = (text: string) => readFiles({ ...files, 'in/more/b.xml': `<routes>${text}</routes>` });
    expect(withFile(`<trip id="t" depart="0" ${ACROSS}/>`).demand.trips).toHaveLength(1);
    expect(() => withFile('<include href="b.xml"/>')).toThrow('files include each other without end');
  });

  it.each([
    ['<trip id="t" depart="0" from="west" to="north"/>', 'in/a.rou.xml, line 1: there is no edge "north"'],
    [`<trip id="t" depart="noon" ${ACROSS}/>`, 'depart is "noon"; give a number'],
    [`<trip id="t" depart="0" type="van" ${ACROSS}/>`, 'there is no vehicle type "van"'],
    [`<trip id="t" depart="0" departLane="3" ${ACROSS}/>`, 'give a lane from 0 to 2'],
    [many(2, () => `<trip id="t" depart="0" ${ACROSS}/>`), 'there are two vehicles "t"'],
    ['<vehicle id="v" depart="0"/>', 'the vehicle has no route'],
    [`<flow id="f" ${ACROSS}/>`, 'the flow has no size'],
    [`<trip id="t" depart="0" ${ACROSS}><stop busStop="x"/></trip>`, 'there is no busStop "x"'],
  ])('explain fault %#', (routes, message) => {
    expect(() => demandOf(routes)).toThrow(message);
  });
});

describe('induction loops', () => {
  it('are read under their old and new names', () => {
    const additional =
      '<e1Detector id="a" lane="west_2" pos="-10" freq="900"/><inductionLoop id="b" lane="south_0" pos="5" period="60"/>';
    expect(read({ additional }).detectors).toEqual([
      { id: 'a', link: 'west', lanes: [1], positionM: 90, intervalS: 900 },
      { id: 'b', link: 'south', lanes: [0], positionM: 5, intervalS: 60 },
    ]);
  });
});
