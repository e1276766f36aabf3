// Signs that send some of the drivers who pass them another way.
import { drawKey, hash32, Purpose, uniform } from '@cellway/base';
import { type Diversion, pickWeighted, type VehicleType } from '@cellway/demand';
import type { Roads } from '../roads/roads.ts';
import { linkNumber } from '../routes/journeys.ts';
import type { Navigator } from '../routes/navigator.ts';
import { FINE, Kind, Veh } from '../state/records.ts';
import { timeHere, timeNowS } from '../state/world-state.ts';
import type { World } from '../state/world.ts';
import { vehiclesOnLink } from './fleet.ts';

const USER = 'a diversion';

interface Sign {
  diversion: Diversion;
  link: number;
  avoided?: Set<number>;
  /** Keys each driver's draws at it. */
  key: number;
}

export class Diversions {
  private readonly signs: Sign[];

  constructor(
    { compiled }: Roads,
    private readonly world: World,
    private readonly navigator: Navigator,
    private readonly types: readonly VehicleType[],
    diversions: readonly Diversion[],
  ) {
    const numbered = (id: string): number => linkNumber(compiled, id, USER);
    this.signs = diversions.flatMap((diversion, index) => {
      for (const { to, route = [] } of diversion.targets ?? [])
        [...route, ...(to === undefined ? [] : [to])].forEach(numbered);
      const avoided = diversion.avoid && new Set(diversion.avoid.map(numbered));
      const key = drawKey(world.seed, ~index, Purpose.Route);
      return diversion.links
        .map(numbered)
        .map((link) => ({ diversion, link, avoided, key: hash32(key + link) }));
    });
  }

  /** Diverts those who came onto a sign's link in the last step. */
  apply(): void {
    const { world } = this;
    const nowS = timeNowS(world);
    for (const sign of this.signs) {
      if (nowS < sign.diversion.beginS || nowS >= sign.diversion.endS) continue;
      const come = [...vehiclesOnLink(world, sign.link)].filter(
        (v) => timeHere(world, v) <= FINE && this.heeds(v, sign),
      );
      for (const v of come) this.divert(v, sign);
    }
  }

  private heeds(v: number, { diversion, key }: Sign): boolean {
    const { vehicles } = this.world;
    const isMeant = diversion.types?.includes(this.types[vehicles[v + Veh.Type] / Kind.Size].id) ?? true;
    return isMeant && uniform(key, vehicles[v + Veh.Id]) < diversion.share;
  }

  private divert(v: number, { diversion: { targets }, avoided, key }: Sign): void {
    const { navigator } = this;
    if (avoided) {
      const ahead = navigator.linksAhead(v);
      if (!ahead.some((link) => avoided.has(link)) || navigator.avoid(v, avoided)) return;
      if (!targets?.length && avoided.has(ahead.at(-1)!)) return navigator.endSoon(v);
    }
    if (!targets?.length) return;
    const { to, route, ends } = pickWeighted(targets, uniform(hash32(key), this.world.vehicles[v + Veh.Id]));
    if (ends) navigator.endSoon(v);
    else if (to !== undefined || route) navigator.redirect(v, { to, route }, USER);
  }
}
