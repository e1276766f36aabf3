import { type Demand, drawTimetable, type Zone } from '@cellway/demand';
import { Notices } from '@cellway/base';
import type { Roads } from '../roads/roads.ts';
import type { Setup } from '../setup.ts';
import type { Checkpoint } from './checkpoint-file.ts';
import { fingerprintOf } from './fingerprint.ts';

/** None if no zone was joined. */
function unjoined(demand: Demand): Demand | undefined {
  const bare = new Map<Zone, Zone>();
  const strip = (zone: Zone): Zone => {
    const { id, ownLinks, isArea } = zone;
    if (ownLinks && !bare.has(zone)) bare.set(zone, { id, links: ownLinks, isArea });
    return bare.get(zone) ?? zone;
  };
  const generated = demand.generated.map(({ matrix, ...entry }) => {
    if (!matrix) return entry;
    const cells = matrix.cells.map(({ origin, destination, trips }) => {
      return { origin: strip(origin), destination: strip(destination), trips };
    });
    return { ...entry, matrix: { ...matrix, cells } };
  });
  return bare.size > 0 ? { ...demand, generated } : undefined;
}

/**
 * The setup that a checkpoint goes on with. Some of version 1 are of regular grids whose zones were not joined to
 * the map, and keep the trips that they began with.
 */
export function setupToResume({ fingerprint }: Checkpoint, setup: Setup, roads: Roads, seed: number): Setup {
  const demand = unjoined(setup.demand);
  if (!demand) return setup;
  const options = { seed, startS: setup.startS, gravity: () => roads.gravity, notices: new Notices() };
  const earlier = { ...setup, demand };
  const fits =
    fingerprintOf(earlier, roads, drawTimetable(demand, options), seed).demand === fingerprint.demand;
  return fits ? earlier : setup;
}
