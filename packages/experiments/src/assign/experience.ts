// What a run's drivers met: the time of each movement, period by period.
import type { Restriction, Simulation } from '@cellway/engine';
import { type CompiledNetwork, findMovement, freeLinkTimesS, freeTurnTimesS } from '@cellway/network';

const SHORTEST_PERIOD_S = 180;
const MOST_PERIODS = 48;
/** A few vehicles' luck at the lights says little, so a mean starts from a wider one, worth this many vehicles. */
const PRIOR_VEHICLES = 2;
const UNTRIED_SIGNAL_S = 15;

interface Totals {
  passed: Float64Array;
  delayS: Float64Array;
}

function totalsOf(simulation: Simulation): Totals {
  const [{ passed, delayS }, pendingS] = [simulation.movementTotals(), simulation.pendingDelaysS()];
  return { passed, delayS: delayS.map((bookedS, m) => bookedS + pendingS[m]) };
}

/** Per movement: the mean over the run. One that nobody made has that of its link's others. */
function usualDelaysS(compiled: CompiledNetwork, { passed, delayS }: Totals): Float64Array {
  const { links, connectors, firstConnector, movementFrom } = compiled;
  const [linkPassed, linkDelayS] = [0, 1].map(() => new Float64Array(links.length));
  movementFrom.forEach((link, m) => {
    linkPassed[link] += passed[m];
    linkDelayS[link] += delayS[m];
  });
  return delayS.map((ownS, m) => {
    const link = movementFrom[m];
    const untriedS = connectors[firstConnector[m]].signal === undefined ? 0 : UNTRIED_SIGNAL_S;
    return blend(ownS, passed[m], blend(linkDelayS[link], linkPassed[link], untriedS));
  });
}

function blend(totalS: number, vehicles: number, priorS: number): number {
  return Math.max((totalS + PRIOR_VEHICLES * priorS) / (vehicles + PRIOR_VEHICLES), 0);
}

/** Adds what a closure, ban or limit costs a driver who comes at this time. */
function restrict(
  compiled: CompiledNetwork,
  timesS: Float64Array,
  restriction: Restriction,
  atS: number,
): void {
  const { beginS = -Infinity, endS = Infinity } = restriction;
  // What a variable limit costs is known only from the runs.
  if (atS < beginS || atS >= endS || restriction.kind === 'variable-limit') return;
  const { linkIndex, links, firstMovement, movementTo } = compiled;
  const link = linkIndex.get(restriction.link)!;
  const { lengthM, speedLimitMs, lanes } = links[link];
  if (restriction.kind === 'speed-limit') {
    for (let m = firstMovement[link]; m < firstMovement[link + 1]; m++)
      timesS[m] = Math.max(timesS[m] + lengthM / restriction.speedLimitMs - lengthM / speedLimitMs, 0);
  } else if (restriction.kind === 'turn-ban') {
    const banned = findMovement(compiled, link, linkIndex.get(restriction.toLink)!);
    if (banned >= 0) timesS[banned] += endS - atS;
  } else if (lanes.every((_, lane) => restriction.lanes?.includes(lane) ?? true)) {
    for (let m = movementTo.indexOf(link); m >= 0; m = movementTo.indexOf(link, m + 1))
      timesS[m] += endS - atS;
  }
}

export class Experience {
  /** Per period and movement: from the start of the link before it to the start of the next. */
  readonly timesS: Float64Array[];
  private readonly periodS: number;
  private readonly startS: number;

  /** Runs the simulation to its end. */
  constructor(simulation: Simulation, durationS: number | undefined) {
    const { setup, roads } = simulation;
    this.startS = setup.startS;
    const spanS =
      durationS ??
      setup.demand.trips.reduce((lastS, { departS }) => Math.max(lastS, departS), this.startS) - this.startS;
    this.periodS = Math.max(SHORTEST_PERIOD_S, Math.ceil(spanS / MOST_PERIODS));
    const readings = [totalsOf(simulation)];
    simulation.runFor(durationS, {
      afterStep: () => {
        if (simulation.timeS >= this.startS + readings.length * this.periodS)
          readings.push(totalsOf(simulation));
      },
    });
    if (readings.length === 1 || simulation.timeS > this.startS + (readings.length - 1) * this.periodS)
      readings.push(totalsOf(simulation));
    const { compiled } = roads;
    const [linkS, turnS] = [freeLinkTimesS(compiled), freeTurnTimesS(compiled)];
    const usualS = usualDelaysS(compiled, readings.at(-1)!);
    this.timesS = readings.slice(1).map(({ passed, delayS }, period) => {
      const before = readings[period];
      const timesS = usualS.map((priorS, m) => {
        const lostS = blend(delayS[m] - before.delayS[m], passed[m] - before.passed[m], priorS);
        return linkS[compiled.movementFrom[m]] + turnS[m] + lostS;
      });
      const middleS = this.startS + (period + 0.5) * this.periodS;
      for (const restriction of setup.restrictions) restrict(compiled, timesS, restriction, middleS);
      return timesS;
    });
  }

  periodAt(timeS: number): number {
    return Math.min(Math.floor((timeS - this.startS) / this.periodS), this.timesS.length - 1);
  }

  /** Each movement is timed for when the driver comes to it. */
  routeTimeS(movements: Iterable<number>, departS: number): number {
    let timeS = departS;
    for (const m of movements) timeS += this.timesS[this.periodAt(timeS)][m];
    return timeS - departS;
  }
}
