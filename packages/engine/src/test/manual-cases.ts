// Cases that the Highway Capacity Manual or Webster's formula has a figure for. The tests hold each to its
// range, and `npm run validation` prints them.
import type { Flow } from '@cellway/demand';
import { junctionsOf, type Network, Sketch } from '@cellway/network';
import type { Signal } from '@cellway/signals';
import type { Setup } from '../setup.ts';
import {
  crossroads,
  flow,
  leftLink,
  line,
  MAIN,
  MOTORWAY,
  roundabout,
  setupOf,
  SIDE,
  simulate,
} from './streets.ts';

export interface ManualCase {
  name: string;
  unit: string;
  expected: number;
  range: [low: number, high: number];
  /** Why the model falls outside the range, where it does. */
  miss?: string;
  measure(): number;
}

/** The project's own bound on a capacity. The manual gives single figures, and no range. */
const TOLERANCE = 0.12;
const WARM_UP_S = 600;
const HOURS = 3;
const END_S = WARM_UP_S + HOURS * 3600;
const steady = (from: string, to: string, perHour: number): Flow => flow(from, to, perHour, { endS: END_S });

function perHour(setup: Setup, ...links: string[]) {
  const simulation = simulate(setup, WARM_UP_S, { check: false });
  const left = () => links.reduce((sum, link) => sum + leftLink(simulation, link), 0);
  const before = left();
  simulation.runFor(END_S);
  return (left() - before) / HOURS;
}

function within(
  share: number,
  name: string,
  expected: number,
  measure: () => number,
  unit = 'veh/h',
): ManualCase {
  return { name, unit, expected, range: [expected * (1 - share), expected * (1 + share)], measure };
}

/** Equation 20-18. */
function gapCapacity(opposing: number, criticalS: number, followUpS: number) {
  if (opposing === 0) return 3600 / followUpS;
  return (
    (opposing * Math.exp((-opposing * criticalS) / 3600)) / (1 - Math.exp((-opposing * followUpS) / 3600))
  );
}

function fixedPlan(id: string, ...stages: [string, number][]): Signal[] {
  return [{ id, plan: { offsetS: 0, stages: stages.map(([state, durationS]) => ({ state, durationS })) } }];
}

function approachToSignal(greenS: number, cycleS: number, arriving: number) {
  const signals = fixedPlan('b', ['G', greenS], ['y', 3], ['r', cycleS - greenS - 3]);
  return setupOf(line([0, 800, 1000], MAIN, 1), [steady('a-b', 'b-c', arriving)], { signals });
}

/** The rise in discharge from a short green to a long one, which leaves the lost time out. */
function saturationFlow() {
  const [short, long] = [20, 50].map((greenS) => perHour(approachToSignal(greenS, 90, 1500), 'a-b'));
  return ((long - short) * 90) / 30;
}

function websterCase(arriving: number): ManualCase {
  const [cycleS, greenShare, perS] = [60, 30 / 60, arriving / 3600];
  const x = arriving / (1900 * greenShare);
  const delayS =
    (cycleS * (1 - greenShare) ** 2) / (2 * (1 - greenShare * x)) +
    x ** 2 / (2 * perS * (1 - x)) -
    0.65 * Math.cbrt(cycleS / perS ** 2) * x ** (2 + 5 * greenShare);
  const lossS = (setup: Setup) => simulate(setup, END_S, { check: false }).summary().trips.meanTimeLossS!;
  const signalled = approachToSignal(30, cycleS, arriving);
  const measure = () => lossS(signalled) - lossS({ ...signalled, signals: fixedPlan('b', ['G', 60]) });
  return within(0.2, `signal delay at ${arriving} veh/h`, delayS, measure, 's');
}

const stopped = { ...SIDE, sign: 'stop' } as const;
const twoWayStop = () => crossroads({ w: MAIN, e: MAIN, s: stopped, n: stopped });

/** Lights that never change: one letter for the turn that is measured, and green for all else. */
function standingLights(network: Network, from: string, to: string, letter: string) {
  const state: string[] = [];
  for (const c of junctionsOf(network).flatMap(({ connectors }) => connectors))
    state[c.group!] = c.fromLink === from && c.toLink === to ? letter : 'G';
  return fixedPlan('x', [state.join(''), 60]);
}

function atLights(from: string, to: string, letter: string, opposing: Flow) {
  const network = crossroads({ w: MAIN, e: MAIN, s: MAIN, n: MAIN }, { signal: true });
  return perHour(
    setupOf(network, [steady(from, to, 1700), opposing], {
      signals: standingLights(network, from, to, letter),
    }),
    from,
  );
}

function gapCases(v: number): ManualCase[] {
  const [eastward, westward] = [
    (share: number) => steady('w-x', '-e-x', share * v),
    (share: number) => steady('e-x', '-w-x', share * v),
  ];
  const atSigns =
    (from: string, to: string, ...major: Flow[]) =>
    () =>
      perHour(setupOf(twoWayStop(), [steady(from, to, 1800), ...major]), from);
  const against = `against ${v} veh/h`;
  return [
    within(
      TOLERANCE,
      `right from a stop, ${against}`,
      gapCapacity(v, 6.2, 3.3),
      atSigns('s-x', '-e-x', eastward(1)),
    ),
    within(
      TOLERANCE,
      `across from a stop, ${against}`,
      gapCapacity(v, 6.5, 4),
      atSigns('s-x', '-n-x', eastward(0.5), westward(0.5)),
    ),
    within(
      TOLERANCE,
      `left from a stop, ${against}`,
      gapCapacity(v, 7.1, 3.5),
      atSigns('s-x', '-w-x', eastward(0.5), westward(0.5)),
    ),
    within(
      TOLERANCE,
      `left from the major road, ${against}`,
      gapCapacity(v, 4.1, 2.2),
      atSigns('w-x', '-n-x', westward(1)),
    ),
    within(TOLERANCE, `opposed turn on green, ${against}`, gapCapacity(v, 4.5, 2.5), () =>
      atLights('w-x', '-n-x', 'g', westward(1)),
    ),
    within(TOLERANCE, `right on red, ${against}`, gapCapacity(v, 6.2, 3.3), () =>
      atLights('s-x', '-e-x', 's', eastward(1)),
    ),
  ];
}

/** Equation 22-1. Half of the circulating flow comes from each of the two arms before. */
function roundaboutCase(v: number): ManualCase {
  const flows = [
    steady('s-rs', '-n-rn', 1700),
    steady('w-rw', '-e-re', v / 2),
    steady('n-rn', '-e-re', v / 2),
  ];
  const measure = () => perHour(setupOf(roundabout(), flows), 's-rs');
  return within(TOLERANCE, `roundabout entry, against ${v} veh/h`, 1380 * Math.exp(-0.00102 * v), measure);
}

/** Equations 22-5 and 22-6, for both lanes of an entry against two lanes of the ring. */
function twoLaneRoundaboutCase(v: number): ManualCase {
  const flows = [
    steady('s-rs', '-n-rn', 3200),
    steady('w-rw', '-e-re', v / 2),
    steady('n-rn', '-e-re', v / 2),
  ];
  return within(
    TOLERANCE,
    `two-lane roundabout entry, against ${v} veh/h`,
    1420 * Math.exp(-0.00085 * v) + 1350 * Math.exp(-0.00092 * v),
    () => perHour(setupOf(roundabout(2, 28), flows), 's-rs'),
  );
}

/** Chapter 21: a queue leaves every 3.9 s alone, 5.8 s with one across and 9.6 s with all. */
function allWayStopCase(name: string, headwayS: number, ...ways: [string, string][]): ManualCase {
  const network = crossroads({ w: stopped, e: stopped, s: stopped, n: stopped });
  const flows = ways.map(([from, to]) => steady(`${from}-x`, `-${to}-x`, 1200));
  return within(TOLERANCE, `all-way stop, ${name}`, 3600 / headwayS, () =>
    perHour(setupOf(network, flows), 's-x'),
  );
}

/** Chapter 14: an exit takes nothing from the road's capacity, so 2,100 a lane pass, of whom a fifth leave. */
function divergeCase(): ManualCase {
  const sketch = new Sketch();
  const [a, b, c] = [0, 2000, 3500].map((x, i) => sketch.node('abc'[i], [x, 0]));
  sketch.chain([a, b, c], MOTORWAY);
  sketch.street(b, sketch.node('out', [2600, -90]), { ...MOTORWAY, lanes: 1, speedKmh: 80, ramp: true });
  const flows = [steady('a-b', 'b-c', 3360), steady('a-b', 'b-out', 840)];
  const measure = () => perHour(setupOf(sketch.build(), flows), 'a-b') / 2;
  return within(TOLERANCE, 'diverge from two lanes', 2100, measure, 'veh/h a lane');
}

function laneDrop() {
  const network = line([0, 2000, 3500], [{ ...MOTORWAY, lanes: 3 }, MOTORWAY]);
  return perHour(setupOf(network, [steady('a-b', 'b-c', 5700)]), 'b-c') / 2;
}

/** With `weaves`, an exit follows 400 m after the entry, and the entry's lane leads to it. */
function motorwayEntry(weaves: boolean) {
  const sketch = new Sketch();
  const [a, b, c, d] = [0, 2000, 2400, 4000].map((x, i) => sketch.node('abcd'[i], [x, 0]));
  const slip = { ...MOTORWAY, lanes: 1, speedKmh: 80, ramp: true };
  sketch.street(a, b, MOTORWAY);
  sketch.street(b, c, { ...MOTORWAY, lanes: weaves ? 3 : 2 });
  sketch.street(c, d, MOTORWAY);
  sketch.street(sketch.node('in', [1300, -90]), b, slip);
  if (weaves) sketch.street(c, sketch.node('out', [3000, -90]), slip);
  const leaving = weaves ? [steady('a-b', 'c-out', 900)] : [];
  const flows = [steady('a-b', 'c-d', weaves ? 3300 : 3900), steady('in-b', 'c-d', 900), ...leaving];
  return perHour(setupOf(sketch.build(), flows), 'c-d', ...(weaves ? ['c-out'] : [])) / 2;
}

/** A queue discharges at up to a quarter less than the 2,400 that a lane carries before it breaks down. */
function motorwayCase(name: string, measure: () => number): ManualCase {
  return { name, unit: 'veh/h a lane', expected: 2400, range: [1800, 2400], measure };
}

export const MANUAL_CASES: ManualCase[] = [
  within(0.1, 'saturation flow', 1900, saturationFlow),
  ...[300, 600, 750].map(websterCase),
  ...[0, 500, 1000].flatMap(gapCases),
  ...[0, 250, 500, 750, 1000].map(roundaboutCase),
  ...[0, 600, 1200].map(twoLaneRoundaboutCase),
  allWayStopCase('one arm', 3.9, ['s', 'n']),
  allWayStopCase('two arms that cross', 5.8, ['s', 'n'], ['w', 'e']),
  allWayStopCase('four arms', 9.6, ['s', 'n'], ['w', 'e'], ['n', 's'], ['e', 'w']),
  divergeCase(),
  motorwayCase('three lanes into two, queued', laneDrop),
  {
    ...motorwayCase('on-ramp onto two lanes, queued', () => motorwayEntry(false)),
    miss: 'this ramp has no lane of its own, so its drivers push in from rest and stop the kerb lane',
  },
  motorwayCase('weaving on two lanes and a slip lane, queued', () => motorwayEntry(true)),
];
