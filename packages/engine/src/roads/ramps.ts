// Where a ramp joins a fast road on its kerb side, the lane beside it is one to keep clear of.
import { metresPerSecond, wholeCells } from '@cellway/base';
import { habitsOf } from '@cellway/lanes';
import type { CompiledNetwork } from '@cellway/network';
import type { Physics } from '../model.ts';
import { Ramp, Seg, SegFlag } from '../state/records.ts';

/** How far before the junction drivers see a ramp's traffic, or the signs for it. */
const SEEN_FROM_M = 600;

/** Flags those lanes among `segments`, and gives their `Ramp` records, by lane. */
export function layRamps(
  { links, firstLane }: CompiledNetwork,
  segments: Int32Array,
  physics: Physics,
  feedersOf: (lane: number) => Int32Array,
): Int32Array {
  const ramps = new Int32Array(firstLane[links.length] * Ramp.Size);
  const lanesOf = (lane: number): number => links[segments[lane + Seg.Owner]].lanes.length;
  const mark = (lane: number, ramp: number, cells: number): void => {
    const at = (lane >> Seg.Shift) * Ramp.Size;
    if (cells <= ramps[at + Ramp.Cells] || lanesOf(lane) < 2) return;
    [ramps[at + Ramp.Lane], ramps[at + Ramp.Cells]] = [ramp, cells];
    segments[lane + Seg.Flags] |= SegFlag.BesideRamp;
    const before = feedersOf(lane);
    if (before.length === 1) mark(segments[before[0] + Seg.From], ramp, cells - segments[lane + Seg.Cells]);
  };
  const fastMs = metresPerSecond(habitsOf(physics).fast, physics);
  links.forEach(({ lanes, speedLimitMs }, link) => {
    if (lanes.length < 2 || speedLimitMs <= fastMs) return;
    // From the kerb outward.
    const sources = lanes.flatMap((_, lane) =>
      Array.from(feedersOf((firstLane[link] + lane) << Seg.Shift), (c) => segments[c + Seg.From]),
    );
    const mainLink = segments[sources.at(-1)! + Seg.Owner];
    const isMain = (lane: number): boolean => segments[lane + Seg.Owner] === mainLink;
    const ramp = sources.find((lane) => !isMain(lane));
    const main = firstLane[mainLink] << Seg.Shift;
    if (ramp !== undefined && lanesOf(ramp) < lanesOf(main))
      mark(main, ramp, wholeCells(SEEN_FROM_M, physics));
  });
  return ramps;
}
