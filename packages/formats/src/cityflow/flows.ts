import { createDemand, type Demand, type Journey, type VehicleType } from '@cellway/demand';
import { InputError, SECONDS_PER_DAY } from '@cellway/base';
import type { Network } from '@cellway/network';
import { quoted } from '../text/names.ts';
import type { FlowEntry } from './schema.ts';

/** How long a flow with no end goes on. */
const ENDLESS_FLOW_S = SECONDS_PER_DAY;

function areJoined({ graph }: Network, from: string, to: string): boolean {
  const { connectors } = graph.getNodeAttributes(graph.target(from));
  return connectors.some(({ fromLink, toLink }) => fromLink === from && toLink === to);
}

/** Gaps between the listed roads are left to the router. */
function journeyAlong(network: Network, roads: string[], entry: number): Journey {
  const missing = roads.find((road) => !network.graph.hasEdge(road));
  if (missing) throw new InputError(`[${entry}].route: there is no road ${quoted(missing)}; correct the id`);
  const isWhole = roads.every((road, i) => i === 0 || areJoined(network, roads[i - 1], road));
  const way = isWhole ? { route: roads } : { via: roads.slice(1, -1) };
  return { from: roads[0], to: roads[roads.length - 1], ...way, departSpeedMs: 0 };
}

function typeOf(vehicle: FlowEntry['vehicle'], types: Map<string, VehicleType>): string {
  const { length, minGap, maxSpeed, usualPosAcc, usualNegAcc, maxNegAcc, headwayTime } = vehicle;
  const key = [length, minGap, maxSpeed, usualPosAcc, usualNegAcc, maxNegAcc, headwayTime].join();
  const type = types.get(key) ?? {
    id: `type_${types.size}`,
    vehicleClass: 'car',
    lengthM: length,
    standstillGapM: minGap,
    maxSpeedMs: maxSpeed,
    speedFactor: 1,
    speedDeviation: 0,
    accelerationMs2: usualPosAcc,
    brakingMs2: usualNegAcc,
    emergencyBrakingMs2: maxNegAcc && Math.max(maxNegAcc, usualNegAcc ?? 0),
    timeGapS: headwayTime,
  };
  types.set(key, type);
  return type.id;
}

/** Each entry sends a vehicle at its start and after every interval, up to and including its end. */
export function demandOfFlows(entries: readonly FlowEntry[], network: Network): Demand {
  const demand = createDemand();
  const types = new Map<string, VehicleType>();
  entries.forEach(({ vehicle, route, interval, startTime, endTime }, i) => {
    const [type, journey] = [typeOf(vehicle, types), journeyAlong(network, route, i)];
    const spanS = endTime < 0 ? ENDLESS_FLOW_S : endTime - startTime;
    if (spanS < 0) throw new InputError(`[${i}].endTime: it lies before startTime; end later, or give -1`);
    if (spanS > 0 && interval < 0.001)
      throw new InputError(`[${i}].interval: it is ${interval}; give a time above 0`);
    const count = spanS === 0 ? 1 : Math.floor(spanS / interval + 1e-9) + 1;
    if (count === 1) return void demand.trips.push({ id: `flow_${i}_0`, departS: startTime, type, journey });
    demand.flows.push({
      id: `flow_${i}`,
      type,
      beginS: startTime,
      endS: startTime + count * interval,
      perHour: 3600 / interval,
      arrivals: 'regular',
      journeys: [{ journey, weight: 1 }],
    });
  });
  demand.types = [...types.values()];
  demand.trips.sort((a, b) => a.departS - b.departS);
  return demand;
}
