// Bus lanes are tagged by the side of the road, by their number, or lane by lane.
import type { DrivingSide } from '@cellway/network';
import type { Direction, Flow, Rules } from './rules.ts';
import { BUS } from './vehicles.ts';

/** How many of a direction's lanes are for buses, at the kerb and at the far side. A list places them itself. */
export interface BusLanes {
  atKerb: number;
  outermost: number;
}

export type BusLanesByDirection = Partial<Record<Direction, BusLanes>>;
type Side = 'left' | 'right';

const DIRECTIONS = ['forward', 'backward'] as const;
const MENTION = /bus|psv/;

function mentionsBuses({ tags }: Rules): boolean {
  for (const key in tags)
    if (MENTION.test(key) || (key.startsWith('cycleway') && MENTION.test(tags[key]!))) return true;
  return false;
}

/** `lane`, `opposite_lane` or nothing, for one side of the way or with no side named. */
function laneAt(rules: Rules, suffix: string): string | undefined {
  const { tags } = rules;
  const values = [rules.now(`busway${suffix}`), ...(suffix === '' ? [tags.psv, tags.bus] : [])];
  const cycleway = tags[`cycleway${suffix}`];
  if (values.includes('opposite_lane') || values.includes('opposite') || cycleway === 'opposite_share_busway')
    return 'opposite_lane';
  return values.includes('lane') || cycleway === 'share_busway' ? 'lane' : undefined;
}

function addBySide(found: BusLanesByDirection, rules: Rules, flow: Flow, drivingSide: DrivingSide): void {
  const put = (direction: Direction, where: keyof BusLanes): void =>
    void ((found[direction] ??= { atKerb: 0, outermost: 0 })[where] = 1);
  const [along, against] = flow === 'backward' ? DIRECTIONS.toReversed() : DIRECTIONS;
  const isOneWay = flow !== 'both';
  const at = (side: Side): string | undefined => laneAt(rules, `:${side}`) ?? laneAt(rules, ':both');
  const kerb: Side = (drivingSide === 'right') === (along === 'forward') ? 'right' : 'left';
  const [plain, near, far] = [laneAt(rules, ''), at(kerb), at(kerb === 'right' ? 'left' : 'right')];
  if (plain === 'lane' || near === 'lane') put(along, 'atKerb');
  if ([plain, near, far].includes('opposite_lane') || (plain === 'lane' && !isOneWay)) put(against, 'atKerb');
  if (far !== 'lane') return;
  const runsAgainst = !isOneWay || near === 'lane' || rules.find('oneway', { vehicle: BUS })?.value === 'no';
  if (runsAgainst) put(against, 'atKerb');
  else put(along, 'outermost');
}

function countOf(rules: Rules, suffix: string): number {
  return Math.floor(Number(rules.now(`lanes:bus${suffix}`) ?? rules.now(`lanes:psv${suffix}`))) || 0;
}

/** Of an odd number with no direction, the spare one goes where there are more lanes. */
function addByNumber(found: BusLanesByDirection, rules: Rules, flow: Flow): void {
  const counts = { forward: countOf(rules, ':forward'), backward: countOf(rules, ':backward') };
  const all =
    counts.forward + counts.backward > 0 || found.forward || found.backward ? 0 : countOf(rules, '');
  const isBackWider =
    Number(rules.tags['lanes:backward']) >
    Number(rules.tags['lanes:forward'] ?? Number(rules.tags.lanes) / 2);
  const [first, second] =
    flow === 'backward' || (flow === 'both' && isBackWider) ? DIRECTIONS.toReversed() : DIRECTIONS;
  if (flow === 'both') counts[second] += Math.floor(all / 2);
  else if (all > 0 && rules.find('oneway', { vehicle: BUS })?.value === 'no') counts[second] = 1;
  if (all > 0) counts[first] = all - counts[second];
  for (const direction of DIRECTIONS)
    if (counts[direction] > 0 && !found[direction]?.outermost)
      found[direction] = { atKerb: counts[direction], outermost: 0 };
}

/** An entry for each direction that has a bus lane. */
export function busLaneTags(rules: Rules, flow: Flow, side: DrivingSide): BusLanesByDirection | undefined {
  if (!mentionsBuses(rules)) return undefined;
  const found: BusLanesByDirection = {};
  addBySide(found, rules, flow, side);
  addByNumber(found, rules, flow);
  for (const { topic, mode, perLane, direction, value, isConditional } of rules.all) {
    const isListed =
      topic === 'access' && perLane && !isConditional && MENTION.test(mode) && value.includes('designated');
    const own = direction ?? flow;
    if (isListed && (own === 'forward' || own === 'backward')) found[own] ??= { atKerb: 0, outermost: 0 };
  }
  return found;
}
