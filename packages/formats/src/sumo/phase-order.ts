// A phase's `next`, which leads a program past some of its phases.
import { modulo } from '@cellway/base';
import { cycleS, type Plan, type Signal } from '@cellway/signals';

/** Like SUMO, it finds the phase at the start as if no phase had a `next`. */
function standingAt(plan: Plan, timeS: number): { index: number; sinceS: number } {
  let sinceS = timeS - modulo(timeS - plan.offsetS, cycleS(plan));
  let index = 0;
  while (index + 1 < plan.stages.length && sinceS + plan.stages[index].durationS <= timeS)
    sinceS += plan.stages[index++].durationS;
  return { index, sinceS };
}

/** The cycle that begins at `fromS`, turned so that its phase of the lowest index comes first. */
function cycleOf({ stages }: Plan, order: number[], fromS: number): Plan {
  const turn = order.indexOf(Math.min(...order));
  const plan = { offsetS: 0, stages: [...order.slice(turn), ...order.slice(0, turn)].map((i) => stages[i]) };
  const startS = order.slice(0, turn).reduce((sumS, i) => sumS + stages[i].durationS, fromS);
  return { ...plan, offsetS: modulo(startS, cycleS(plan)) };
}

/** The signal with the cycle that its phases settle in. Those that run only once before it become a schedule. */
export function followingNext(signal: Signal, next: readonly (number | undefined)[], beginS: number): Signal {
  const { plan, controller, settings } = signal;
  if (next.every((to) => to === undefined)) return signal;
  const { index, sinceS } = standingAt(plan, beginS);
  const order: number[] = [];
  let phase = index;
  for (; !order.includes(phase); phase = next[phase] ?? (phase + 1) % plan.stages.length) order.push(phase);
  const once = order.splice(0, order.indexOf(phase));
  const leadIn = { offsetS: sinceS, stages: once.map((i) => plan.stages[i]) };
  const fromS = sinceS + cycleS(leadIn);
  const cycle = cycleOf(plan, order, fromS);
  if (once.length === 0) return { ...signal, plan: cycle };
  const switches = [
    { fromS: beginS, plan: leadIn },
    { fromS, plan: cycle, controller, settings },
  ];
  return { ...signal, plan: cycle, schedule: { switches } };
}
