import type { Notices } from '@cellway/base';
import type { Diversion } from '@cellway/demand';
import type { Ids } from './ids.ts';
import type { WrittenTypes } from './types.ts';
import { element } from './xml.ts';

/** A rerouter, after the routes that it hands out. */
function rerouterElements(
  diversion: Diversion,
  id: string,
  vTypes: string | undefined,
  links: Ids,
): string[] {
  const { beginS: begin, endS: end, avoid = [], targets = [] } = diversion;
  const routes = targets.flatMap(({ route }, i) =>
    route ? element('route', { id: `${id}.${i}`, edges: links.list(route) }) : [],
  );
  const choices = targets.map(({ weight: probability, to, route, ends }, i) => {
    if (route) return element('routeProbReroute', { id: `${id}.${i}`, probability });
    const special = ends ? 'terminateRoute' : 'keepDestination';
    return element('destProbReroute', { id: to === undefined ? special : links.of(to), probability });
  });
  const actions = [...avoid.map((link) => element('closingReroute', { id: links.of(link) })), ...choices];
  const values = { id, edges: links.list(diversion.links), probability: diversion.share, vTypes };
  return [...routes, element('rerouter', values, [element('interval', { begin, end }, actions)])];
}

export function diversionElements(
  diversions: readonly Diversion[],
  types: WrittenTypes,
  links: Ids,
  notices: Notices,
): string[] {
  return diversions.flatMap((diversion, i) => {
    const { avoid = [], targets = [] } = diversion;
    const id = `diversion${i + 1}`;
    if (targets.some(({ route }) => route) && (avoid.length > 0 || targets.some(({ route }) => !route)))
      notices.add('diversions of which SUMO heeds only the routes, and for every driver', id);
    const vTypes = diversion.types?.flatMap(types.namesOf).join(' ');
    // To SUMO, no types mean all; here they mean that no vehicle has one of them.
    return vTypes === '' ? [] : rerouterElements(diversion, id, vTypes, links);
  });
}
