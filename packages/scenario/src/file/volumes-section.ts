import type { TurningVolumes, TurnVolume } from '@cellway/demand';
import { quoted, quotedList } from '@cellway/formats';
import { piecesOf, uncutId } from '@cellway/network';
import * as z from 'zod';
import { countedTurns } from '../volumes/counted-turns.ts';
import { type Context, linkId, periodOf } from './context.ts';
import { id, link, share, typedClock, writeClock } from './values.ts';

const perHour = z.number().min(0).max(1e5);
const traits = {
  heavyShare: share.optional().describe('lorries and buses'),
  peakHourFactor: z.number().min(0.25).max(1).optional(),
};

export const volumeLists = {
  junctions: z
    .array(
      z.strictObject({
        at: id.describe('an id, or streets like Main & Cross'),
        perHour: z.record(z.string(), perHour).describe('by movement, like { NBL: 120, NBT: 480 }'),
        ...traits,
      }),
    )
    .default([]),
  turns: z
    .array(
      z.strictObject({
        from: link,
        to: link,
        perHour,
        name: z.string().optional(),
        ...traits,
        profile: z.array(z.number().min(0)).max(10_000).optional().describe('in place of peakHourFactor'),
        predicted: z.boolean().optional().describe('worked out from the neighbours'),
      }),
    )
    .default([]),
};

export const volumesSchema = z.strictObject({
  begin: typedClock.optional(),
  end: typedClock.optional(),
  include: z.string().optional().describe('a JSON file with more of them'),
  ...volumeLists,
});

type VolumeLists = z.output<z.ZodObject<typeof volumeLists>>;

function volumesIn(
  { junctions, turns }: VolumeLists,
  context: Context,
  wasLink: (id: string) => boolean,
): TurnVolume[] {
  const { network, errorAt } = context;
  const named = junctions.flatMap(({ at, perHour: counted, ...rest }, i) => {
    const known = countedTurns({ network }, at, Object.keys(counted));
    if (typeof known === 'string')
      throw errorAt(['junctions', i, 'at'], `${known}; give a junction's id, or streets like Main & Cross`);
    return Object.entries(counted).map(([name, perHour]) => {
      const turn = known.get(name);
      if (turn) return { from: turn.from.id, to: turn.to.id, perHour, name, ...rest };
      const others = quotedList(
        [...known.keys()].filter((other) => !other.startsWith('X')),
        20,
      );
      throw errorAt(['junctions', i, 'perHour', name], `${quoted(at)} has no such turn; it has ${others}`);
    });
  });
  const linked = turns.map((turn, i) => {
    const [from, to] = (['from', 'to'] as const).map((end) => {
      const name = turn[end];
      const isKnown = typeof name === 'string' && (piecesOf(network, name).length > 0 || wasLink(name));
      return isKnown ? name : linkId(context, name, ['turns', i, end]);
    });
    return { ...turn, from, to };
  });
  return [...named, ...linked];
}

/**
 * A turn that is given twice has its later volume, so the scenario file is laid over what it includes. The context
 * has the network after the changes, and `wasLink` knows the links that they removed.
 */
export function volumesOf(
  section: z.output<typeof volumesSchema>,
  context: Context,
  wasLink: (id: string) => boolean,
  included?: [VolumeLists, Context],
): TurningVolumes {
  const all = [...(included ? volumesIn(...included, wasLink) : []), ...volumesIn(section, context, wasLink)];
  const key = ({ from, to }: TurnVolume): string =>
    [piecesOf(context.network, from).at(-1)?.id ?? from, uncutId(to)].join('\n');
  return {
    ...periodOf(section, context, []),
    volumes: [...new Map(all.map((one) => [key(one), one])).values()],
  };
}

export function volumesText({ beginS, endS, volumes }: TurningVolumes): z.input<typeof volumesSchema> {
  return { begin: writeClock(beginS), end: writeClock(endS), turns: volumes };
}
