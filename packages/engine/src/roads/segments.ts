import { cellsPerStep, threshold, wholeCells } from '@cellway/base';
import { type CompiledNetwork, freeSpeedMs, type Link } from '@cellway/network';
import type { Physics } from '../model.ts';
import { FINE, Seg, SegFlag } from '../state/records.ts';

export function fineSpeed(speedMs: number, physics: Physics): number {
  return Math.round(FINE * cellsPerStep(Math.min(speedMs, 150), physics));
}

function slowdownOf(link: Link, physics: Physics): number {
  return threshold(link.slowdownProbability ?? physics.slowdownProbability(link.speedLimitMs));
}

function addLanes(segments: Int32Array, compiled: CompiledNetwork, physics: Physics): void {
  compiled.links.forEach((link, index) => {
    link.lanes.forEach(({ allow, speedLimitMs }, lane) => {
      const s = (compiled.firstLane[index] + lane) << Seg.Shift;
      segments[s + Seg.Cells] = wholeCells(link.lengthM, physics);
      segments[s + Seg.Limit] = fineSpeed(speedLimitMs ?? freeSpeedMs(link), physics);
      segments[s + Seg.Slowdown] = slowdownOf(link, physics);
      segments[s + Seg.Flags] =
        lane | ((link.lanes.length - 1) << SegFlag.OutermostShift) | (allow << SegFlag.AllowShift);
      segments[s + Seg.Junction] = compiled.linkTo[index];
      segments[s + Seg.Owner] = index;
      segments[s + Seg.LeftStep] = -FINE;
      segments[s + Seg.FirstLoop] = -1;
    });
  });
}

/** A connector that is driven at the limit follows its links' free speed, where that was measured. */
function connectorSpeedMs(speedLimitMs: number, from: Link, to: Link): number {
  if (speedLimitMs < Math.min(from.speedLimitMs, to.speedLimitMs)) return speedLimitMs;
  const measured = from.freeSpeedMs !== undefined || to.freeSpeedMs !== undefined;
  return measured ? (freeSpeedMs(from) + freeSpeedMs(to)) / 2 : speedLimitMs;
}

function addConnectors(segments: Int32Array, compiled: CompiledNetwork, physics: Physics): void {
  const { links, firstLane, firstConnector, movementFrom, movementTo } = compiled;
  movementFrom.forEach((from, movement) => {
    const to = movementTo[movement];
    for (let c = firstConnector[movement]; c < firstConnector[movement + 1]; c++) {
      const { lengthM, speedLimitMs, fromLane, toLane, stop } = compiled.connectors[c];
      const s = (firstLane[links.length] + c) << Seg.Shift;
      segments[s + Seg.Cells] = wholeCells(lengthM, physics);
      segments[s + Seg.Limit] = fineSpeed(connectorSpeedMs(speedLimitMs, links[from], links[to]), physics);
      segments[s + Seg.Slowdown] = slowdownOf(links[from], physics);
      segments[s + Seg.Flags] = SegFlag.Connector | (stop ? SegFlag.StopSign | SegFlag.Contested : 0);
      if (compiled.junctions[compiled.linkTo[from]].control === 'all-way-stop')
        segments[s + Seg.Flags] |= SegFlag.AllWayStop;
      segments[s + Seg.Junction] = compiled.linkTo[from];
      segments[s + Seg.Owner] = movement;
      segments[s + Seg.From] = (firstLane[from] + fromLane) << Seg.Shift;
      segments[s + Seg.Onto] = (firstLane[to] + toLane) << Seg.Shift;
    }
  });
}

/** The segments of an empty network. `Seg.Junction` is still a junction's number, not its record. */
export function laySegments(compiled: CompiledNetwork, physics: Physics): Int32Array {
  const count = compiled.firstLane[compiled.links.length] + compiled.connectors.length;
  const segments = new Int32Array(count << Seg.Shift);
  addLanes(segments, compiled, physics);
  addConnectors(segments, compiled, physics);
  return segments;
}
