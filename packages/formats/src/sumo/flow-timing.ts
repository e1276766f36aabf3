import type { Flow } from '@cellway/demand';
import { InputError, LONGEST_S, SECONDS_PER_DAY } from '@cellway/base';
import type { Attributes } from '../xml/read-xml.ts';
import { amountOf, badValue, indexOf, timeOf } from './attributes.ts';

export type FlowTiming = Pick<Flow, 'beginS' | 'endS' | 'perHour' | 'arrivals' | 'count'>;

const ENDLESS_FLOW_S = SECONDS_PER_DAY;

function rateOf(attributes: Attributes): Pick<Flow, 'perHour' | 'arrivals'> | undefined {
  const { period, probability } = attributes;
  const poisson = /^exp\((.*)\)$/.exec(period ?? '')?.[1] ?? probability;
  if (poisson !== undefined)
    return { perHour: 3600 * amountOf({ rate: poisson }, 'rate'), arrivals: 'poisson' };
  if (period !== undefined) {
    const periodS = timeOf(attributes, 'period');
    if (periodS < 0.001) throw badValue('period', period, 'a time of 0.001 s or more');
    return { perHour: 3600 / periodS, arrivals: 'regular' };
  }
  const name = ['vehsPerHour', 'perHour'].find((known) => attributes[known] !== undefined);
  return name === undefined ? undefined : { perHour: amountOf(attributes, name), arrivals: 'regular' };
}

/** Random arrivals reach their count within this many deviations, in all but one of a billion runs. */
function longestSpanS({ perHour, arrivals }: Pick<Flow, 'perHour' | 'arrivals'>, count: number): number {
  const headways = arrivals === 'regular' ? count : count + 6 * Math.sqrt(count) + 15;
  return perHour > 0 ? Math.min((3600 * headways) / perHour, LONGEST_S) : 0;
}

/** A flow with no end lasts as long as the run, or a day. */
export function flowTiming(attributes: Attributes, run: { beginS: number; endS?: number }): FlowTiming {
  const beginS = attributes.begin === 'begin' ? run.beginS : timeOf(attributes, 'begin', run.beginS);
  const endS = timeOf(attributes, 'end', Math.max(run.endS ?? beginS + ENDLESS_FLOW_S, beginS));
  if (endS < beginS) throw badValue('end', String(endS), `a time after the flow's begin, ${beginS}`);
  const count = attributes.number === undefined ? undefined : indexOf(attributes, 'number');
  const rate = rateOf(attributes);
  if (count === undefined) {
    if (!rate)
      throw new InputError('the flow has no size; give it number, period, vehsPerHour or probability');
    return { beginS, endS, ...rate };
  }
  if (!rate) {
    const spanS = Math.max(endS - beginS, 1);
    return { beginS, endS: beginS + spanS, perHour: (3600 * count) / spanS, arrivals: 'regular' };
  }
  const lastS = Math.min(beginS + longestSpanS(rate, count), attributes.end === undefined ? LONGEST_S : endS);
  return { beginS, endS: lastS, ...rate, ...(rate.arrivals === 'poisson' && { count }) };
}

/** SUMO multiplies a flow's rate and its number, and rounds the number up. */
export function scaledTiming(timing: FlowTiming, scale: number): FlowTiming {
  const scaled = { ...timing, perHour: timing.perHour * scale };
  if (scale === 1 || timing.count === undefined) return scaled;
  const count = Math.max(Math.ceil(timing.count * scale - 1e-9), 0);
  return { ...scaled, count, endS: Math.min(timing.beginS + longestSpanS(scaled, count), LONGEST_S) };
}

/** The vehicles that a flow has before a time; for random arrivals, on average. */
export function countBefore({ beginS, endS, perHour, count = Infinity }: FlowTiming, timeS: number): number {
  return Math.min(Math.max(Math.ceil(((Math.min(timeS, endS) - beginS) * perHour) / 3600 - 1e-6), 0), count);
}
