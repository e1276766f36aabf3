import { round } from '@cellway/base';
import type { DetectorSite } from '@cellway/formats';
import { groupBy, type Link, type Network } from '@cellway/network';
import { sumOf } from '../counts/series.ts';
import { LinkFinder, type Place } from './nearest-link.ts';

/** A count across a link: one detector, or the loops of its lanes taken together. */
export interface PlacedDetector extends Place {
  id: string;
  /** The detectors whose counts add up to this one's; mostly itself alone. */
  members: string[];
  /** For a turning count: the link that the counted vehicles take next. */
  toLink?: string;
  /** Its loops are known to miss some of the link's lanes, so its count is too low for the link. */
  isPartial: boolean;
}

export interface Placement {
  placed: PlacedDetector[];
  /** Each reason starts with `unmatched:` or `ambiguous:`. */
  unplaced: { id: string; reason: string }[];
}

interface Loop {
  site: DetectorSite;
  place: Place;
}

/** Loops side by side are often staggered, or surveyed a few metres apart. */
const SAME_SITE_M = 15;

function placeOnNamedLink(site: DetectorSite, link: Link, finder: LinkFinder): Place {
  const givenM = site.positionM ?? finder.positionOnM(link, site) ?? link.lengthM / 2;
  const wantedM = givenM < 0 ? link.lengthM + givenM : givenM;
  const positionM = Math.min(Math.max(wantedM, 0), link.lengthM);
  const isOff = Math.abs(positionM - wantedM) > 1;
  const doubts = isOff ? [`its position, ${givenM} m, is off the link of ${Math.round(link.lengthM)} m`] : [];
  return { link: link.id, positionM, doubts };
}

function placeSite(site: DetectorSite, { graph }: Network, finder: LinkFinder): Place | string {
  if (site.link === undefined) return finder.find(site);
  if (!graph.hasEdge(site.link)) {
    const absent = `the network has no link ${site.link}`;
    const place = site.lon === undefined || site.toLink ? `unmatched: ${absent}` : finder.find(site);
    return typeof place === 'string' ? place : { ...place, doubts: [absent, ...place.doubts] };
  }
  const link = graph.getEdgeAttributes(site.link);
  const { connectors } = graph.getNodeAttributes(link.to);
  if (
    site.toLink &&
    !connectors.some(({ fromLink, toLink }) => fromLink === link.id && toLink === site.toLink)
  ) {
    return `unmatched: the network has no turn from ${link.id} to ${site.toLink}`;
  }
  return placeOnNamedLink(site, link, finder);
}

/** Splits one link's loops into those that lie side by side. */
function sideBySide(loops: readonly Loop[]): Loop[][] {
  const groups: Loop[][] = [];
  for (const loop of loops.toSorted((a, b) => a.place.positionM - b.place.positionM)) {
    const group = groups.at(-1);
    if (group && loop.place.positionM - group[0].place.positionM <= SAME_SITE_M) group.push(loop);
    else groups.push([loop]);
  }
  return groups;
}

const lanesOf = ({ site }: Loop): number | undefined => site.lanes ?? (site.lane ? 1 : undefined);

/** Loops are different lanes if their labels say so or, without labels, if the link has room for them all. */
function areLanes(loops: readonly Loop[], link: Link): boolean {
  const labels = loops.flatMap(({ site }) => site.lane ?? []);
  if (new Set(labels).size < labels.length) return false;
  return labels.length === loops.length || sumOf(loops, (loop) => lanesOf(loop) ?? 1) <= link.lanes.length;
}

function joined(loops: readonly Loop[], link: Link, further: string[] = []): PlacedDetector {
  const members = loops.map(({ site }) => site.id).sort();
  const [{ site, place }] = loops;
  const covered = sumOf(loops, (loop) => lanesOf(loop) ?? NaN);
  const isPartial = covered < link.lanes.length && !site.toLink;
  const doubts = [...new Set(loops.flatMap((loop) => loop.place.doubts)), ...further];
  if (isPartial) doubts.push(`it covers ${covered} of the link's ${link.lanes.length} lanes`);
  if (covered > link.lanes.length)
    doubts.push(`it covers ${covered} lanes and the link has ${link.lanes.length}`);
  if (loops.length > 1 && Number.isNaN(covered))
    doubts.push(`${loops.length} loops at one spot were taken for its lanes and added up`);
  const meanM = round(sumOf(loops, (loop) => loop.place.positionM) / loops.length, 1);
  const positionM = Math.min(meanM, link.lengthM);
  return { id: members.join('+'), members, ...place, positionM, toLink: site.toLink, isPartial, doubts };
}

function detectorsAt(loops: Loop[], link: Link): PlacedDetector[] {
  if (loops.length === 1 || areLanes(loops, link)) return [joined(loops, link)];
  return loops.map((loop) => {
    const others = loops.filter((other) => other !== loop).map(({ site }) => site.id);
    return joined([loop], link, [`it shares its place with ${others.join(', ')}`]);
  });
}

/**
 * Puts each detector on a directed link: the one that it names, or else the best by position, bearing and street.
 * Pass only sites that have counts, since a loop without any would leave its neighbours' sum unknown.
 */
export function placeDetectors(network: Network, sites: readonly DetectorSite[]): Placement {
  const finder = new LinkFinder(network);
  const loops: Loop[] = [];
  const unplaced: Placement['unplaced'] = [];
  for (const site of sites) {
    const place = placeSite(site, network, finder);
    if (typeof place === 'string') unplaced.push({ id: site.id, reason: place });
    else loops.push({ site, place });
  }
  const byLink = groupBy(loops, ({ site, place }) => [`${place.link}\n${site.toLink ?? ''}`]);
  const placed = [...byLink.values()].flatMap((own) => {
    const link = network.graph.getEdgeAttributes(own[0].place.link);
    return sideBySide(own).flatMap((group) => detectorsAt(group, link));
  });
  return { placed: placed.sort((a, b) => (a.id < b.id ? -1 : 1)), unplaced };
}
