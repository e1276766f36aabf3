import { Simulation } from '@cellway/engine';
import { describe, expect, it } from 'vitest';
import type { Scenario } from './scenario.ts';
import { diamond, exported, hasSumo, open, saved, sumoTrips } from './test/diamond.ts';

const THROUGH = 'from="in" to="out"';
const STEADY = '<vType id="DEFAULT_VEHTYPE" sigma="0" speedDev="0"/>';
const GREEN = '<tlLogic id="B" type="static" programID="green"><phase duration="99" state="GG"/></tlLogic>';

const singles = (attributes = '') =>
  Array.from({ length: 23 }, (_, i) => `<trip id="v${i}" depart="${20 * i}" ${THROUGH} ${attributes}/>`).join(
    '',
  );
const flow = (attributes = '', inside = '') =>
  `<flow id="f" end="600" period="100" ${attributes}><route edges="in short out"/>${inside}</flow>`;
const rerouter = (actions: string, attributes = '') =>
  `<rerouter id="r" edges="in" ${attributes}><interval begin="150" end="350">${actions}</interval></rerouter>`;
const departuresOf = (scenario: Scenario) => new Simulation(scenario).timetable.departures;
const idsOf = (items: readonly { id?: string }[]) => items.map(({ id }) => id).sort();

describe.skipIf(!hasSumo)("SUMO's demand", () => {
  it.each([
    [singles(), '<scale value="0.3"/>'],
    [singles(), '<scale value="1.5"/>'],
    [singles(), '<scale value="2.37"/><scale-suffix value="_"/>'],
    [`<vType id="t" scale="0.5"/>${singles('type="t"')}`, '<scale value="1.5"/>'],
    [`<vType id="t" scale="2"/><flow id="f" type="t" end="100" period="30" ${THROUGH}/>`, ''],
    [`<flow id="f" end="100" number="5" ${THROUGH}/>`, '<scale value="0.5"/>'],
  ])('is scaled to the very vehicles that SUMO loads, in case %#', (routes, options) => {
    const files = diamond({ routes, options });
    expect(idsOf(departuresOf(open(files)))).toEqual(idsOf(sumoTrips(files)));
  });

  it.each([
    [`${THROUGH} viaJunctions="N"`, { from: 'in', via: ['up'], to: 'out' }],
    ['fromJunction="A" toJunction="B"', { from: 'short', to: 'short' }],
    ['fromJunction="A" toTaz="B" viaJunctions="N"', { from: 'up', to: 'down' }],
    [`${THROUGH} departEdge="1"`, { route: ['short', 'out'] }],
    [`${THROUGH} via="up" arrivalEdge="2"`, { route: ['in', 'up', 'down'] }],
  ])("has SUMO's ends for a trip with %s", (attributes, expected) => {
    const files = diamond({
      routes: `<trip id="t" depart="0" ${attributes}/>`,
      options: '<junction-taz value="true"/>',
    });
    const [{ journey }] = open(files).demand.trips;
    const [{ departLane, arrivalLane }] = sumoTrips(files);
    expect(journey).toMatchObject(expected);
    expect([journey.from, journey.to]).toEqual([departLane, arrivalLane].map((lane) => lane.split('_')[0]));
  });

  it.each([
    ['a speed factor', flow('speedFactor="0.5"'), ''],
    ['a waypoint', flow('', '<stop lane="short_0" startPos="50" endPos="350" speed="4"/>'), ''],
    ['a departure at a stop', flow('departPos="stop"', '<stop lane="in_0" endPos="250" duration="9"/>'), ''],
    [
      'a speed sign',
      flow(),
      '<variableSpeedSign id="s" lanes="short_0 short_1"><step time="100" speed="5"/><step time="400"/></variableSpeedSign>',
    ],
    [
      'a sign on one lane',
      flow(),
      '<variableSpeedSign id="s" lanes="short_1"><step time="0" speed="5"/></variableSpeedSign>',
    ],
    ['advice to go round', flow(), rerouter('<closingReroute id="short"/>')],
    [
      'advice for another type',
      `<vType id="x"/>${flow()}`,
      rerouter('<closingReroute id="short"/>', 'vTypes="x"'),
    ],
    ['a closure', flow(), rerouter('<closingReroute id="short" allow="bus"/>')],
    ['a closed lane', flow(), rerouter('<closingLaneReroute id="short_1"/>')],
    ['a new destination', flow(), rerouter('<destProbReroute id="up"/>')],
    ['a new route', flow(), `<route id="x" edges="in up down"/>${rerouter('<routeProbReroute id="x"/>')}`],
  ])(
    'keeps %s in a scenario folder, and SUMO drives the export as it does the original',
    (_, routes, additional) => {
      const files = diamond({
        routes: STEADY + routes,
        additional: GREEN + additional,
        options: '<ignore-route-errors value="true"/>',
      });
      const [read, kept] = [open(files), saved(open(files))];
      expect(kept.restrictions).toEqual(read.restrictions);
      expect(kept.demand.diversions).toEqual(read.demand.diversions);
      expect(kept.demand.flows).toEqual(read.demand.flows);
      const [before, after] = [files, exported(kept)].map(sumoTrips);
      expect(idsOf(after)).toEqual(idsOf(before));
      before.forEach(({ routeLength, duration }, i) => {
        expect(Math.abs(+after[i].routeLength - +routeLength)).toBeLessThan(1);
        expect(Math.abs(+after[i].duration - +duration)).toBeLessThanOrEqual(2);
      });
    },
  );

  it('keeps the number of a random flow, and the longest wait to depart', () => {
    const routes = `<flow id="f" number="40" probability="0.02" ${THROUGH}/>`;
    const kept = saved(
      open(diamond({ routes, additional: GREEN, options: '<max-depart-delay value="60"/>' })),
    );
    for (const { demand } of [kept, open(exported(kept))])
      expect(demand).toMatchObject({ maxDepartDelayS: 60, flows: [{ count: 40, perHour: 72 }] });
    expect(sumoTrips(exported(kept))).toHaveLength(40);
  });

  it('is drawn by SUMO in the shares of each exported mix', () => {
    const scenario = open(
      diamond({ routes: `<flow id="f" end="3000" period="10" ${THROUGH}/>`, additional: GREEN }),
    );
    const mixes = { light: { car: 90, lorry: 10 }, heavy: { car: 30, lorry: 70 } };
    const flows = Object.keys(mixes).map((id) => ({ ...scenario.demand.flows[0], id, type: id }));
    const trips = sumoTrips(exported({ ...scenario, demand: { ...scenario.demand, mixes, flows } }));
    const lorries = (mix: string) =>
      trips.filter(({ id, vType }) => id.startsWith(mix) && vType.startsWith('lorry'));
    // Three deviations of 300 draws are at most 0.08.
    expect(Math.abs(lorries('light').length / 300 - 0.1)).toBeLessThan(0.08);
    expect(Math.abs(lorries('heavy').length / 300 - 0.7)).toBeLessThan(0.08);
  });
});
