// How many lanes each direction has. `lanes` counts both, bus lanes among them and cycle lanes not.
import type { Notices } from '@cellway/base';
import { MOST_LANES } from '@cellway/network';
import type { BusLanes } from './bus-lanes.ts';
import { opposite, type Traffic } from './directions.ts';
import type { Direction, Rules } from './rules.ts';

type LaneCounts = Record<Direction, number>;
type Buses = Traffic['buses'];

function countOf(text: string | undefined): number | undefined {
  const count = Math.floor(Number(text?.split(';')[0]));
  return count >= 1 && count <= 2 * MOST_LANES ? count : undefined;
}

const bounded = (count: number): number => Math.min(Math.max(count, 1), MOST_LANES);
const reservedIn = (lanes?: BusLanes): number => (lanes ? lanes.atKerb + lanes.outermost : 0);

/** A list with an entry for each lane has entries for cycle lanes too. This leaves those out. */
export function withoutCycleLanes(entries: string[], { tags }: Rules, listed?: Direction): string[] {
  const entriesOf = (key: string): string[] | undefined =>
    tags[listed ? `${key}:lanes:${listed}` : `${key}:lanes`]?.split('|');
  const cycles = entriesOf('bicycle') ?? entriesOf('cycleway');
  if (cycles?.length !== entries.length) return entries;
  const [buses, cars] = [
    entriesOf('bus') ?? entriesOf('psv'),
    entriesOf('motor_vehicle') ?? entriesOf('vehicle') ?? entriesOf('access'),
  ];
  const isForCycles = (i: number): boolean =>
    ['designated', 'lane'].includes(cycles[i]) && buses?.[i] !== 'designated' && cars?.[i] !== 'yes';
  return entries.filter((_, i) => !isForCycles(i));
}

/** The lanes that the arrows list, or else any other list. */
function listedCount(rules: Rules, listed?: Direction): number | undefined {
  const list =
    rules.tags[listed ? `turn:lanes:${listed}` : 'turn:lanes'] ??
    rules.all.find(
      ({ perLane, direction, isConditional }) => perLane && !isConditional && direction === listed,
    )?.value;
  return list === undefined ? undefined : withoutCycleLanes(list.split('|'), rules, listed).length;
}

export function oneWayLaneCounts(rules: Rules, flow: Direction, usual: number, traffic: Traffic): LaneCounts {
  const against = opposite(flow);
  const [{ buses }, hasContraflow] = [traffic, traffic[against].allow !== 0];
  const back = hasContraflow
    ? (countOf(rules.now(`lanes:${against}`)) ??
      listedCount(rules, against) ??
      bounded(reservedIn(buses?.[against])))
    : 0;
  const [all, listed] = [countOf(rules.now('lanes')), listedCount(rules, flow) ?? listedCount(rules)];
  const own = countOf(rules.now(`lanes:${flow}`));
  const count =
    all === undefined || hasContraflow
      ? (own ?? listed ?? (all === undefined ? Math.max(usual, 1 + reservedIn(buses?.[flow])) : all - back))
      : all;
  return flow === 'forward'
    ? { forward: bounded(count), backward: back }
    : { forward: back, backward: bounded(count) };
}

/** With nothing said of either direction, an odd lane goes to the side with a bus lane, or else forward. */
function halved(through: number, rules: Rules, buses: Buses, notices: Notices): number {
  const spare = reservedIn(buses?.forward) - reservedIn(buses?.backward);
  if (through > 1 && through % 2 === 1 && spare === 0)
    notices.add('two-way roads with an odd number of lanes, given the spare one forward', rules.id);
  return spare < 0 ? Math.floor(through / 2) : Math.ceil(through / 2);
}

export function twoWayLaneCounts(
  rules: Rules,
  buses: Buses,
  notices: Notices,
): LaneCounts & { narrow: boolean } {
  const { tags, id } = rules;
  const all = countOf(rules.now('lanes'));
  const central =
    countOf(tags['lanes:both_ways']) ??
    (tags['turn:lanes:both_ways'] || tags.centre_turn_lane === 'yes' ? 1 : 0);
  const through = all === undefined ? undefined : all - central;
  let [forward, backward] = [countOf(rules.now('lanes:forward')), countOf(rules.now('lanes:backward'))];
  if (through === undefined) {
    forward ??= listedCount(rules, 'forward') ?? 1 + reservedIn(buses?.forward);
    backward ??= listedCount(rules, 'backward') ?? 1 + reservedIn(buses?.backward);
  } else if (forward === undefined && backward === undefined) {
    [forward, backward] = (['forward', 'backward'] as const)
      .map((listed) => listedCount(rules, listed))
      .map((count) => (count! < through ? count : undefined));
    if ((forward ?? backward) === undefined || forward! + backward! > through)
      [forward, backward] = [halved(through, rules, buses, notices), undefined];
  } else if (forward !== undefined && backward !== undefined && forward + backward !== through)
    notices.add('roads whose lanes do not add up, given those of each direction', id);
  return {
    forward: bounded(forward ?? through! - backward!),
    backward: bounded(backward ?? through! - forward!),
    narrow: through === 1 || tags.oneway === 'alternating',
  };
}
