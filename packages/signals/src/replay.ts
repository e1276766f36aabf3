import { runningTotals } from '@cellway/network';
import { ASPECT_LETTERS, cycleS, type Plan } from './signal.ts';
import type { Display, Site } from './wiring.ts';

/** A change is a group and the aspect that it gets. */
const ASPECT_BITS = 3;

const enum Stage {
  DurationS,
  /** The stage after it, or -1 where the plan's times are not whole seconds, and must not be summed. */
  Next,
  /** Its changes against the stage before, which end where the next record's begin. */
  FirstChange,
  Size,
}

function isInWholeSeconds({ offsetS, stages }: Plan): boolean {
  return [offsetS, ...stages.map(({ durationS }) => durationS)].every((timeS) => timeS === (timeS | 0));
}

/** All fixed plans in a few flat arrays, as a city's lights change a hundred times a second. */
export class Replay {
  private readonly firstStage: Int32Array;
  private readonly stages: Int32Array;
  private readonly changes: Int32Array;
  /** Per signal, the stage that it shows, and when that ends. */
  private readonly shown: Int32Array;
  private readonly endsS: Float64Array;
  private readonly display: Display;

  constructor(private readonly site: Site) {
    const { signals, wiring } = site;
    const firstStage = (this.firstStage = runningTotals(signals.map(({ plan }) => plan.stages.length)));
    const [records, changes]: number[][] = [[], []];
    signals.forEach(({ plan }, signal) => {
      const isWhole = isInWholeSeconds(plan);
      plan.stages.forEach(({ state, durationS }, i, { length }) => {
        const before = plan.stages.at(i - 1)!.state;
        records.push(
          durationS,
          isWhole ? (firstStage[signal] + ((i + 1) % length)) * Stage.Size : -1,
          changes.length,
        );
        for (let group = 0; group < state.length; group++) {
          if (state[group] !== before[group])
            changes.push(
              ((wiring.firstGroup[signal] + group) << ASPECT_BITS) | ASPECT_LETTERS.indexOf(state[group]),
            );
        }
      });
    });
    this.stages = Int32Array.from([...records, 0, -1, changes.length]);
    this.changes = Int32Array.from(changes);
    this.shown = new Int32Array(signals.length);
    this.endsS = new Float64Array(signals.length);
    this.display = site.display;
  }

  /** Shows a plan's stage for this time, and gives the time at which it ends. */
  show(signal: number, timeS: number): number {
    const { plan } = this.site.signals[signal];
    const { aspects, sinceS } = this.display;
    const lengthS = cycleS(plan);
    let stage = 0;
    let endS = timeS - ((((timeS - plan.offsetS) % lengthS) + lengthS) % lengthS) + plan.stages[0].durationS;
    while (endS <= timeS && stage + 1 < plan.stages.length) endS += plan.stages[++stage].durationS;
    const { state } = plan.stages[stage];
    for (let i = 0, group = this.site.wiring.firstGroup[signal]; i < state.length; i++, group++) {
      const aspect = ASPECT_LETTERS.indexOf(state[i]);
      if (aspects[group] !== aspect) sinceS[group] = timeS;
      aspects[group] = aspect;
    }
    this.shown[signal] = (this.firstStage[signal] + stage) * Stage.Size;
    return (this.endsS[signal] = endS);
  }

  /** The same, once the stage last shown has ended. It touches only the groups that change. */
  showNext(signal: number, timeS: number): number {
    const { stages, changes } = this;
    const { aspects, sinceS } = this.display;
    const stage = stages[this.shown[signal] + Stage.Next];
    if (stage < 0 || timeS !== this.endsS[signal] || stages[stage + Stage.DurationS] === 0)
      return this.show(signal, timeS);
    for (let i = stages[stage + Stage.FirstChange]; i < stages[stage + Stage.Size + Stage.FirstChange]; i++) {
      sinceS[changes[i] >> ASPECT_BITS] = timeS;
      aspects[changes[i] >> ASPECT_BITS] = changes[i] & ((1 << ASPECT_BITS) - 1);
    }
    this.shown[signal] = stage;
    return (this.endsS[signal] = timeS + stages[stage + Stage.DurationS]);
  }
}
