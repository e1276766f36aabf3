// The timing sheet: each signal's plan before and after, as a page and as a table.
import type { Retiming } from '@cellway/experiments';
import { csvTable } from '@cellway/formats';
import { round } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { cycleS, phasesOf, type Signal } from '@cellway/signals';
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
  phases: { greens: string[]; greenS: number[]; intergreenS: number; minS: number }[];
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
  return before.signals.flatMap((signal, i) =>
    signal.plan === after.signals[i].plan ? [] : [planChange(words, signal, after.signals[i])],
  );
}

export function retimingVerdicts({ check, isImproved, runs }: Retiming): string[] {
  const outcome = isImproved
    ? `The search took ${runs} runs, and its plans were checked on ${check.seeds} seeds that it never saw.`
    : `In ${runs} runs the search found no plans that are surely better, so the existing ones are kept. A longer search may find some.`;
  return [...verdicts(check), outcome];
}

export function timingsCsv(changes: readonly PlanChange[]): string {
  const rows = changes.flatMap(({ id, place, cycleS: cycles, offsetS, phases }) =>
    phases.map(({ greens, greenS, intergreenS }, p) => [
      ...[id, place, p + 1, greens.join('; '), greenS[1], intergreenS, cycles[1], offsetS[1]],
      ...[greenS[0], cycles[0], offsetS[0]],
    ]),
  );
  const header =
    'signal,place,phase,green_for,green_s,intergreen_s,cycle_s,offset_s,old_green_s,old_cycle_s,old_offset_s';
  return csvTable(header.split(','), rows);
}

function planSheet({ place, cycleS: cycles, offsetS, phases }: PlanChange): Content {
  const rows = phases.map(({ greens, greenS, intergreenS, minS }, p) => [
    p + 1,
    greens.map((line) => markup`<div>${line}</div>`),
    greenS[1],
    greenS[0],
    minS,
    intergreenS,
  ]);
  return [
    markup`<h3>${place}</h3><p>Cycle <b>${cycles[1]} s</b> (was ${cycles[0]} s), offset <b>${offsetS[1]} s</b> (was ${offsetS[0]} s).</p>`,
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
      "Phases, their order, ambers and all-reds are as they were. A plan's first stage begins its offset after midnight, and again every cycle.",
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
