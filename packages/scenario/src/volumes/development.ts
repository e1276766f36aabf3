// A site's trips, in and out, on the quickest routes of empty streets, as an impact study assigns them.
import { InputError, sum } from '@cellway/base';
import { type Flow, quickestLinks } from '@cellway/demand';
import { quoted } from '@cellway/formats';
import { distanceM, type Link, type Network, type Point } from '@cellway/network';
import type { ChangeOf, Period } from '../changes/change.ts';
import { findLinks } from '../places.ts';

type Development = ChangeOf<'development'>;
type Way = 'in' | 'out';

const COMPASS = { north: [0, 1], east: [1, 0], south: [0, -1], west: [-1, 0] };

export function isFlowOf({ name }: Development, { id }: Flow): boolean {
  return id.startsWith(`development/${name}/`);
}

/** Where its road ends at the site; all its links if it has no such end. */
function gates({ graph }: Network, access: readonly Link[], way: Way): Link[] {
  const ends = access.filter((link) => graph.neighbors(way === 'out' ? link.from : link.to).length === 1);
  return ends.length > 0 ? ends : [...access];
}

/** The link by which traffic comes from, or leaves for, the far end of a road. */
function farLink(network: Network, place: Development['distribution'][number], site: Point, way: Way): Link {
  const farness = ({ shape }: Link): number => {
    const [outer, inner] = way === 'in' ? [shape[0], shape.at(-1)!] : [shape.at(-1)!, shape[0]];
    const [east, north] = COMPASS[place.toward ?? 'north'];
    const out = (point: Point): number =>
      place.toward ? point[0] * east + point[1] * north : distanceM(site, point);
    return out(outer) + (out(outer) > out(inner) ? 1e6 : 0);
  };
  return findLinks(network, place.road).reduce((best, link) => (farness(link) > farness(best) ? link : best));
}

export function developmentFlows(
  network: Network,
  development: Development,
  period: Required<Period>,
): Flow[] {
  const { name, distribution, type = 'car' } = development;
  const access = findLinks(network, development.road);
  const total = sum(distribution.map(({ share }) => share));
  return (['in', 'out'] as const).flatMap((way) =>
    distribution.flatMap((place, i): Flow | [] => {
      const perHour = ((way === 'in' ? development.inPerHour : development.outPerHour) * place.share) / total;
      if (perHour === 0) return [];
      const [far, near] = [[farLink(network, place, access[0].shape[0], way)], gates(network, access, way)];
      const [starts, goals] = way === 'in' ? [far, near] : [near, far];
      const route = quickestLinks(network, starts, (link) => goals.includes(link))?.map(({ id }) => id);
      if (!route)
        throw new InputError(
          `no route leads ${way === 'in' ? 'from' : 'to'} the link ${far[0].id} for ${quoted(name)}; check its road, and the turns that are open`,
        );
      const journeys = [{ weight: 1, journey: { from: route[0], to: route.at(-1)!, route } }];
      return {
        id: `development/${name}/${way}/${i + 1}`,
        type,
        ...period,
        perHour,
        arrivals: 'poisson',
        journeys,
      };
    }),
  );
}
