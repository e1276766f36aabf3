// Quickest ways on empty roads, for the few trips whose links only a router can tell.
import {
  classMask,
  type CompiledNetwork,
  compileNetwork,
  freeLinkTimesS,
  freeTurnTimesS,
  type Metric,
  movementTimesS,
  type Network,
  Router,
  type VehicleClass,
} from '@cellway/network';

interface Choice {
  links: string[];
  timeS: number;
}

export class Ways {
  private readonly compiled: CompiledNetwork;
  private readonly router: Router;
  private readonly linkTimesS: Float64Array;
  private readonly metrics = new Map<VehicleClass, Metric>();

  constructor(readonly network: Network) {
    this.compiled = compileNetwork(network);
    this.router = new Router(this.compiled);
    this.linkTimesS = freeLinkTimesS(this.compiled);
  }

  /** One link of each list, such that passing them in turn is quickest. No list may be empty. */
  quickestOf([starts, ...rest]: readonly string[][], vehicleClass: VehicleClass): string[] {
    const quickest = (choices: Choice[]): Choice => choices.reduce((a, b) => (b.timeS < a.timeS ? b : a));
    const extended = ({ links, timeS }: Choice, link: string): Choice => {
      this.search(links.at(-1)!, link, vehicleClass);
      return { links: [...links, link], timeS: timeS + this.router.timeS };
    };
    let choices = starts.map((link) => ({ links: [link], timeS: this.linkTimesS[this.indexOf(link)] }));
    for (const links of rest)
      choices = links.map((link) => quickest(choices.map((one) => extended(one, link))));
    return quickest(choices).links;
  }

  /** Every link of the way that passes these in turn; undefined if there is none. */
  routeThrough(links: readonly string[], vehicleClass: VehicleClass): string[] | undefined {
    const { movementTo, links: all } = this.compiled;
    const route = [links[0]];
    for (const link of links.slice(1)) {
      const count = this.search(route.at(-1)!, link, vehicleClass);
      if (count < 0) return undefined;
      for (let i = 0; i < count; i++) route.push(all[movementTo[this.router.movements[i]]].id);
    }
    return route;
  }

  private indexOf(link: string): number {
    return this.compiled.linkIndex.get(link)!;
  }

  private search(from: string, to: string, vehicleClass: VehicleClass): number {
    let metric = this.metrics.get(vehicleClass);
    if (!metric) {
      const timesS = movementTimesS(this.compiled, this.linkTimesS, freeTurnTimesS(this.compiled));
      this.metrics.set(vehicleClass, (metric = this.router.createMetric(timesS, classMask(vehicleClass))));
    }
    return this.router.route(metric, this.indexOf(from), this.indexOf(to));
  }
}
