// The timing sheet: each signal's plan before and after, as a page and as a table.
import type { Retiming } from '@cellway/experiments';
import { csvTable } from '@cellway/formats';
import { round } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import {
  clearanceS,
  cycleS,
  orderLines,
  phasesOf,
  phaseState,
  ringCycle,
  ringsAt,
  type Signal,
} from '@cellway/signals';
import { detailSections, figuresTable } from '../compare/compare-report.ts';
import { verdicts } from '../compare/words.ts';
import { type Content, list, markup, page, paragraph, section, table } from '../page/index.ts';
import { PhaseWords } from './phase-words.ts';

export interface PlanChange {
  id: string;
  place: string;
  /** Each pair is before, then after. The offset is from midnight to the start of the plan's first stage. */
  cycleS: number[];
  offsetS: number[];
  /** Of a ring controller: a line for each ring, like `1 2 | 3 4`. Its offset is to its own mark. */
  order?: string[][];
  /** A ring's phases have their NEMA numbers. */
  phases: { number?: number; greens: string[]; greenS: number[]; intergreenS: number; minS: number }[];
}

/** Of the pattern that holds at this time. */
function ringChange(words: PhaseWords, before: Signal, after: Signal, timeS: number): PlanChange {
  const { id, plan } = before;
  const both = [before, after].map(({ rings }) => ringsAt(rings!, timeS));
  const phases = both.map((rings) => rings.phases.toSorted((a, b) => a.number - b.number));
  return {
    id,
    place: words.place(id),
    cycleS: both.map((rings) => round(ringCycle(rings).cycleS, 2)),
    offsetS: both.map(({ coordination }) => round(coordination?.offsetS ?? 0, 2)),
    order: both.map((rings) => orderLines(rings.phases)),
    phases: phases[0].map((phase, p) => ({
      number: phase.number,
      greens: words.greens(id, phaseState(phase, plan.stages[0].state.length)),
      greenS: phases.map((list) => list[p].maxGreenS),
      intergreenS: round(clearanceS(phase), 2),
      minS: phase.minGreenS,
    })),
  };
}

function planChange(words: PhaseWords, before: Signal, after: Signal): PlanChange {
  const [{ id }, plans] = [before, [before.plan, after.plan]];
  const phases = plans.map(phasesOf);
  return {
    id,
    place: words.place(id),
    cycleS: plans.map((plan) => round(cycleS(plan), 2)),
    offsetS: plans.map((plan) =>
      round(plan.offsetS - cycleS(plan) * Math.floor(plan.offsetS / cycleS(plan)), 2),
    ),
    phases: phases[0].map(({ state, intergreenS, minS }, p) => ({
      greens: words.greens(id, state),
      greenS: phases.map((list) => round(list[p].durationS, 2)),
      intergreenS: round(intergreenS, 2),
      minS,
    })),
  };
}

/** Of the signals whose plans are new. */
export function planChanges(before: Scenario, after: Scenario): PlanChange[] {
  const words = new PhaseWords(before.network);
  return before.signals.flatMap((signal, i) => {
    const retimed = after.signals[i];
    if (signal.plan === retimed.plan) return [];
    return signal.rings
      ? ringChange(words, signal, retimed, before.startS)
      : planChange(words, signal, retimed);
  });
}

export function retimingVerdicts({ check, isImproved, runs }: Retiming): string[] {
  const outcome = isImproved
    ? `The search took ${runs} runs, and its plans were checked on ${check.seeds} seeds that it never saw.`
    : `In ${runs} runs the search found no plans that are surely better, so the existing ones are kept. A longer search may find some.`;
  return [...verdicts(check), outcome];
}

export function timingsCsv(changes: readonly PlanChange[]): string {
  const rows = changes.flatMap(({ id, place, cycleS: cycles, offsetS, phases }) =>
    phases.map(({ number, greens, greenS, intergreenS }, p) => [
      ...[id, place, number ?? p + 1, greens.join('; '), greenS[1], intergreenS, cycles[1], offsetS[1]],
      ...[greenS[0], cycles[0], offsetS[0]],
    ]),
  );
  const header =
    'signal,place,phase,green_for,green_s,intergreen_s,cycle_s,offset_s,old_green_s,old_cycle_s,old_offset_s';
  return csvTable(header.split(','), rows);
}

function planSheet({ place, cycleS: cycles, offsetS, order, phases }: PlanChange): Content {
  const rows = phases.map(({ number, greens, greenS, intergreenS, minS }, p) => [
    number ?? p + 1,
    greens.map((line) => markup`<div>${line}</div>`),
    greenS[1],
    greenS[0],
    minS,
    intergreenS,
  ]);
  return [
    markup`<h3>${place}</h3><p>Cycle <b>${cycles[1]} s</b> (was ${cycles[0]} s), offset <b>${offsetS[1]} s</b> (was ${offsetS[0]} s).</p>`,
    order &&
      paragraph(
        `Rings ${order[1].join(' and ')} (${String(order[0]) === String(order[1]) ? 'as before' : `were ${order[0].join(' and ')}`}).`,
      ),
    table(
      ['phase', 'green for', 'new green (s)', 'old green (s)', 'minimum (s)', 'then amber and all-red (s)'],
      rows,
    ),
  ];
}

export function timingSheet(before: Scenario, retiming: Retiming): string {
  const changes = planChanges(before, retiming.scenario);
  const policies = retiming.check.policies.map(({ name }) => ({ name, scenario: before }));
  const sheets = [
    paragraph(
      "Phases, ambers and all-reds are as they were. A fixed plan's first stage begins its offset after midnight, and again every cycle. A ring controller's greens are its maximums, and its offset marks the same instant as before.",
    ),
    changes.map(planSheet),
  ];
  return page(
    `${before.name}: signal timings`,
    `${changes.length} of ${before.signals.length} signals have new plans`,
    [
      list([...retimingVerdicts(retiming), ...retiming.notices]),
      figuresTable(retiming.check),
      changes.length > 0 && section('Timing sheet', sheets),
      detailSections(policies, retiming.check),
    ],
  );
}
