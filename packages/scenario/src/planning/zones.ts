import { Reach, type Zone } from '@cellway/demand';
import { nameKey, quoted } from '@cellway/formats';
import { InputError, type Notices } from '@cellway/base';
import { buildTurnGraph, classMask, compileNetwork, type LonLat, type Network } from '@cellway/network';
import { didYouMean } from '../file/documents.ts';
import { LinkFinder, type NearLink } from './link-finder.ts';

/** A place farther from every road is in other units, or its longitude and latitude are swapped. */
const FARTHEST_M = 100_000;
const NEAR_M = 500;

/** Spreadsheets drop leading zeros and add decimals; people change the case. */
function looseId(id: string): string {
  const plain = id.trim().toLowerCase().normalize('NFKC');
  if (/^\d+([.,]0+)?$/.test(plain)) return String(parseInt(plain, 10));
  return /^\d(\.\d+)?e\+0\d$/.test(plain) ? String(Number(plain)) : plain;
}

interface Bulk {
  linkIndex: Map<string, number>;
  ways: ReturnType<Reach['waysToBulk']>;
}

function bulkOf(network: Network): Bulk {
  const compiled = compileNetwork(network);
  const reach = new Reach(compiled, buildTurnGraph(compiled), classMask('car'));
  return { linkIndex: compiled.linkIndex, ways: reach.waysToBulk() };
}

/** The zones that a demand's tables may name. A link's id is a zone of that one link. */
export class Zones {
  private readonly byId = new Map<string, Zone>();
  /** Null where two zones differ only in their spelling. */
  private readonly byLooseId = new Map<string, Zone | null>();
  private readonly byLink = new Map<string, Zone>();
  private finder?: LinkFinder;
  private bulk?: Bulk;

  constructor(
    readonly network: Network,
    readonly notices: Notices,
  ) {}

  add(zone: Zone): void {
    if (this.byId.has(zone.id))
      throw new InputError(`the zone ${quoted(zone.id)} is there twice; give each its own id`);
    this.byId.set(zone.id, zone);
    this.byLooseId.set(looseId(zone.id), this.byLooseId.has(looseId(zone.id)) ? null : zone);
  }

  find(id: string): Zone | undefined {
    const known = this.byId.get(id) ?? this.byLooseId.get(looseId(id));
    return known ?? (this.network.graph.hasEdge(id) ? this.ofLink(id) : undefined);
  }

  ofLink(id: string): Zone {
    if (!this.byLink.has(id)) this.byLink.set(id, { id, links: [id], isArea: false });
    return this.byLink.get(id)!;
  }

  get(id: string): Zone {
    const zone = this.find(id);
    // Links and zones are often both numbered, so a missing zone must not pass for a link unremarked.
    if (zone && this.byId.size > 0 && zone === this.byLink.get(id) && /^\d+$/.test(id))
      this.notices.add('numbers that name no zone, taken for the link of that id', id);
    if (zone) return zone;
    const remedy = didYouMean(id, [...this.byId.keys()], 'define it under "zones" or in the "zoneFile"');
    throw new InputError(`there is no zone or link ${quoted(id)}; ${remedy}`);
  }

  /** Whether a table's row or column holds sums, and no zone. */
  isTotal(id: string): boolean {
    return (
      /^(grand)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt|gesamtergebnis)$/.test(nameKey(id)) &&
      !this.find(id)
    );
  }

  /** The links round a place, the nearest first. */
  linksNear(place: LonLat, what: string): NearLink[] {
    const near = (this.finder ??= new LinkFinder(this.network)).near(place);
    if (!(near[0]?.offM < FARTHEST_M))
      throw new InputError(
        `${what} lies over ${FARTHEST_M / 1000} km from any road; give longitude and then latitude, in degrees`,
      );
    if (near[0].offM > NEAR_M)
      this.notices.add(`places over ${NEAR_M} m from a road, put on the nearest`, what);
    return near;
  }

  /** Both directions of the nearest road. */
  atPoint(id: string, place: LonLat): Zone {
    const [{ link }] = this.linksNear(place, `the zone ${quoted(id)}`);
    const links = link.reverse === undefined ? [link.id] : [link.id, link.reverse].sort();
    return this.joined({ id, links, isArea: false }, place);
  }

  /** A zone on a one-way stub or a cut-off street gets the nearest links by which its trips can leave and arrive. */
  joined(zone: Zone, place: LonLat): Zone {
    const { linkIndex, ways } = (this.bulk ??= bulkOf(this.network));
    const lacking = Object.values(ways ?? {}).filter(
      (way) => !zone.links.some((id) => way[linkIndex.get(id)!]),
    );
    if (lacking.length === 0) return zone;
    const finder = (this.finder ??= new LinkFinder(this.network));
    const added = lacking.map((way) => finder.near(place, (link) => way[link] === 1)[0].link.id);
    this.notices.add(
      'zones given a road beyond them, as their own lead nowhere or cannot be reached',
      zone.id,
    );
    return { ...zone, links: [...new Set([...zone.links, ...added])], ownLinks: zone.links };
  }
}
