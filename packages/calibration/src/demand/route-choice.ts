// The ways that drivers take: quick ones, by main roads, as each of several opinions has it.
import type { Roads } from '@cellway/engine';
import { drawKey, hashText, Purpose, uniform } from '@cellway/base';
import {
  type ClassMask,
  freeLinkTimesS,
  freeTurnTimesS,
  isMidBlock,
  type Metric,
  movementTimesS,
  type RoadClass,
} from '@cellway/network';

export const OPINIONS = 12;
/** An opinion takes each street, and each link of it again, for up to this share quicker or slower. */
const MISJUDGED_SHARE = 0.25;

/** How much longer a minute feels on each kind of road. */
const RELUCTANCE: Record<RoadClass, number> = {
  motorway: 1,
  trunk: 1,
  primary: 1,
  secondary: 1.05,
  tertiary: 1.3,
  unclassified: 1.7,
  residential: 2,
  living_street: 2.5,
  service: 2.5,
};
/** And longer by this share on one lane, by half of it on two, and so on. */
const NARROWNESS = 0.6;
const SIGNAL_WAIT_S = 10;
const TURN_S = { straight: 0, left: 8, right: 8, 'u-turn': 60 };

export class RouteChoice {
  private readonly linkS: Float64Array;
  private readonly turnS: Float64Array;
  private metric?: Metric;

  constructor(
    private readonly roads: Roads,
    private readonly seed: number,
  ) {
    const { compiled } = roads;
    const { links, connectors, firstConnector, junctions, linkTo, movementFrom } = compiled;
    this.linkS = freeLinkTimesS(compiled).map(
      (timeS, i) => timeS * RELUCTANCE[links[i].roadClass] * (1 + NARROWNESS / links[i].lanes.length),
    );
    this.turnS = freeTurnTimesS(compiled).map((timeS, m) => {
      const { signal, turn } = connectors[firstConnector[m]];
      const waits = signal !== undefined && !isMidBlock(junctions[linkTo[movementFrom[m]]]);
      return timeS + TURN_S[turn] + (waits ? SIGNAL_WAIT_S : 0);
    });
  }

  adopt(opinion: number, vehicleClass: ClassMask): void {
    const { compiled, router } = this.roads;
    const key = drawKey(this.seed, opinion, Purpose.Route);
    const error = (index: number): number => 1 + MISJUDGED_SHARE * (2 * uniform(key, index) - 1);
    const judgedS = this.linkS.map((timeS, i) => {
      const { name, id } = compiled.links[i];
      return timeS * error(hashText(name ?? id)) * error(i);
    });
    const timesS = movementTimesS(compiled, judgedS, this.turnS);
    this.metric = this.metric?.load(timesS, vehicleClass) ?? router.createMetric(timesS, vehicleClass);
  }

  /** The movements from the first link to the last by way of the others, in the adopted opinion. */
  find(links: readonly number[]): number[] | undefined {
    const { router } = this.roads;
    const movements: number[] = [];
    for (let i = 1; i < links.length; i++) {
      const count = router.route(this.metric!, links[i - 1], links[i]);
      if (count < 0) return undefined;
      for (let k = 0; k < count; k++) movements.push(router.movements[k]);
    }
    return movements;
  }
}
