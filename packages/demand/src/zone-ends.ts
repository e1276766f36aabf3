import { InputError } from '@cellway/base';
import type { ClassMask, CompiledNetwork } from '@cellway/network';
import type { Journey } from './demand.ts';
import { frontageM, type Gravity } from './gravity.ts';
import { Lottery } from './lottery.ts';
import type { Zone } from './matrix.ts';

const MOST_DRAWS = 80;

interface Ends {
  links: number[];
  lottery: Lottery;
}

/** Where the likely links lead nowhere, the unlikely ones get an even chance. */
function drawEnd({ links, lottery }: Ends, share: number, byWeight: boolean): number {
  return links[byWeight ? lottery.draw(share) : Math.floor(share * links.length)];
}

/** Chooses the links that a trip between two zones begins and ends on. */
export class ZoneEnds {
  private readonly known = new Map<Zone, Record<'from' | 'to', Ends>>();
  private readonly compiled: CompiledNetwork;

  constructor(private readonly gravity: Gravity) {
    this.compiled = gravity.compiled;
  }

  /** Where no two of their links are joined, the trip is one that the run counts as unroutable. */
  draw(origin: Zone, destination: Zone, vehicleClass: ClassMask, random: () => number): Journey {
    const { links } = this.compiled;
    const [starts, ends] = [this.endsOf(origin).from, this.endsOf(destination).to];
    let [from, to] = [starts.links[0], ends.links[0]];
    for (let i = 0; i < MOST_DRAWS; i++) {
      [from, to] = [starts, ends].map((own) => drawEnd(own, random(), i < MOST_DRAWS / 2));
      if ((from !== to || i > MOST_DRAWS / 2) && this.gravity.joins(from, to, vehicleClass)) break;
    }
    const startsAtRest = origin.isArea && from !== to;
    return {
      from: links[from].id,
      to: links[to].id,
      departPositionM: startsAtRest ? 'random' : undefined,
      departSpeedMs: startsAtRest ? 0 : undefined,
      arrivalPositionM: destination.isArea ? 'random' : undefined,
    };
  }

  private endsOf(zone: Zone): Record<'from' | 'to', Ends> {
    let ends = this.known.get(zone);
    if (!ends) {
      const { isEntry, isExit } = this.gravity;
      ends = { from: this.weigh(zone, isExit), to: this.weigh(zone, isEntry) };
      this.known.set(zone, ends);
    }
    return ends;
  }

  /** At the map's edge, trips leave on the link that leads out, and not on the one beside it. */
  private weigh(zone: Zone, facesAway: Uint8Array): Ends {
    const { compiled } = this;
    const all = zone.links.map((id) => {
      const link = compiled.linkIndex.get(id);
      if (link !== undefined) return link;
      throw new InputError(
        `the zone "${zone.id}" names the link "${id}", which the network lacks; check its id`,
      );
    });
    const facing = all.filter((link) => !facesAway[link]);
    const links = facing.length > 0 && !zone.isArea ? facing : all;
    const weightOf = (link: number): number => (zone.isArea ? frontageM(compiled.links[link]) + 1e-6 : 1);
    return { links, lottery: new Lottery(links.map(weightOf)) };
  }
}
