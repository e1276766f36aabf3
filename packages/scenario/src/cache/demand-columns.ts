// A demand file in columns. Nearly all of a large one is its trips' routes; the rest stays JSON.
import type { Network } from '@cellway/network';
import type { DemandLists } from '../file/demand-schema.ts';
import type { ColumnReader, ColumnWriter } from './columns.ts';

export function writeDemandColumns(out: ColumnWriter, lists: DemandLists): void {
  const trips = lists.trips.map((trip) => (Array.isArray(trip.route) ? { ...trip, route: [] } : trip));
  out.json({ ...lists, trips });
  for (const { route } of lists.trips) if (Array.isArray(route)) out.list(route, (_, link) => out.text(link));
}

function readRoute(from: ColumnReader, linkIds: readonly string[]): string[] {
  const route = new Array<string>(from.count());
  for (let i = 0; i < route.length; i++) route[i] = linkIds[from.integer()];
  return route;
}

/** The trips' routes hold the network's own ids. It throws if the network lacks one of them. */
export function readDemandColumns(from: ColumnReader, { graph }: Network): DemandLists {
  const lists = from.json<DemandLists>()!;
  // The first text is that JSON, and every other one a link.
  const linkIds = from.texts.map((text, i) => (i === 0 ? text : graph.getEdgeAttributes(text).id));
  for (const trip of lists.trips) if (Array.isArray(trip.route)) trip.route = readRoute(from, linkIds);
  return lists;
}
