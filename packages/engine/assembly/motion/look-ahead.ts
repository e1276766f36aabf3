// Each vehicle's free road. Only those near a segment's end look beyond it, and ask the junctions that they may reach.
import { BATCH, Count } from '../../src/state/records';
import { padList } from '../fours';
import { physics, region } from '../state';
import { warmWaysOn } from '../warm';
import { findHeeding } from './follow';
import { foresee } from './foresee';
import { findFreeRoad } from './free-road';

/** Fills the region's run of vehicles. `key` is that of this step's draws. */
export function lookAhead(key: i32): void {
  region.counts[Count.AsksEnd] = region.counts[Count.AsksStart];
  region.counts[Count.ForeignAsksStart] = region.counts[Count.AsksLimit];
  for (let start = 0, count = padList(); start < count; start += BATCH) {
    const heeding = findHeeding(start, min(start + BATCH, count), key);
    if (region.warms) warmWaysOn(heeding);
    for (let i = 0; i < heeding; i++) {
      const row = region.pending[i];
      if (physics.brakes) foresee(region.list[row], row);
      else findFreeRoad(region.list[row], row);
    }
  }
}
