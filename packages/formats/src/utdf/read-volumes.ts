import { clamp, type Notices, round } from '@cellway/base';
import type { TurnVolume } from '@cellway/demand';
import { groupBy } from '@cellway/network';
import type { Approach } from './approaches.ts';
import { DATA, type Tables } from './tables.ts';
import { linkId } from './terms.ts';

const USUAL_FLOW_PER_H = 1900;
const MOST_PER_H = 100_000;

function volumesOf(
  { id, node, movements }: Approach,
  { Lanes, Network }: Tables,
  notices: Notices,
): TurnVolume[] {
  const [card, settings] = [Lanes.of(node), Network.of()];
  return movements.map(({ name, toNode, lanes }) => {
    const growth =
      card.number('Growth', name, 0, 1000) ?? 100 * (settings.number('growth', DATA, 0, 10) ?? 1);
    const perHour = round(((card.number('Volume', name, 0, MOST_PER_H) ?? 0) * growth) / 100, 3);
    const heavy =
      card.number('HeavyVehicles', name, 0, 100) ?? 100 * (settings.number('HV', DATA, 0, 1) ?? 0);
    if (perHour > lanes.length * (card.number('IdealFlow', name) || USUAL_FLOW_PER_H))
      notices.add(
        'volumes beyond what their lanes could carry with no red, which are served as far as can be',
        `${node} ${name}`,
      );
    return {
      from: id,
      to: linkId(node, toNode),
      perHour,
      name,
      heavyShare: round(heavy / 100, 4),
      peakHourFactor: clamp(card.number('PHF', name, 0) || settings.number('PHF') || 1, 0.25, 1),
    };
  });
}

/** Of every movement. Those of a junction with no volume at all are left to be predicted. */
export function turnVolumes(tables: Tables, approaches: readonly Approach[], notices: Notices): TurnVolume[] {
  const arriving = groupBy(approaches, ({ node }) => [node]);
  for (const [node, card] of tables.Lanes.cards) {
    const open = new Set(arriving.get(node)?.flatMap(({ movements }) => movements.map(({ name }) => name)));
    for (const name of card.columns('Volume').filter((column) => !open.has(column))) {
      const perHour = Math.ceil(card.number('Volume', name, 0) ?? 0);
      if (perHour > 0)
        notices.add(
          'vehicles an hour left out, as their movement has no lane or no road',
          `${node} ${name}`,
          perHour,
        );
    }
  }
  return [...arriving.values()].flatMap((own) => {
    const volumes = own.flatMap((approach) => volumesOf(approach, tables, notices));
    return volumes.some(({ perHour }) => perHour > 0)
      ? volumes
      : volumes.map((volume) => ({ ...volume, predicted: true }));
  });
}
