// Finds on an edited network what was named on the network before.
import type { Notices } from '@cellway/base';
import { turnsFrom } from '@cellway/demand';
import type { Restriction } from '@cellway/engine';
import type { MeasurePlan } from '@cellway/measures';
import { type Link, type Network, piecesOf } from '@cellway/network';

export class Refit {
  private readonly found = new Map<string, Link[]>();

  constructor(
    private readonly before: Network,
    readonly network: Network,
    readonly notices: Notices,
  ) {}

  pieces(id: string): Link[] {
    if (!this.found.has(id)) this.found.set(id, piecesOf(this.network, id));
    return this.found.get(id)!;
  }

  ids(ids: readonly string[]): string[] {
    return ids.flatMap((id) => this.pieces(id).map((link) => link.id));
  }

  /** Whether the link has gone, or the junction at its end has been laid again. */
  readonly isEdited = (id: string): boolean => {
    const [was, is] = [this.before.graph, this.network.graph];
    if (!is.hasEdge(id)) return true;
    return (
      !was.hasEdge(id) || was.getTargetAttribute(id, 'connectors') !== is.getTargetAttribute(id, 'connectors')
    );
  };

  /** A place along a link, from its start or, below zero, from its end. */
  place(id: string, positionM: number): { link: Link; positionM: number } | undefined {
    const pieces = this.pieces(id);
    if (pieces[0]?.id === id) return { link: pieces[0], positionM };
    const gapM = (i: number): number =>
      turnsFrom(this.network, pieces[i].id).find(({ toLink }) => toLink === pieces[i + 1]?.id)?.lengthM ?? 0;
    const spansM = pieces.map((link, i) => link.lengthM + gapM(i));
    let restM = positionM < 0 ? spansM.reduce((all, spanM) => all + spanM, positionM) : positionM;
    for (const [i, link] of pieces.entries()) {
      if (restM < spansM[i] || i === pieces.length - 1)
        return { link, positionM: Math.min(Math.max(restM, 0), link.lengthM) };
      restM -= spansM[i];
    }
    return undefined;
  }

  restriction(given: Restriction): Restriction[] {
    const pieces = this.pieces(given.link);
    if (given.kind === 'variable-limit') {
      const [watched] = this.pieces(given.watches);
      if (watched) return pieces.map(({ id }) => ({ ...given, link: id, watches: watched.id }));
      this.notices.add('variable limits left out, as the road that they watch is removed', given.link);
      return [];
    }
    if (given.kind !== 'turn-ban') {
      return pieces.flatMap(({ id, lanes: { length } }) => {
        const lanes = given.lanes?.filter((lane) => lane < length);
        return lanes?.length === 0 ? [] : { ...given, link: id, ...(lanes && { lanes }) };
      });
    }
    const [link, toLink] = [pieces.at(-1)?.id, this.pieces(given.toLink)[0]?.id];
    if (link && turnsFrom(this.network, link).some((turn) => turn.toLink === toLink))
      return [{ ...given, link, toLink }];
    this.notices.add('bans left out, as their turn is rebuilt or gone', `${given.link} to ${given.toLink}`);
    return [];
  }

  measures(plan: MeasurePlan): MeasurePlan {
    const routes = plan.routes?.flatMap((route) => {
      const [from, to] = [this.pieces(route.from)[0]?.id, this.pieces(route.to).at(-1)?.id];
      if (from && to) return { ...route, from, to, via: route.via && this.ids(route.via) };
      this.notices.add('timed routes left out, as their road is removed', route.name);
      return [];
    });
    return { ...plan, routes };
  }
}
