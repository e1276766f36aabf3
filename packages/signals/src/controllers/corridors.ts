// Which signals follow each other along a road, and the offsets that let a platoon through.
import { modulo } from '@cellway/base';
import type { CompiledNetwork, Connector } from '@cellway/network';
import { type Phase, phasesOf } from '../phases.ts';
import { cycleS, type Signal } from '../signal.ts';
import { isGreen } from '../timing.ts';
import { type Cycle, cycleOf, shareGreenS } from './splits.ts';

/** Over a longer way a platoon disperses. */
const LONGEST_HOP_M = 800;
/** What a platoon loses by starting from rest. */
const STARTING_S = 3;

/** The way straight on from one signal's line to the next. */
interface Hop {
  from: Connector;
  to: Connector;
  travelS: number;
  /** Wide, fast roads are coordinated first. */
  weight: number;
}

/** The straightest way on from a link's end. */
function wayOn(
  { connectors, firstMovement, firstConnector }: CompiledNetwork,
  link: number,
): Connector | undefined {
  const ways = connectors
    .slice(firstConnector[firstMovement[link]], firstConnector[firstMovement[link + 1]])
    .filter(({ turn }) => turn !== 'u-turn');
  const isBend = ways.every(({ toLink }) => toLink === ways[0].toLink);
  return isBend ? ways[0] : ways.find(({ turn }) => turn === 'straight');
}

function hopFrom(compiled: CompiledNetwork, from: Connector): Hop | undefined {
  let [lengthM, travelS, weight] = [0, STARTING_S, Infinity];
  for (let way: Connector | undefined = from; way && lengthM <= LONGEST_HOP_M;) {
    if (way.signal !== undefined && way.signal !== from.signal) return { from, to: way, travelS, weight };
    const index: number = compiled.linkIndex.get(way.toLink)!;
    const link = compiled.links[index];
    lengthM += Math.max(way.lengthM + link.lengthM, 1);
    travelS += (way.lengthM + link.lengthM) / link.speedLimitMs;
    weight = Math.min(weight, link.lanes.length * link.speedLimitMs);
    way = wayOn(compiled, index);
  }
}

/** The hops between each pair of these signals, in both directions; the heaviest pair first. */
function neighboursAmong(compiled: CompiledNetwork, ids: ReadonlySet<string>): Hop[][] {
  const pairs = new Map<string, Hop[]>();
  compiled.links.forEach((_, link) => {
    const way = wayOn(compiled, link);
    const hop = way?.signal !== undefined && ids.has(way.signal) ? hopFrom(compiled, way) : undefined;
    if (!hop || !ids.has(hop.to.signal!)) return;
    const key = JSON.stringify([hop.from.signal, hop.to.signal].sort());
    if (!pairs.get(key)?.push(hop)) pairs.set(key, [hop]);
  });
  const weightOf = (hops: Hop[]): number => hops.reduce((sum, { weight }) => sum + weight, 0);
  return [...pairs.values()].sort((a, b) => weightOf(b) - weightOf(a));
}

interface Member {
  signal: Signal;
  phases: Phase[];
  /** Those that it is coordinated with so far, itself included. */
  group: Member[];
  /** The pairs that join it to them. */
  pairs: Hop[][];
  greensS: number[];
  offsetS?: number;
}

/** Joins the heaviest pairs first, and none that would close a loop, where offsets could not all fit. */
function joinCorridors(members: ReadonlyMap<string, Member>, pairs: Hop[][]): void {
  for (const hops of pairs) {
    const ends = [hops[0].from, hops[0].to].map(({ signal }) => members.get(signal!)!);
    const [small, large] = ends.map(({ group }) => group).sort((a, b) => a.length - b.length);
    if (small === large) continue;
    for (const member of small) large.push(Object.assign(member, { group: large }));
    for (const end of ends) end.pairs.push(hops);
  }
}

function intergreensS({ phases }: Member): number[] {
  return phases.map(({ intergreenS }) => intergreenS);
}

/** Per second of the cycle, the wait until the connector has green. */
function waitsS(member: Member, { group = 0 }: Connector, lengthS: number): number[] {
  const { endsS } = cycleOf(member.greensS, intergreensS(member), 0);
  const untilS = (second: number, p: number): number => {
    const sinceS = modulo(second - endsS[p] + member.greensS[p], lengthS);
    return sinceS < member.greensS[p] ? 0 : lengthS - sinceS;
  };
  const greens = [...member.phases.keys()].filter((p) => isGreen(member.phases[p].state[group]));
  return Array.from({ length: lengthS }, (_, second) =>
    Math.min(lengthS, ...greens.map((p) => untilS(second, p))),
  );
}

/** How much later than `first` the other's cycle should begin, for the least waiting in both directions. */
function bestLagS(first: Member, other: Member, hops: readonly Hop[], lengthS: number): number {
  const costs = new Array<number>(lengthS).fill(0);
  for (const { from, to, travelS, weight } of hops) {
    const isOutward = from.signal === first.signal.id;
    const leaving = waitsS(isOutward ? first : other, from, lengthS);
    const arriving = waitsS(isOutward ? other : first, to, lengthS);
    for (let second = 0; second < lengthS; second++) {
      if (leaving[second] > 0) continue;
      for (let lagS = 0; lagS < lengthS; lagS++)
        costs[lagS] +=
          weight * arriving[modulo(second + Math.round(travelS) + (isOutward ? -lagS : lagS), lengthS)];
    }
  }
  return costs.indexOf(Math.min(...costs));
}

function commonCycleS(group: readonly Member[], givenS: number): number {
  const shortestS = ({ phases }: Member): number =>
    phases.reduce((sum, p) => sum + p.minS + p.intergreenS, 0);
  const neededS = (member: Member): number =>
    Math.max(givenS || cycleS(member.signal.plan), shortestS(member));
  return Math.ceil(group.reduce((most, member) => Math.max(most, neededS(member)), 1));
}

function timeCorridor(members: ReadonlyMap<string, Member>, root: Member, givenS: number): void {
  const lengthS = commonCycleS(root.group, givenS);
  for (const member of root.group) {
    const greenS = intergreensS(member).reduce((left, changeS) => left - changeS, lengthS);
    member.greensS = shareGreenS(
      member.phases,
      greenS,
      member.phases.map(({ durationS }) => Math.max(durationS, 1)),
    );
  }
  root.offsetS = root.signal.plan.offsetS + root.phases[0].startS;
  const timed = [root];
  for (const member of timed) {
    for (const hops of member.pairs) {
      const { from, to } = hops[0];
      const other = members.get(from.signal === member.signal.id ? to.signal! : from.signal!)!;
      if (other.offsetS !== undefined) continue;
      other.offsetS = member.offsetS! + bestLagS(member, other, hops, lengthS);
      timed.push(other);
    }
  }
}

/** Each signal's cycle. Those along one road share its length: `givenS`, or if that is 0 their longest. */
export function coordinate(
  compiled: CompiledNetwork,
  signals: readonly Signal[],
  givenS: number,
): Map<string, Cycle> {
  const members = new Map<string, Member>();
  for (const signal of signals) {
    const member: Member = { signal, phases: phasesOf(signal.plan), group: [], pairs: [], greensS: [] };
    member.group.push(member);
    if (member.phases.length > 1) members.set(signal.id, member);
  }
  joinCorridors(members, neighboursAmong(compiled, new Set(members.keys())));
  const cycles = new Map<string, Cycle>();
  for (const [id, member] of members) {
    if (member.offsetS === undefined) timeCorridor(members, member, givenS);
    const { lengthS, endsS, spansS } = cycleOf(member.greensS, intergreensS(member), member.offsetS!);
    cycles.set(id, { lengthS: Math.round(lengthS), endsS: endsS.map(Math.round), spansS });
  }
  return cycles;
}
