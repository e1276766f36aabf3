import type { Frame, Simulation } from '@cellway/engine';
import { distanceM, freeSpeedMs, type Point, shapeLengthM } from '@cellway/network';
import { Pose } from '../snapshot.ts';
import type { Sheet } from './sheet.ts';

/** Over a longer time a straight glide would leave the road. */
const LONGEST_GLIDE_S = 3;

/** A lane or a connector on the plane. */
interface Path {
  /** Per point: the metres driven up to it, x and y. */
  line: number[];
  lengthM: number;
  freeSpeedMs: number;
  /** A connector's lanes; -1 for a lane. */
  from: number;
  onto: number;
}

function measuredLine(points: Point[], lengthM: number): number[] {
  const drivenPerM = lengthM / (shapeLengthM(points) || 1);
  let drivenM = 0;
  return points.flatMap((point, i) => [
    (drivenM += drivenPerM * distanceM(points[i - 1] ?? point, point)),
    ...point,
  ]);
}

/** Beyond its ends, the line goes straight on. */
function pointOn({ line }: Path, drivenM: number): Point {
  let at = 0;
  while (at + 6 < line.length && line[at + 3] < drivenM) at += 3;
  const share = (drivenM - line[at]) / (line[at + 3] - line[at] || 1);
  return [
    line[at + 1] + share * (line[at + 4] - line[at + 1]),
    line[at + 2] + share * (line[at + 5] - line[at + 2]),
  ];
}

interface Seen {
  /** The start of its pose in the last frame's. */
  at: number;
  /** The last that it was on, or -1. */
  connector: number;
}

/** Puts the vehicles' bodies on the plane, and remembers where each was. */
export class Poses {
  private readonly paths: Path[];
  /** By trip, of those in the last frame. */
  private seen = new Map<number, Seen>();
  private earlier = new Float32Array(0);
  private seenS = -Infinity;

  constructor(
    private readonly simulation: Simulation,
    private readonly sheet: Sheet,
  ) {
    const { firstLane, connectors } = sheet.compiled;
    this.paths = new Array<Path>(firstLane.at(-1)! + connectors.length);
  }

  read(frame: Frame): Float32Array {
    const { timeS } = this.simulation;
    const [seen, glides] = [new Map<number, Seen>(), timeS - this.seenS <= LONGEST_GLIDE_S];
    const poses = new Float32Array(frame.count * Pose.Size);
    for (let entry = 0, at = 0; entry < frame.count; entry++, at += Pose.Size) {
      const before = this.seen.get(frame.trip[entry]);
      const path = this.pathOf(frame, frame.segment[entry]);
      const front = pointOn(path, frame.positionM[entry]);
      const connector = path.from >= 0 ? frame.segment[entry] : (before?.connector ?? -1);
      const rear = this.rearOf(frame, entry, path, connector);
      const heading = Math.atan2(front[1] - rear[1], front[0] - rear[0]);
      poses[at + Pose.X] = front[0] - (Math.cos(heading) * frame.lengthM[entry]) / 2;
      poses[at + Pose.Y] = front[1] - (Math.sin(heading) * frame.lengthM[entry]) / 2;
      poses[at + Pose.Heading] = heading;
      poses[at + Pose.LengthM] = frame.lengthM[entry];
      poses[at + Pose.SpeedShare] = frame.speedMs[entry] / path.freeSpeedMs;
      for (let i = 0; i < 3; i++)
        poses[at + Pose.EarlierX + i] = glides && before ? this.earlier[before.at + i] : poses[at + i];
      seen.set(frame.trip[entry], { at, connector });
    }
    // The poses themselves are handed to the page.
    [this.seen, this.earlier, this.seenS] = [seen, poses.slice(), timeS];
    return poses;
  }

  /** A tail that is not yet on the front's path lies on the one before. */
  private rearOf(frame: Frame, entry: number, path: Path, crossed: number): Point {
    const segment = frame.segment[entry];
    const rearM = frame.positionM[entry] - frame.lengthM[entry];
    if (rearM >= 0) return pointOn(path, rearM);
    const before = path.from >= 0 ? path.from : this.paths[crossed]?.onto === segment ? crossed : -1;
    if (before < 0) return pointOn(path, rearM);
    const tail = this.pathOf(frame, before);
    return pointOn(tail, tail.lengthM + rearM);
  }

  private pathOf(frame: Frame, segment: number): Path {
    return (this.paths[segment] ??= this.layPath(frame, segment));
  }

  private layPath(frame: Frame, segment: number): Path {
    const { compiled, place } = this.sheet;
    const { links, linkIndex, firstLane, connectors } = compiled;
    const { link, shape, scale } = frame.placeOf(segment);
    // The lattice's length, a whole number of cells.
    const lengthM = shapeLengthM(shape) / scale || 0;
    const connector = connectors[segment - firstLane[links.length]];
    const road = linkIndex.get(connector ? connector.fromLink : link)!;
    return {
      line: measuredLine(shape.map(place), lengthM),
      lengthM,
      freeSpeedMs: freeSpeedMs(links[road]),
      from: connector ? firstLane[road] + connector.fromLane : -1,
      onto: connector ? firstLane[linkIndex.get(connector.toLink)!] + connector.toLane : -1,
    };
  }
}
