import { type Notices, SECONDS_PER_HOUR, sum } from '@cellway/base';
import type { Demand, TurnVolume } from '@cellway/demand';
import { writeUtdf } from '@cellway/formats';
import { piecesOf, turnKey } from '@cellway/network';
import type { Scenario } from './scenario.ts';
import { volumesInUse } from './volumes/with-volumes.ts';

/** Routes, each with the vehicles an hour that take it. */
type Loads = [route: string[], perHour: number][];

/** Nothing unless the demand is routed flows alone. */
function flowLoads(
  { flows, trips, generated, scalings }: Demand,
  beginS: number,
  endS: number,
): Loads | undefined {
  const isRouted = flows.every(({ journeys }) => journeys.every(({ journey }) => journey.route));
  if (!isRouted || trips.length + generated.length + scalings.length > 0) return;
  return flows.flatMap((flow) => {
    const share = Math.max(Math.min(flow.endS, endS) - Math.max(flow.beginS, beginS), 0) / (endS - beginS);
    const perWeight = (flow.perHour * share) / sum(flow.journeys.map(({ weight }) => weight));
    return flow.journeys.map(({ journey, weight }): Loads[number] => [journey.route!, perWeight * weight]);
  });
}

/** A roundabout is one junction, so a turn there runs from the link that enters to the one that leaves. */
function volumesOf({ network, turning }: Scenario, loads: Loads): TurnVolume[] {
  const volumes = new Map<string, TurnVolume>();
  for (const given of turning?.volumes ?? []) {
    const [from, to] = [piecesOf(network, given.from).at(-1)?.id, piecesOf(network, given.to)[0]?.id];
    if (from && to) volumes.set(turnKey({ fromLink: from, toLink: to }), { ...given, from, to, perHour: 0 });
  }
  const add = (from: string, to: string, perHour: number): void => {
    const key = turnKey({ fromLink: from, toLink: to });
    if (!volumes.has(key)) volumes.set(key, { from, to, perHour: 0 });
    volumes.get(key)!.perHour += perHour;
  };
  for (const [route, perHour] of loads) {
    let entry = route[0];
    for (let i = 1; i < route.length; i++) {
      add(route[i - 1], route[i], perHour);
      if (network.graph.getEdgeAttribute(route[i], 'roundabout')) continue;
      if (entry !== route[i - 1]) add(entry, route[i], perHour);
      entry = route[i];
    }
  }
  return [...volumes.values()];
}

/** `draw` gives the trips of one run, each with its route. */
export function utdfFiles(scenario: Scenario, draw: () => Demand, notices: Notices): Record<string, string> {
  const { demand, utdf: source, startS, durationS = SECONDS_PER_HOUR, restrictions } = scenario;
  for (const { kind, link } of restrictions)
    notices.add('closures, limits and bans left out of the network', `${kind} on ${link}`);
  const { beginS, endS } = volumesInUse(scenario) ?? {
    beginS: startS,
    endS: startS + Math.min(durationS, SECONDS_PER_HOUR),
  };
  const drawnLoads = (): Loads => {
    notices.add("the volumes are those of one run's trips, at its hourly rate");
    const due = draw().trips.filter(({ departS }) => departS >= beginS && departS < endS);
    return due.map(({ journey }) => [journey.route!, SECONDS_PER_HOUR / (endS - beginS)]);
  };
  // Made-up trips have no place in an agency's own file.
  const isMadeUp =
    demand.flows.length + demand.trips.length === 0 && demand.generated.every(({ matrix }) => !matrix);
  const volumes =
    source && isMadeUp ? undefined : volumesOf(scenario, flowLoads(demand, beginS, endS) ?? drawnLoads());
  return { 'utdf.csv': writeUtdf({ ...scenario, volumes, source }, notices) };
}
