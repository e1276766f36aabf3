import { type Demand, type Mix, STANDARD_TYPES, TOWN_MIX, type VehicleType } from '@cellway/demand';
import type { Notices } from '@cellway/base';
import { SUMO_CLASS } from '../classes.ts';
import { Ids } from './ids.ts';
import { element } from './xml.ts';

export interface WrittenTypes {
  elements: string[];
  ids: Ids;
  /** What a type is called in the file, and its copies too. */
  namesOf: (type: string) => string[];
}

interface Member {
  name: string;
  type: string;
  /** In its mix. */
  weight?: number;
}

/** SUMO refuses 0. */
const LEAST_TAU_S = 0.01;

function typeElement(type: VehicleType, id: string, probability?: number): string {
  const { speedFactorRange: range, timeGapS } = type;
  return element('vType', {
    id,
    probability,
    vClass: SUMO_CLASS[type.vehicleClass],
    length: type.lengthM,
    minGap: type.standstillGapM,
    maxSpeed: type.maxSpeedMs,
    speedFactor: range
      ? `normc(${[type.speedFactor, type.speedDeviation, ...range].join()})`
      : type.speedFactor,
    speedDev: type.speedDeviation,
    accel: type.accelerationMs2,
    decel: type.brakingMs2,
    emergencyDecel: type.emergencyBrakingMs2,
    sigma: type.imperfection,
    tau: timeGapS === undefined ? undefined : Math.max(timeGapS, LEAST_TAU_S),
  });
}

function mixesUsed(demand: Demand, used: ReadonlySet<string>): [string, Mix][] {
  const builtIn: Record<string, Mix> = demand.types.some((type) => type.id === 'town')
    ? {}
    : { town: TOWN_MIX };
  return Object.entries<Mix>({ ...builtIn, ...demand.mixes }).filter(([id]) => used.has(id));
}

/**
 * The types and mixes that are used, the built-in ones among them. SUMO 1.15 takes a mix's shares only from its
 * types' own `probability`, so a type that is in several mixes is copied for the later ones.
 */
export function writeTypes(demand: Demand, notices: Notices): WrittenTypes {
  const used = new Set([...demand.trips, ...demand.flows].map(({ type }) => type));
  const known = new Map([...Object.values(STANDARD_TYPES), ...demand.types].map((type) => [type.id, type]));
  const members = new Map<string, Member>();
  const mixes = mixesUsed(demand, used).map(([id, mix]) => {
    used.delete(id);
    const names = Object.entries(mix).map(([type, weight]) => {
      let name = type;
      while (members.has(name) || (name !== type && known.has(name))) name += `@${id}`;
      members.set(name, { name, type, weight });
      return name;
    });
    return { id, names };
  });
  for (const type of used) if (!members.has(type)) members.set(type, { name: type, type });
  const written = [...members.values()].filter(({ type }) => known.has(type));
  const ids = new Ids([...written.map(({ name }) => name), ...mixes.map(({ id }) => id)], notices);
  const elements = [
    ...written.map(({ name, type, weight }) => typeElement(known.get(type)!, ids.of(name), weight)),
    ...mixes.map(({ id, names }) =>
      element('vTypeDistribution', { id: ids.of(id), vTypes: ids.list(names) }),
    ),
  ];
  const namesOf = (id: string): string[] =>
    written.filter(({ type }) => type === id).map(({ name }) => ids.of(name));
  return { elements, ids, namesOf };
}
