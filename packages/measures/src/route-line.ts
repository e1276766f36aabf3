import { InputError } from '@cellway/base';
import type { Roads } from '@cellway/engine';

/** From the start of one link to the end of another, by the way that is quickest for a car on empty roads. */
export interface NamedRoute {
  name: string;
  from: string;
  to: string;
  via?: string[];
}

/** A named route laid out straight. Links and movements go by their numbers in the compiled network. */
export interface RouteLine {
  name: string;
  lengthM: number;
  links: { link: number; startM: number }[];
  /** Between each link and the next. */
  movements: { movement: number; startM: number }[];
}

export function routeLine(roads: Roads, route: NamedRoute): RouteLine {
  const { links, connectors, firstConnector, movementTo } = roads.compiled;
  const user = `the route "${route.name}"`;
  const way = roads.freeWay(route, user);
  if (!way) throw new InputError(`${user} cannot be driven; check which way its links run`);
  const line: RouteLine = { name: route.name, lengthM: 0, links: [], movements: [] };
  const addLink = (link: number): void => {
    line.links.push({ link, startM: line.lengthM });
    line.lengthM += links[link].lengthM;
  };
  addLink(way.first);
  for (const movement of way.movements) {
    line.movements.push({ movement, startM: line.lengthM });
    line.lengthM += connectors[firstConnector[movement]].lengthM;
    addLink(movementTo[movement]);
  }
  return line;
}
