// Variable speed signs, which become speed limits for a time.
import { InputError, KMH_PER_MS, LONGEST_S } from '@cellway/base';
import type { Link } from '@cellway/network';
import type { LaneRestriction } from '../imported.ts';
import type { Attributes } from '../xml/read-xml.ts';
import { numberOf, textOf, timeOf, wordsOf } from './attributes.ts';
import { endOrNever, LaneRestrictions } from './lane-restrictions.ts';
import type { Omissions } from './omissions.ts';
import { laneById, type SumoLane, type SumoNet } from './sumo-net.ts';

interface Step {
  timeS: number;
  /** Negative for the lane's own. */
  speedMs: number;
}

/** The range of a limit in a scenario. A sign that shows 0 makes traffic creep. */
const [LEAST_MS, GREATEST_MS] = [1 / KMH_PER_MS, 540 / KMH_PER_MS];

export class SignReader {
  /** Several signs may set one lane, and the latest step holds. */
  private readonly byLane = new Map<SumoLane, { link: Link; steps: Step[] }>();
  private opened?: Step[][];

  constructor(
    private readonly net: SumoNet,
    private readonly omissions: Omissions,
  ) {}

  openSign(attributes: Attributes): void {
    this.opened = wordsOf(textOf(attributes, 'lanes')).map((id) => {
      const { edge, lane } = laneById(this.net, id);
      if (edge.kind === 'internal') this.omissions.add('speed signs on lanes inside junctions');
      if (!edge.link || lane.keptIndex < 0) return [];
      if (!this.byLane.has(lane)) this.byLane.set(lane, { link: edge.link, steps: [] });
      return this.byLane.get(lane)!.steps;
    });
  }

  addStep(attributes: Attributes): void {
    if (!this.opened)
      throw new InputError('this step belongs to no sign; put it inside a <variableSpeedSign>');
    const step = {
      timeS: Math.max(timeOf(attributes, 'time'), 0),
      speedMs: numberOf(attributes, 'speed', -1),
    };
    for (const steps of this.opened) steps.push(step);
  }

  closeSign(): void {
    this.opened = undefined;
  }

  restrictions(): LaneRestriction[] {
    const limits = new LaneRestrictions();
    for (const [lane, { link, steps }] of this.byLane) {
      const sorted = steps.toSorted((a, b) => a.timeS - b.timeS);
      const changes = sorted.filter(({ speedMs }, i) => speedMs !== sorted[i - 1]?.speedMs);
      changes.forEach(({ timeS: beginS, speedMs }, i) => {
        const endS = Math.min(changes[i + 1]?.timeS ?? Infinity, LONGEST_S);
        if (speedMs < 0 || speedMs === lane.speedMs || endS <= beginS) return;
        const speedLimitMs = Math.min(Math.max(speedMs, LEAST_MS), GREATEST_MS);
        const period = { beginS, endS: endOrNever(endS) };
        limits.add({ kind: 'speed-limit', link: link.id, speedLimitMs, ...period }, link, [lane.keptIndex]);
      });
    }
    return limits.list();
  }
}
