import { classMask } from '@cellway/network';
import { CRAWL_MS, type Sensors } from '@cellway/signals';
import { Kind, Seg, Veh } from '../state/records.ts';
import type { World } from '../state/world.ts';

const BUS = classMask('bus');

export function sensorsOf({ vehicles, segments, kinds, cellM, stepS }: World): Sensors {
  return {
    scan(segment, rangeM, into, offsetM = 0) {
      const s = segment << Seg.Shift;
      for (
        let v = segments[s + Seg.First];
        v !== 0 && into.count < into.isBus.length;
        v = vehicles[v + Veh.Behind]
      ) {
        const distanceM = (vehicles[v + Veh.End] - vehicles[v + Veh.Position]) * cellM;
        if (distanceM > rangeM) return;
        into.distanceM[into.count] = distanceM + offsetM;
        into.speedMs[into.count] = (vehicles[v + Veh.Speed] * cellM) / stepS;
        into.waitS[into.count] = Math.max(vehicles[v + Veh.Wait], 0) * stepS;
        into.isBus[into.count++] = vehicles[v + Veh.Flags] & BUS ? 1 : 0;
      }
    },
    entered: (segment) => segments[(segment << Seg.Shift) + Seg.Entered],
    roomM(segment) {
      for (let v = segments[(segment << Seg.Shift) + Seg.Last]; v !== 0; v = vehicles[v + Veh.Ahead]) {
        if ((vehicles[v + Veh.Speed] * cellM) / stepS >= CRAWL_MS) continue;
        return Math.max(vehicles[v + Veh.Position] - vehicles[v + Veh.Length], 0) * cellM;
      }
      return Infinity;
    },
    coveredM(segment, rangeM) {
      let cells = 0;
      for (let v = segments[(segment << Seg.Shift) + Seg.Last]; v !== 0; v = vehicles[v + Veh.Ahead]) {
        if (vehicles[v + Veh.Position] * cellM > rangeM) break;
        cells += kinds[vehicles[v + Veh.Type] + Kind.Body];
      }
      return cells * cellM;
    },
  };
}
