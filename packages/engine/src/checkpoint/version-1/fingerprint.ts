// What tied a checkpoint of version 1 to its run. It is frozen: it may hash nothing that was added later.
import { hash32, hashText } from '@cellway/base';
import type { Timetable } from '@cellway/demand';
import type { Roads } from '../../roads/roads.ts';
import type { Setup } from '../../setup.ts';
import type { Fingerprint } from '../fingerprint.ts';

/** Keys are sorted and empty ones left out, so that only what a value says counts. */
function hashValue(value: unknown): number {
  if (typeof value !== 'object' || value === null) return hashText(String(value));
  const entries = Object.entries(value).filter(([, part]) => part !== undefined);
  return entries.reduce((sum, [key, part]) => (sum + hash32(hashText(key) ^ hashValue(part))) | 0, 1);
}

function hashEach<Item>(items: readonly Item[], describe: (item: Item) => string): number {
  return items.reduce((hash, item) => hash32(hash + hashText(describe(item))), 0);
}

export function fingerprintOfVersion1(
  setup: Setup,
  { compiled }: Roads,
  { departures, types }: Timetable,
  seed: number,
): Fingerprint {
  const links = hashEach(compiled.links, (link) =>
    [
      link.id,
      link.lengthM,
      link.speedLimitMs,
      link.freeSpeedMs,
      link.slowdownProbability,
      ...link.lanes.map((lane) => lane.allow),
    ].join(),
  );
  const connectors = hashEach(compiled.connectors, (c) =>
    [c.fromLink, c.fromLane, c.toLink, c.toLane, c.lengthM, c.stop, c.signal].join(),
  );
  const conflicts = hashEach(compiled.junctions, (junction) =>
    junction.conflicts.map(({ yields }) => yields[0]).join(''),
  );
  const trips = hashEach(departures, ({ key, departS, type, journey }) =>
    [key, departS, type, journey.from, journey.to, journey.route].join(),
  );
  const typesThen = types.map(
    ({ id, vehicleClass, lengthM, standstillGapM, maxSpeedMs, speedFactor, speedDeviation }) => {
      return { id, vehicleClass, lengthM, standstillGapM, maxSpeedMs, speedFactor, speedDeviation };
    },
  );
  return {
    network: hashValue([links, connectors, conflicts]),
    seed,
    demand: hashValue([trips, typesThen, setup.startS, setup.demand.routing, setup.demand.reroutingShare]),
    signals: hashValue(setup.signals),
    model: hashValue(setup.model),
    detectors: hashValue(setup.detectors),
    changes: hashValue(setup.restrictions),
  };
}
