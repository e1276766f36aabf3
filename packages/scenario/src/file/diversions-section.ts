import { type Demand, type Diversion, STANDARD_TYPES } from '@cellway/demand';
import { type Context, linkId, periodOf } from './context.ts';
import type { DemandLists, DemandText } from './demand-schema.ts';
import type { KeyPath } from './source.ts';
import { writeClock } from './values.ts';

type DiversionValues = NonNullable<DemandLists['diversions']>[number];

function diversionOf(values: DiversionValues, demand: Demand, context: Context, path: KeyPath): Diversion {
  const { at, share, types, avoid, targets } = values;
  const linksOf = (names: typeof at, ...keys: KeyPath): string[] =>
    names.map((name, i) => linkId(context, name, [...path, ...keys, i]));
  if (!avoid && !targets) throw context.errorAt(path, 'it sends nobody anywhere; give "avoid" or "targets"');
  const unknown = types?.find(
    (type) => !Object.hasOwn(STANDARD_TYPES, type) && !demand.types.some(({ id }) => id === type),
  );
  if (unknown !== undefined)
    throw context.errorAt([...path, 'types'], `there is no vehicle type "${unknown}"; define it`);
  return {
    links: linksOf(at, 'at'),
    ...periodOf(values, context, path),
    share,
    types,
    avoid: avoid && linksOf(avoid, 'avoid'),
    targets: targets?.map(({ weight, to, route, ends }, i) => ({
      weight,
      to: to === undefined ? undefined : linkId(context, to, [...path, 'targets', i, 'to']),
      route: route && linksOf(route, 'targets', i, 'route'),
      ends,
    })),
  };
}

export function addDiversions(demand: Demand, { diversions = [] }: DemandLists, context: Context): void {
  const added = diversions.map((values, i) => diversionOf(values, demand, context, ['diversions', i]));
  if (added.length > 0) demand.diversions = [...(demand.diversions ?? []), ...added];
}

export function diversionsText({ diversions }: Demand): DemandText['diversions'] {
  return diversions?.map(({ links, beginS, endS, ...rest }) => {
    return { at: links, begin: writeClock(beginS), end: writeClock(endS), ...rest };
  });
}
