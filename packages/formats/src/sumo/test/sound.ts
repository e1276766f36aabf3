import { compileNetwork, junctionsOf, linksOf } from '@cellway/network';
import type { Imported } from '../../imported.ts';

const isPositive = (value: number) => value > 0 && value < Infinity;

/** What is wrong with a scenario that the engine would take on trust. */
export function faultsOf({ network, signals, demand, detectors, restrictions = [] }: Imported) {
  const faults: string[] = [];
  const demandThat = (holds: unknown, what: string) => holds || faults.push(what);
  const link = (id: string) => (network.graph.hasEdge(id) ? network.graph.getEdgeAttributes(id) : undefined);
  for (const { id, lengthM, speedLimitMs, shape } of [
    ...linksOf(network),
    ...compileNetwork(network).connectors,
  ]) {
    demandThat(isPositive(lengthM) && isPositive(speedLimitMs), `length and speed of ${id}`);
    demandThat(shape.length > 1 && shape.flat().every(Number.isFinite), `shape of ${id}`);
  }
  for (const { id, connectors, conflicts } of junctionsOf(network)) {
    for (const { fromLink, toLink, signal, group, waitAtM = 0, lengthM } of connectors) {
      demandThat(
        link(fromLink)?.to === id && link(toLink)?.from === id && waitAtM < lengthM,
        `connector at ${id}`,
      );
      const lights = signals.find((each) => each.id === signal);
      const stages =
        lights && [lights, ...(lights.schedule?.switches ?? [])].flatMap(({ plan }) => plan.stages);
      const isLit =
        stages?.length && stages.every(({ state, durationS }) => state[group!] && isPositive(durationS));
      demandThat(signal === undefined || isLit, `signal at ${id}`);
    }
    for (const { first, second, firstM, secondM } of conflicts) {
      const fits = ([from, to]: number[], index: number) =>
        from >= 0 && from <= to && to <= connectors[index].lengthM;
      demandThat(first < second && fits(firstM, first) && fits(secondM, second), `conflict at ${id}`);
    }
  }
  const typeIds = [...demand.types.map(({ id }) => id), ...Object.keys(demand.mixes)];
  for (const { id, type } of [...demand.trips, ...demand.flows])
    demandThat(typeIds.includes(type), `type of ${id}`);
  for (const { id, departS } of demand.trips) demandThat(departS >= 0 && departS < Infinity, `time of ${id}`);
  for (const { id, perHour, beginS, endS } of demand.flows)
    demandThat(isPositive(perHour) && isPositive(endS - beginS), `size of ${id}`);
  for (const { journey } of [...demand.trips, ...demand.flows.flatMap((flow) => flow.journeys)]) {
    const { from, to, via = [], route = [], stops = [] } = journey;
    demandThat(
      [from, to, ...via, ...route, ...stops.map((stop) => stop.link)].every(link),
      `journey from ${from}`,
    );
  }
  for (const each of detectors) demandThat(each.positionM <= link(each.link)!.lengthM, `detector ${each.id}`);
  for (const { link: id, lanes = [], beginS = 0, endS = Infinity } of restrictions)
    demandThat(beginS < endS && lanes.every((lane) => link(id)!.lanes[lane]), `restriction on ${id}`);
  for (const { links, avoid = [], targets = [] } of demand.diversions ?? [])
    demandThat([...links, ...avoid, ...targets.flatMap(({ to }) => to ?? [])].every(link), 'diversion');
  return faults;
}
