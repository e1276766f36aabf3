// The greens of several junctions under one controller. Each road gets its green all the way through them, and the
// lights inside stay green after those outside, so that nobody is left between two junctions to block the next.
import { hopsFrom, type Network } from '@cellway/network';
import { type Crossing, stateOf } from '../compose.ts';
import { type Arm, filled, fitsWith, groupsFrom } from './arms.ts';
import type { MainGreen } from './splits.ts';

/** Those who turn may wait between two junctions with room for four cars, and those from a side street with two. */
const STORAGE_M = { turn: 30, sideStreet: 15 };
/** Against the road that it leads into. */
const SIDE_STREET_WEIGHT = 0.6;
/** Of the last to cross the outer stop line. */
const CLEARING_MS = 8;
const SHORTEST_CLEARING_S = 2;
const SHORTEST_GREEN_S = 5;
const MOST_REORDERED = 5;

/** The way from one arm's stop line to another's. */
interface Feed {
  to: Arm;
  /** Its traffic needs green at both at once. */
  isTight: boolean;
  timeS: number;
}

function feedsOf(network: Network, arm: Arm, arms: readonly Arm[]): Feed[] {
  const goesStraight = arm.junction.connectors.some(
    ({ fromLink, turn }) => fromLink === arm.links[0].id && turn === 'straight',
  );
  const hops = arm.links.flatMap((link) => hopsFrom(network, link)).filter(({ by }) => by.turn !== 'u-turn');
  return hops
    .sort((a, b) => Number(b.by.turn === 'straight') - Number(a.by.turn === 'straight'))
    .flatMap(({ by, to: link, lengthM }) => {
      const to = arms.find(({ links }) => links.includes(link));
      if (!to) return [];
      const isMain = by.turn === 'straight' || !goesStraight;
      const isTight =
        arm.weight < SIDE_STREET_WEIGHT * to.weight
          ? lengthM < STORAGE_M.sideStreet
          : isMain || lengthM < STORAGE_M.turn;
      return [{ to, isTight, timeS: (by.lengthM + lengthM) / CLEARING_MS }];
    });
}

function ordersOf<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((first, i) => ordersOf(items.toSpliced(i, 1)).map((rest) => [first, ...rest]));
}

class Group {
  private readonly feeds: Map<Arm, Feed[]>;
  private readonly inner: Set<Arm>;
  /** Those that are fed from outside come first, and then the greater roads. */
  private readonly arms: Arm[];

  constructor(network: Network, arms: readonly Arm[]) {
    this.feeds = new Map(arms.map((arm) => [arm, feedsOf(network, arm, arms)]));
    this.inner = new Set(this.fedBy(arms));
    this.arms = arms.toSorted(
      (a, b) => Number(this.inner.has(a)) - Number(this.inner.has(b)) || b.weight - a.weight,
    );
  }

  /** Every arm is in one at least. They come in the order that needs least clearing between them. */
  mainGreens(): MainGreen[] {
    const greens: MainGreen[] = [];
    for (const leader of this.arms) {
      // A side street must not take the green that a main road's turners could have had.
      for (const green of greens)
        if (leader.weight < SIDE_STREET_WEIGHT * green.weight)
          green.arms = this.widened(green.arms, this.fedBy(green.arms));
      if (this.inner.has(leader) && greens.some(({ arms }) => arms.includes(leader))) continue;
      const run = this.runFrom(leader);
      const green = greens.find(({ arms }) => run.every((arm) => fitsWith(arm, arms)));
      if (green) green.arms = filled(green.arms, run);
      else greens.push({ arms: run, weight: leader.weight, after: [] });
    }
    for (const green of greens)
      green.arms = this.widened(green.arms, [...this.fedBy(green.arms), ...this.inner, ...this.arms]);
    if (greens.length > MOST_REORDERED) return greens;
    const clearings = (order: MainGreen[]): number =>
      order.filter(({ arms }, i) => this.held(arms, order[(i + 1) % order.length].arms).length > 0).length;
    return ordersOf(greens.slice(1))
      .map((rest) => [greens[0], ...rest])
      .reduce((best, order) => (clearings(order) < clearings(best) ? order : best));
  }

  /** What lets those out who came in on one green, before the next; and how long the last of them needs. */
  clearing(before: readonly Arm[], after: readonly Arm[]): { arms: Arm[]; timeS: number } | undefined {
    const held = this.held(before, after);
    if (held.length === 0) return undefined;
    const moving = held.filter((arm) => before.includes(arm));
    const leaving = filled(
      [],
      [...moving, ...held].flatMap((arm) => this.runFrom(arm)),
    );
    const addsNobody = (arm: Arm): boolean => this.held([arm], after).length === 0;
    const staying = after.filter((arm) => before.includes(arm));
    const feeds = before.flatMap((arm) => this.feeds.get(arm)!).filter(({ to }) => held.includes(to));
    return {
      arms: filled(leaving, [...staying, ...[...after, ...before].filter(addsNobody)]),
      timeS: Math.max(...feeds.map(({ timeS }) => timeS)),
    };
  }

  /** The arms at which one green leaves traffic that has no room to wait, and that the next does not let go. */
  private held(before: readonly Arm[], after: readonly Arm[]): Arm[] {
    const feeds = before.flatMap((arm) => this.feeds.get(arm)!);
    return [
      ...new Set(feeds.filter(({ to, isTight }) => isTight && !after.includes(to)).map(({ to }) => to)),
    ];
  }

  private fedBy(arms: readonly Arm[]): Arm[] {
    return arms.flatMap((arm) => this.feeds.get(arm)!.map(({ to }) => to));
  }

  /** With each of `more` whose run is in nobody's way. */
  private widened(arms: Arm[], more: readonly Arm[]): Arm[] {
    return more.reduce((all, leader) => {
      const run = this.runFrom(leader);
      return run.every((arm) => fitsWith(arm, all)) ? filled(all, run) : all;
    }, arms);
  }

  /** An arm, and the stop lines beyond it at which its traffic has no room to wait. */
  private runFrom(leader: Arm): Arm[] {
    const run = [leader];
    for (const arm of run) {
      for (const { to, isTight } of this.feeds.get(arm)!)
        if (isTight && !run.includes(to) && fitsWith(to, run)) run.push(to);
    }
    return run;
  }
}

/** The inner lights also stay green through `allRedS`, the all-red of the outer. */
export function joinedGreens(
  network: Network,
  crossing: Crossing,
  arms: readonly Arm[],
  allRedS: number,
): MainGreen[] {
  const group = new Group(network, arms);
  return group.mainGreens().map((green, i, all) => {
    const clearing = group.clearing(green.arms, all[(i + 1) % all.length].arms);
    if (!clearing) return green;
    const starts = clearing.arms.some((arm) => !green.arms.includes(arm));
    const minS = Math.max(
      Math.ceil(clearing.timeS - allRedS),
      starts ? SHORTEST_GREEN_S : SHORTEST_CLEARING_S,
    );
    return {
      ...green,
      after: [{ state: stateOf(crossing, groupsFrom(clearing.arms)), durationS: minS, minS }],
    };
  });
}
