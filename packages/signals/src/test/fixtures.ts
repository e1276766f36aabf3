import { Notices } from '@cellway/base';
import { ALL_CLASSES, buildNetwork, compileNetwork, type Street, type Turn } from '@cellway/network';
import {
  ASPECT_LETTERS,
  generateSignals,
  Lights,
  type Plan,
  type Sensors,
  type Signal,
  wireSignals,
} from '../index.ts';

/** Streets that meet at a signal, at these bearings. */
export function star(bearingsDeg: number[], lanes = 1, speedLimitMs = 14, arrows: Turn[][] = []) {
  const centre = { id: 'x', point: [0, 0] as [number, number], signal: true };
  const side = () => ({
    lanes: Array.from({ length: lanes }, (_, i) => ({ allow: ALL_CLASSES, arrows: arrows[i] })),
    speedLimitMs,
  });
  const streets = bearingsDeg.map((bearingDeg, i): Street => {
    const angle = (bearingDeg * Math.PI) / 180;
    const point: [number, number] = [300 * Math.sin(angle), 300 * Math.cos(angle)];
    const from = { id: `end${i}`, point, boundary: true };
    return {
      id: `arm${i}`,
      from,
      to: centre,
      shape: [point, [0, 0]],
      forward: side(),
      backward: side(),
      roadClass: 'secondary',
    };
  });
  const network = buildNetwork(
    { streets, bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  return { network, junction: network.graph.getNodeAttributes('x'), signal: generateSignals(network)[0] };
}

export const SHAPES = {
  'mid-block': [0, 180],
  T: [0, 90, 180],
  crossroads: [0, 90, 180, 270],
  'five arms': [0, 70, 140, 200, 280],
};

export const NO_TRAFFIC: Sensors = { scan() {}, entered: () => 0, roomM: () => Infinity, coveredM: () => 0 };

/** Queues that never move: `lengths` gives the vehicles on a link's lane. */
export function standingQueues(
  { network }: ReturnType<typeof star>,
  lengths: Record<string, number>,
): Sensors {
  const laneLinks = compileNetwork(network).links.flatMap(({ id, lanes }) => lanes.map(() => id));
  return {
    ...NO_TRAFFIC,
    scan(segment, rangeM, into, offsetM = 0) {
      for (let i = 0; i < (lengths[laneLinks[segment]] ?? 0) && i * 7.5 <= rangeM; i++) {
        into.distanceM[into.count] = offsetM + i * 7.5;
        into.speedMs[into.count] = into.isBus[into.count] = 0;
        into.count++;
      }
    },
  };
}

export function lightsAt(
  site: ReturnType<typeof star>,
  changes: Partial<Signal> = {},
  sensors = NO_TRAFFIC,
  seed = 1,
) {
  const [compiled, signals] = [compileNetwork(site.network), [{ ...site.signal, ...changes }]];
  const wiring = wireSignals(compiled, signals);
  const display = {
    aspects: new Uint8Array(wiring.firstGroup[1]),
    sinceS: new Float64Array(wiring.firstGroup[1]),
  };
  const lights = new Lights({ compiled, signals, wiring, display, sensors, seed });
  const shownAt = (timeS: number) => {
    lights.update(timeS);
    return Array.from(display.aspects, (aspect) => ASPECT_LETTERS[aspect]).join('');
  };
  const watch = (seconds: number, fromS = 0) => Array.from({ length: seconds }, (_, s) => shownAt(fromS + s));
  return { lights, display, shownAt, watch };
}

/** Equal neighbours, counted. */
export function runsOf<T>(values: T[]): [T, number][] {
  const runs: [T, number][] = [];
  for (const value of values) {
    if (runs.at(-1)?.[0] === value) runs.at(-1)![1]++;
    else runs.push([value, 1]);
  }
  return runs;
}

/** `GGrr 30, yyrr 3`. */
export function planOf(text: string): Plan {
  const stages = text.split(', ').map((stage) => stage.split(' '));
  return {
    offsetS: 0,
    stages: stages.map(([state, durationS]) => ({ state, durationS: Number(durationS) })),
  };
}

export const JUNCTION_CONTROLLERS =
  'webster green-wave time-of-day actuated bus-priority sotl max-pressure adaptive'.split(' ');
