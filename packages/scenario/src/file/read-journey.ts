import type { Journey, Halt } from '@cellway/demand';
import { KMH_PER_MS } from '@cellway/base';
import { createProjector, nearestOnShape } from '@cellway/network';
import { findLinks } from '../places.ts';
import { positionOn } from '../planning/link-finder.ts';
import { at, type Context, linkId } from './context.ts';
import type { JourneyValues } from './demand-schema.ts';
import type { KeyPath } from './source.ts';

/** The named routes of the file being read. */
export type WithRoutes = Context & { routes: Map<string, string[]> };

type StopValues = NonNullable<JourneyValues['stops']>[number];

/** A coordinate means the link on its side of the road, and the nearest place along it. */
function placeOfStop(
  { link: name, positionM }: StopValues,
  context: Context,
  path: KeyPath,
): Pick<Halt, 'link' | 'positionM'> {
  const { network } = context;
  if (typeof name === 'string') {
    const link = linkId(context, name, path);
    return { link, positionM: positionM ?? network.graph.getEdgeAttribute(link, 'lengthM') / 2 };
  }
  const [link] = at(context, path, () => findLinks(network, name));
  const { alongM } = nearestOnShape(
    link.shape,
    createProjector(network.projection).toMetres([name.lon, name.lat]),
  );
  return { link: link.id, positionM: positionM ?? positionOn(link, alongM) };
}

function routeOf({ route }: JourneyValues, context: WithRoutes, path: KeyPath): string[] | undefined {
  if (route === undefined) return undefined;
  if (typeof route !== 'string') {
    if (context.areTripRoutesChecked && path[0] === 'trips') return route;
    const { graph } = context.network;
    return route.map((id, i) => (graph.hasEdge(id) ? id : linkId(context, id, [...path, i])));
  }
  if (context.routes.has(route)) return context.routes.get(route);
  throw context.errorAt(path, `this file's routes have no "${route}"; add it there, or list the links here`);
}

function stopsOf(values: JourneyValues, dwellS: number, context: Context, path: KeyPath): Halt[] | undefined {
  return values.stops?.map((stop, i) => ({
    ...placeOfStop(stop, context, [...path, 'stops', i]),
    lane: stop.lane,
    durationS: stop.duration ?? dwellS,
    untilS: stop.until,
    ...(stop.speedKmh !== undefined && {
      durationS: 0,
      speedMs: stop.speedKmh / KMH_PER_MS,
      fromM: stop.fromM,
    }),
  }));
}

/** With no ends given, it runs from its first stop to its last. `dwellS` is for stops that name no duration. */
export function journeyOf(values: JourneyValues, context: WithRoutes, path: KeyPath, dwellS = 0): Journey {
  const { via, departLane, departPositionM, departSpeedKmh, arrivalPositionM } = values;
  const [route, stops] = [
    routeOf(values, context, [...path, 'route']),
    stopsOf(values, dwellS, context, path),
  ];
  const [from, to] = route
    ? [route[0], route.at(-1)]
    : [values.from ?? stops?.[0]?.link, values.to ?? stops?.at(-1)?.link];
  if (from === undefined || to === undefined)
    throw context.errorAt(path, 'give "from" and "to", or a "route"');
  return {
    route,
    from: linkId(context, from, [...path, 'from']),
    to: linkId(context, to, [...path, 'to']),
    via: via?.map((id, i) => linkId(context, id, [...path, 'via', i])),
    departLane,
    departPositionM,
    departSpeedMs: typeof departSpeedKmh === 'number' ? departSpeedKmh / KMH_PER_MS : departSpeedKmh,
    arrivalPositionM,
    stops,
    ...(values.speedFactor !== undefined && { speedFactor: values.speedFactor }),
  };
}
