// The roads that enter a junction with lights, and which of them can have green together.
import {
  areOpposing,
  classMask,
  type Connector,
  FACING_ROUND_BEND_DEG,
  groupBy,
  type Junction,
  type Link,
  linkAllow,
  linksInto,
  type Network,
  ROAD_CLASSES,
} from '@cellway/network';

/** A fork this near to the stop line only sorts the traffic of one road. */
const LONGEST_SLIP_M = 80;
/** More than these are turning lanes, which bring no more traffic. */
const MOST_COUNTED_LANES = 2;
const CAR = classMask('car');

/** One road into a junction: a link, with the slip lanes that fork off it just before. */
export interface Arm {
  junction: Junction;
  /** The main one first. */
  links: Link[];
  /** The share of the green that it deserves, against others. */
  weight: number;
  /** The arms whose traffic its own crosses or joins. */
  foes: Set<Arm>;
  /** Those of them that cannot have green with it. The others face it, and turns give way. */
  rivals: Set<Arm>;
}

/** A road that cars may not use carries as little as the least street. */
function weightOf(link: Link): number {
  const rank = ROAD_CLASSES.length - ROAD_CLASSES.indexOf(link.roadClass);
  return linkAllow(link) & CAR ? Math.sqrt(Math.min(link.lanes.length, MOST_COUNTED_LANES)) * rank : 1;
}

/** Whether two paths that meet can be green at once: their roads face each other, or are one road round a bend. */
function canShare(a: Arm, b: Arm, yielder: Connector): boolean {
  const [one, other] = [a.links[0], b.links[0]];
  const goesStraight = ({ junction, links }: Arm): boolean =>
    junction.connectors.some((c) => c.fromLink === links[0].id && c.turn === 'straight');
  return (
    areOpposing(one, other) ||
    (areOpposing(one, other, FACING_ROUND_BEND_DEG) &&
      goesStraight(a) &&
      goesStraight(b) &&
      yielder.turn !== 'straight')
  );
}

/** From the greatest to the least. */
export function armsOf(network: Network, junction: Junction): Arm[] {
  const { connectors, conflicts } = junction;
  const turnsOf = (link: Link): Connector[] =>
    connectors.filter((c) => c.fromLink === link.id && c.signal !== undefined);
  const approaches = linksInto(network, junction.id).filter((link) => turnsOf(link).length > 0);
  const roads = groupBy(approaches, (link): (string | Link)[] => [
    link.lengthM <= LONGEST_SLIP_M ? link.from : link,
  ]);
  const arms = Array.from(roads.values(), (links): Arm => {
    links.sort(
      (a, b) =>
        Number(a.ramp ?? false) - Number(b.ramp ?? false) ||
        b.lanes.length - a.lanes.length ||
        turnsOf(b).length - turnsOf(a).length,
    );
    return { junction, links, weight: Math.max(...links.map(weightOf)), foes: new Set(), rivals: new Set() };
  });
  const armOf = new Map(arms.flatMap((arm) => arm.links.map(({ id }) => [id, arm])));
  for (const { first, second, yields } of conflicts) {
    // The few who turn back can wait for a gap.
    if (connectors[first].turn === 'u-turn' || connectors[second].turn === 'u-turn') continue;
    const [a, b] = [armOf.get(connectors[first].fromLink), armOf.get(connectors[second].fromLink)];
    if (!a || !b || a === b) continue;
    const isRival = !canShare(a, b, connectors[yields === 'first' ? first : second]);
    for (const [arm, other] of [
      [a, b],
      [b, a],
    ]) {
      arm.foes.add(other);
      if (isRival) arm.rivals.add(other);
    }
  }
  return arms.sort((a, b) => b.weight - a.weight);
}

/** Arms go together where they face each other or never meet. */
export function fitsWith(arm: Arm, others: readonly Arm[]): boolean {
  return others.every((other) => !arm.rivals.has(other));
}

/** With as many of `more` as fit, in their order. */
export function filled(arms: readonly Arm[], more: readonly Arm[]): Arm[] {
  const all = [...arms];
  for (const arm of more) if (!all.includes(arm) && fitsWith(arm, all)) all.push(arm);
  return all;
}

export function groupsFrom(arms: readonly Arm[]): Set<number> {
  const own = arms.flatMap(({ junction, links }) =>
    junction.connectors.filter((c) => links.some(({ id }) => id === c.fromLink)),
  );
  return new Set(own.flatMap(({ signal, group }) => (signal === undefined ? [] : group!)));
}
