// Likely flows on roads that have no detector, from the counted roads that are like them.
import { portableLog } from '@cellway/base';
import { type CompiledNetwork, type Link, ROAD_CLASSES } from '@cellway/network';
import { flowOn, type Target } from './balance.ts';
import { krige, type Likeness } from './kriging.ts';
import type { Routes } from './routes.ts';

export interface CountedLink {
  link: number;
  flowPerH: number;
}

/** Fewer counts tell nothing of other roads, and more than the most would take minutes. */
const COUNTS = { least: 12, ofAClass: 3, most: 500 };
const FEWEST_ROUTES = 4;
const REACH_M = { junction: 500, district: 1500, tide: 8000 };
/** A guess that is typically this far off, as a GEH, weighs as much as the prior on such a length of road. */
const EVEN_GEH = 12;
const EVEN_LENGTH_M = 200;
const MOST_STIFFNESS = 5;

interface Traits {
  link: Link;
  x: number;
  y: number;
  /** Its heading, as a unit vector. */
  east: number;
  north: number;
  priorPerH: number;
  busyness: number;
  width: number;
  rank: number;
}

function traitsOf(
  { links, junctions, linkFrom, linkTo }: CompiledNetwork,
  index: number,
  priorPerH: number,
  usualPerH: number,
): Traits {
  const [link, from, to] = [links[index], junctions[linkFrom[index]], junctions[linkTo[index]]];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const lengthM = Math.sqrt(dx * dx + dy * dy) || 1;
  return {
    link,
    x: from.x + dx / 2,
    y: from.y + dy / 2,
    east: dx / lengthM,
    north: dy / lengthM,
    priorPerH,
    busyness: 2 * (Math.sqrt(priorPerH / usualPerH) - 1),
    width: 1.5 * portableLog(link.lanes.length / 2),
    rank: ROAD_CLASSES.indexOf(link.roadClass),
  };
}

function likenessOf(a: Traits, b: Traits, sharedPerH: number): Likeness {
  const apartM = Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
  const near = (reachM: number): number => 1 / ((1 + apartM / reachM / 2) * (1 + apartM / reachM / 2));
  const sameWay = a.east * b.east + a.north * b.north;
  const sameStreet = a.link.name !== undefined && a.link.name === b.link.name ? near(REACH_M.district) : 0;
  return [
    a.busyness * b.busyness,
    a.width * b.width,
    3 / (1 + Math.abs(a.rank - b.rank) / 3),
    Math.min(sharedPerH / Math.sqrt(a.priorPerH * b.priorPerH + 1e-9), 1),
    sameWay * near(REACH_M.tide),
    near(REACH_M.district),
    sameWay * sameWay * near(REACH_M.junction),
    sameStreet,
    sameStreet * sameWay,
  ];
}

/** Per link, the flow of those of these routes that drive onto it. */
function spread({ compiled, candidates }: Routes, routes: Int32Array, flows: Float64Array): Float32Array {
  const perLink = new Float32Array(compiled.links.length);
  for (const route of routes)
    for (const m of candidates[route].movements) perLink[compiled.movementTo[m]] += flows[route];
  return perLink;
}

/** Soft targets for the links of those classes and widths that are counted elsewhere. */
export function guessUncounted(
  routes: Routes,
  priorPerH: Float64Array,
  all: readonly CountedLink[],
): Target[] {
  const { compiled } = routes;
  const counted = all.filter((_, i) => i % Math.ceil(all.length / COUNTS.most) === 0);
  if (counted.length < COUNTS.least) return [];
  const usualPerH = counted.reduce((sum, { flowPerH }) => sum + flowPerH, 1) / counted.length;
  const traits = (link: number, own: Int32Array): Traits =>
    traitsOf(compiled, link, flowOn(own, priorPerH), usualPerH);
  const known = counted.map(({ link }) => {
    const own = routes.into(link);
    return { traits: traits(link, own), shared: spread(routes, own, priorPerH) };
  });
  const kriging = krige(
    known.map((a) => known.map((b, i) => likenessOf(a.traits, b.traits, a.shared[counted[i].link]))),
    // Errors in the root of a flow are half its GEH.
    counted.map(({ flowPerH }) => Math.sqrt(flowPerH)),
  );
  if (!kriging) return [];
  const precision = (EVEN_GEH * EVEN_GEH) / (4 * kriging.error * kriging.error + 1e-6);
  const isCounted = new Set(all.map(({ link }) => link));
  return compiled.links.flatMap(({ roadClass, lanes, lengthM, ramp, roundabout }, link) => {
    const peers = known.filter(({ traits: peer }) => peer.link.roadClass === roadClass);
    if (peers.length < COUNTS.ofAClass || ramp || roundabout || isCounted.has(link)) return [];
    const own = routes.into(link);
    if (
      own.length < FEWEST_ROUTES ||
      peers.every(({ traits: peer }) => peer.link.lanes.length > lanes.length)
    )
      return [];
    const place = traits(link, own);
    const root = Math.max(
      kriging.predict((i) => likenessOf(known[i].traits, place, known[i].shared[link])),
      1,
    );
    const stiffness =
      Math.min(precision * precision, MOST_STIFFNESS) * Math.min(0.1 + lengthM / EVEN_LENGTH_M, 1);
    return [{ routes: own, flowPerH: root * root, stiffness }];
  });
}
