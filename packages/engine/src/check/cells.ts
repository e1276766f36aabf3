// Paints every vehicle onto cells of its own, from a log of where each has been, and so shares none of the engine's
// reasoning about gaps.
import { Conflict, ConflictFlag, Kind, Overlap, Seg, SegFlag, Tally, Turn, Veh } from '../state/records.ts';
import { turnOf, type WorldState } from '../state/world-state.ts';
import type { Fail, Trail } from './trail.ts';

export class Canvas {
  private readonly firstCell: Int32Array;
  /** Per cell: the step at which it was last painted, and by whom. A body is painted as +v, its gap as -v. */
  private readonly paintedAt: Int32Array;
  private readonly painter: Int32Array;
  private inJunctions: [vehicle: number, connector: number][] = [];

  constructor(
    private readonly world: WorldState,
    private readonly fail: Fail,
  ) {
    const { segments } = world;
    this.firstCell = new Int32Array((segments.length >> Seg.Shift) + 1);
    for (let i = 1; i < this.firstCell.length; i++)
      this.firstCell[i] = this.firstCell[i - 1] + segments[((i - 1) << Seg.Shift) + Seg.Cells];
    this.paintedAt = new Int32Array(this.firstCell.at(-1)!);
    this.painter = new Int32Array(this.paintedAt.length);
  }

  /** Once all are painted. */
  verifyConflicts(): void {
    const { turns } = this.world;
    for (const [v, connector] of this.inJunctions) {
      const turn = turnOf(this.world, connector);
      for (let k = turns[turn + Turn.FirstConflict]; k < turns[turn + Turn.EndConflict]; k += Conflict.Size)
        this.verifyConflict(v, connector, k);
    }
    this.inJunctions = [];
  }

  paint(v: number, { behind }: Trail): void {
    const { vehicles, segments, kinds, tally } = this.world;
    const body = kinds[vehicles[v + Veh.Type] + Kind.Body];
    let [s, cell, earlier] = [vehicles[v + Veh.Segment], vehicles[v + Veh.Position], behind.length];
    for (let painted = 0; painted < vehicles[v + Veh.Length]; painted++, cell--) {
      if (cell === 0 && earlier === 0) break;
      const isNew = painted === 0 || cell === 0;
      if (cell === 0) cell = segments[(s = behind[--earlier]) + Seg.Cells];
      if (isNew && painted < body && segments[s + Seg.Flags] & SegFlag.Contested)
        this.inJunctions.push([v, s]);
      const at = this.firstCell[s >> Seg.Shift] + cell - 1;
      if (this.paintedAt[at] === tally[Tally.Step])
        this.fail('share a cell', s, v, Math.abs(this.painter[at]));
      this.paintedAt[at] = tally[Tally.Step];
      this.painter[at] = painted < body ? v : -v;
    }
    if (earlier > 0) behind.splice(0, earlier);
  }

  private bodyOn(s: number, cell: number): number {
    const at = this.firstCell[s >> Seg.Shift] + cell - 1;
    return this.paintedAt[at] === this.world.tally[Tally.Step] ? Math.max(this.painter[at], 0) : 0;
  }

  /** Paths that cross share their whole overlaps; paths that merge, the cells equally far from the end. */
  private verifyConflict(v: number, connector: number, k: number): void {
    const { conflicts, overlaps } = this.world;
    if (conflicts[k + Conflict.Flags] & ConflictFlag.Apart) return;
    const foe = conflicts[k + Conflict.Foe];
    const [from, to, foeFrom, foeTo] = [Overlap.From, Overlap.To, Overlap.FoeFrom, Overlap.FoeTo].map(
      (field) => overlaps[2 * k + field],
    );
    for (let cell = from + 1; cell <= to; cell++) {
      if (this.bodyOn(connector, cell) !== v) continue;
      for (let other = foeFrom + 1; other <= foeTo; other++) {
        const w = this.bodyOn(foe, other);
        const meet = !(conflicts[k + Conflict.Flags] & ConflictFlag.Merge) || foeTo - other === to - cell;
        if (w !== 0 && w !== v && meet) this.fail('share a conflict', connector, v, w);
      }
    }
  }
}
