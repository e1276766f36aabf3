// The junctions' tables: each connector's conflicts, waiting place and gap times.
import { BRAKING_GAP_TIMES, GAP_TIMES, type Manoeuvre, STANDING_START_S } from '@cellway/lanes';
import {
  areOpposing,
  type CompiledNetwork,
  type Connector,
  type Link,
  outwardTurn,
  runningTotals,
} from '@cellway/network';
import type { Physics } from '../model.ts';
import { Conflict, ConflictFlag, FINE, Overlap, Seg, SegFlag, Turn } from '../state/records.ts';
import { conflictsOf, type PathConflict } from './conflicts.ts';

export interface TurnTables {
  turns: Int32Array;
  conflicts: Int32Array;
  overlaps: Int32Array;
}

/** Spelt out, as a name joined from parts is slow to look up. */
const AT_STOP = { across: 'stop-across', kerbward: 'stop-kerbward', outward: 'stop-outward' } as const;
const GIVING_WAY = {
  across: 'give-way-across',
  kerbward: 'give-way-kerbward',
  outward: 'give-way-outward',
} as const;

class TurnsDraft implements TurnTables {
  readonly turns: Int32Array;
  readonly conflicts: Int32Array;
  readonly overlaps: Int32Array;
  private readonly laneCount: number;
  /** Per link. */
  private readonly isRing: Uint8Array;

  constructor(
    private readonly compiled: CompiledNetwork,
    private readonly segments: Int32Array,
    private readonly physics: Physics,
  ) {
    const { junctions, connectors, junctionConnectors, firstJunctionConnector } = compiled;
    this.laneCount = compiled.firstLane[compiled.links.length];
    this.isRing = new Uint8Array(compiled.links.map((link) => Number(link.roundabout === true)));
    const byJunction = junctions.map((junction) => conflictsOf(compiled.network, junction));
    const counts = new Int32Array(connectors.length);
    const eachConflict = (visit: (first: number, second: number, conflict: PathConflict) => void): void =>
      byJunction.forEach((list, junction) => {
        const base = firstJunctionConnector[junction];
        for (const conflict of list)
          visit(
            junctionConnectors[base + conflict.first],
            junctionConnectors[base + conflict.second],
            conflict,
          );
      });
    eachConflict((first, second) => {
      counts[first] += Conflict.Size;
      counts[second] += Conflict.Size;
    });
    const first = runningTotals(counts);
    this.turns = new Int32Array(connectors.length * Turn.Size);
    this.conflicts = new Int32Array(first[connectors.length]);
    this.overlaps = new Int32Array((this.conflicts.length / Conflict.Size) * Overlap.Size);
    for (let t = 0, c = 0; c < connectors.length; c++, t += Turn.Size)
      this.turns[t + Turn.FirstConflict] = this.turns[t + Turn.EndConflict] = first[c];
    eachConflict((first, second, conflict) => {
      this.addConflict(first, second, conflict, true);
      this.addConflict(second, first, conflict, false);
    });
    // Junction by junction, as the network's objects lie in memory.
    for (let i = 0; i < connectors.length; i++) this.describe(junctionConnectors[i]);
    for (let c = 0; c < connectors.length; c++) this.markDeferred(c);
  }

  private segmentOf(connector: number): number {
    return (this.laneCount + connector) << Seg.Shift;
  }

  private linkOf(lane: number): Link {
    return this.compiled.links[this.segments[lane + Seg.Owner]];
  }

  private isOnRing(lane: number): boolean {
    return this.isRing[this.segments[lane + Seg.Owner]] === 1;
  }

  /** Writes an overlap of at least one cell, within the connector. */
  private putOverlap(at: number, connector: number, overlapM: [number, number], merge: boolean): void {
    const cells = this.segments[this.segmentOf(connector) + Seg.Cells];
    const perM = cells / Math.max(this.compiled.connectors[connector].lengthM, 0.01);
    const from = Math.min(Math.max(Math.floor(overlapM[0] * perM + 0.3), 0), cells - 1);
    this.overlaps[at] = from;
    this.overlaps[at + 1] = merge
      ? cells
      : Math.min(Math.max(Math.ceil(overlapM[1] * perM - 0.3), from + 1), cells);
  }

  private addConflict(own: number, foe: number, conflict: PathConflict, isFirst: boolean): void {
    const { turns, conflicts, segments } = this;
    const k = turns[own * Turn.Size + Turn.EndConflict];
    turns[own * Turn.Size + Turn.EndConflict] += Conflict.Size;
    const merge = segments[this.segmentOf(own) + Seg.Onto] === segments[this.segmentOf(foe) + Seg.Onto];
    const yields = conflict.yields === (isFirst ? 'first' : 'second');
    conflicts[k + Conflict.Foe] = this.segmentOf(foe);
    this.putOverlap(2 * k + Overlap.From, own, isFirst ? conflict.firstM : conflict.secondM, merge);
    this.putOverlap(2 * k + Overlap.FoeFrom, foe, isFirst ? conflict.secondM : conflict.firstM, merge);
    conflicts[k + Conflict.Flags] = (merge ? ConflictFlag.Merge : 0) | (yields ? ConflictFlag.Yields : 0);
    if (conflict.isApart) conflicts[k + Conflict.Flags] |= ConflictFlag.Apart;
    if (conflict.isApart && !yields) return;
    segments[this.segmentOf(own) + Seg.Flags] |= SegFlag.Contested;
    if (yields) turns[own * Turn.Size + Turn.Yields]++;
    if (!merge && !conflict.isApart) turns[own * Turn.Size + Turn.Crosses] = 1;
  }

  private describe(c: number): void {
    const { turns, conflicts, segments } = this;
    const t = c * Turn.Size;
    const s = this.segmentOf(c);
    const connector = this.compiled.connectors[c];
    const from = segments[s + Seg.From];
    let waitAt = Math.floor(
      ((connector.waitAtM ?? 0) / Math.max(connector.lengthM, 0.01)) * segments[s + Seg.Cells],
    );
    let onlyOncoming = true;
    for (let k = turns[t + Turn.FirstConflict]; k < turns[t + Turn.EndConflict]; k += Conflict.Size) {
      if (!(conflicts[k + Conflict.Flags] & ConflictFlag.Yields)) continue;
      // A turn never waits in the path of the oncoming traffic that it waits for.
      if (areOpposing(this.linkOf(from), this.linkOf(segments[conflicts[k + Conflict.Foe] + Seg.From])))
        waitAt = Math.min(waitAt, this.overlaps[2 * k + Overlap.From]);
      else onlyOncoming = false;
    }
    const entersRing = this.isOnRing(segments[s + Seg.Onto]) && !this.isOnRing(from);
    const junction = this.compiled.junctions[segments[s + Seg.Junction]];
    const isWide = entersRing && this.linkOf(segments[s + Seg.Onto]).lanes.length > 1;
    const ringEntry = isWide ? 'wide-roundabout' : 'roundabout';
    const manoeuvre =
      entersRing || junction.control === 'roundabout'
        ? ringEntry
        : this.manoeuvreOf(connector, t, onlyOncoming);
    turns[t + Turn.WaitAt] = Math.min(waitAt, segments[s + Seg.Cells] - 1);
    const { criticalS, followUpS } = (this.physics.rule.safeDistance ? BRAKING_GAP_TIMES : GAP_TIMES)[
      manoeuvre
    ];
    turns[t + Turn.CriticalGap] = Math.round(FINE * (criticalS + (connector.stop ? STANDING_START_S : 0)));
    turns[t + Turn.FollowUp] = Math.round((FINE * followUpS) / this.physics.stepS);
    turns[t + Turn.Ring] = -1;
    if (turns[t + Turn.Yields] > 0 && manoeuvre.startsWith('give-way'))
      segments[s + Seg.Flags] |= SegFlag.GivesWay;
  }

  private manoeuvreOf({ turn, stop, signal }: Connector, t: number, onlyOncoming: boolean): Manoeuvre {
    const side = this.compiled.network.drivingSide;
    const way = turn === 'straight' ? 'across' : turn === side ? 'kerbward' : 'outward';
    if (stop) return AT_STOP[way];
    if (way === 'across' && !this.turns[t + Turn.Crosses]) return 'merge';
    if (signal !== undefined) return 'opposed-turn';
    return onlyOncoming && (turn === outwardTurn(side) || turn === 'u-turn')
      ? 'turn-off-major'
      : GIVING_WAY[way];
  }

  private markDeferred(c: number): void {
    const { turns, conflicts } = this;
    const beyond = (connector: number, from: number): boolean => {
      const waitAt = turns[connector * Turn.Size + Turn.WaitAt];
      return waitAt > 0 && from >= waitAt;
    };
    const t = c * Turn.Size;
    for (let k = turns[t + Turn.FirstConflict]; k < turns[t + Turn.EndConflict]; k += Conflict.Size) {
      const foe = (conflicts[k + Conflict.Foe] >> Seg.Shift) - this.laneCount;
      if (beyond(c, this.overlaps[2 * k + Overlap.From]))
        conflicts[k + Conflict.Flags] |= ConflictFlag.Deferred;
      if (beyond(foe, this.overlaps[2 * k + Overlap.FoeFrom]))
        conflicts[k + Conflict.Flags] |= ConflictFlag.FoeDeferred;
    }
  }
}

/** Also flags the contested connectors among `segments`. */
export function layTurns(compiled: CompiledNetwork, segments: Int32Array, physics: Physics): TurnTables {
  const { turns, conflicts, overlaps } = new TurnsDraft(compiled, segments, physics);
  return { turns, conflicts, overlaps };
}
