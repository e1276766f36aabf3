// The runs of one case, added up for any set of turns.
import { round, SECONDS_PER_HOUR, sum } from '@cellway/base';
import {
  capacitiesPerH,
  levelOfService,
  QUARTER_S,
  quartersOf,
  sharesOnRed,
  signalDelayS,
  signDelayS,
  type StudyLayout,
  type StudyPeriod,
  type StudyRun,
} from '@cellway/measures';
import type { Control } from '@cellway/network';
import { estimate, mean } from '../statistics.ts';
import type { Service } from './results.ts';

/** The manual's start-up loss in each green. */
const START_UP_S = 2;
/** The manual has no model of turning on red, so its formula says little where more than this share do. */
const MOST_ON_RED = 0.2;

export const tenths = (value: number | null): number | null =>
  value !== null && Number.isFinite(value) ? round(value, 1) : null;

function added(columns: readonly Float64Array[]): Float64Array {
  const total = new Float64Array(columns[0].length);
  for (const column of columns) for (let i = 0; i < total.length; i++) total[i] += column[i];
  return total;
}

export class Findings {
  /** Per turn. */
  private readonly capacityPerH: number[];
  private readonly onRed: number[];
  /** The signals whose greens gap out. */
  private readonly actuated: Set<string | undefined>;
  /** Per junction: its signal's cycles in the period, as told by the through turn that is served most often. */
  private readonly cycles: number[];
  private readonly quarters: number;
  private readonly periodS: number;
  private readonly goS: Float64Array;

  constructor(
    readonly layout: StudyLayout,
    readonly runs: readonly StudyRun[],
    period: StudyPeriod,
    private readonly plannedPerH?: Float64Array,
  ) {
    [this.quarters, this.periodS] = [quartersOf(period), period.toS - period.fromS];
    const [lanes, laneUse, goS, spells] = (['lanes', 'laneUse', 'goS', 'spells'] as const).map((name) =>
      added(runs.map(({ discharge }) => discharge[name])),
    );
    this.goS = goS;
    this.onRed = sharesOnRed(layout, { lanes, laneUse, goS, spells });
    this.actuated = new Set(runs[0].greens.flatMap(({ signal, ends }) => (ends['gap-out'] ? signal : [])));
    this.cycles = layout.junctions.map(() => 0);
    layout.turns.forEach(({ junction, turn: way }, turn) => {
      if (way === 'straight')
        this.cycles[junction] = Math.max(
          this.cycles[junction],
          this.of((run) => run.cycles[turn]),
        );
    });
    this.capacityPerH = capacitiesPerH(layout, { lanes, laneUse, goS, spells }, runs.length * this.periodS);
  }

  /** A mean over the seeds. */
  of(read: (run: StudyRun) => number): number {
    return mean(this.runs.map(read));
  }

  perHour(read: (run: StudyRun) => number): number {
    return (this.of(read) * SECONDS_PER_HOUR) / this.periodS;
  }

  demandPerH(turns: readonly number[]): number {
    return sum(
      turns.map((turn) => this.plannedPerH?.[turn] ?? this.perHour((run) => run.turns.demanded[turn])),
    );
  }

  /** Turns that share a lane have one ratio of volume to capacity, so each has the part that its demand is. */
  capacityOf(turn: number): number {
    const members = this.usedGroup(turn);
    const share = this.demandPerH([turn]) / this.demandPerH(members);
    return members.includes(turn) ? sum(members.map((one) => this.capacityPerH[one])) * share : NaN;
  }

  /** A last part that is short of a quarter is not one. */
  busiestQuarter(turns: readonly number[]): number {
    const whole = Array.from({ length: Math.max(Math.floor(this.periodS / QUARTER_S), 1) }, (_, quarter) =>
      this.of((run) => this.total(run.turns.came, turns, quarter)),
    );
    return whole.indexOf(Math.max(...whole));
  }

  /** NaN for a seed in which nobody came. */
  delaysBySeedS(turns: readonly number[]): number[] {
    return this.runs.map(({ turns: { delayS, came } }) =>
      Math.max(this.total(delayS, turns) / this.total(came, turns), 0),
    );
  }

  service(turns: readonly number[], peak: number, control: Control): Service {
    const { mean: meanS, low, high } = estimate(this.delaysBySeedS(turns).filter(Number.isFinite));
    const inPeak = (name: 'delayS' | 'came'): number =>
      this.of((run) => this.total(run.turns[name], turns, peak));
    const [delayS, peakDelayS] = [meanS, Math.max(inPeak('delayS') / inPeak('came'), 0)].map(tenths);
    return {
      demandPerH: round(this.demandPerH(turns), 1),
      servedPerH: round(
        this.perHour((run) => sum(turns.map((turn) => run.turns.served[turn]))),
        1,
      ),
      delayS,
      delayLowS: tenths(low && Math.max(low, 0)),
      delayHighS: tenths(high),
      level: delayS === null ? null : levelOfService(delayS, control),
      peakDelayS,
      peakLevel: peakDelayS === null ? null : levelOfService(peakDelayS, control),
      changeS: null,
      worse: false,
    };
  }

  /** For a turn's whole lane group, in one quarter. */
  formulaDelayS(turn: number, quarter: number): number {
    const { control, connector, junction } = this.layout.turns[turn];
    const members = this.usedGroup(turn);
    const periodH = Math.min(QUARTER_S, this.periodS) / SECONDS_PER_HOUR;
    const perHour = this.of((run) => this.total(run.turns.came, members, quarter)) / periodH;
    const loading = { perHour, capacityPerH: sum(members.map((one) => this.capacityPerH[one])), periodH };
    if (!members.includes(turn) || this.onRed[turn] > MOST_ON_RED) return NaN;
    if (control !== 'signal') return signDelayS({ ...loading, stops: control === 'stop' });
    const cycles = this.of((run) => run.cycles[turn]);
    const goS = (this.goS[2 * turn] + this.goS[2 * turn + 1]) / this.runs.length;
    const served = (name: 'served' | 'servedOnGreen'): number =>
      this.of((run) => sum(members.map((one) => run.turns[name][one])));
    return signalDelayS({
      ...loading,
      cycleS: this.periodS / Math.max(cycles, this.cycles[junction], 1),
      isActuated: this.actuated.has(connector.signal),
      greenShare: Math.max(goS - START_UP_S * cycles, 0) / this.periodS,
      arrivingOnGreen: served('servedOnGreen') / served('served'),
    });
  }

  private usedGroup(turn: number): number[] {
    const { turns, groups } = this.layout;
    return groups[turns[turn].group].filter((one) => this.capacityPerH[one] > 0);
  }

  private total(column: Float64Array, turns: readonly number[], quarter?: number): number {
    const { quarters } = this;
    return sum(
      turns.map((turn) =>
        quarter === undefined
          ? sum(column.subarray(turn * quarters, (turn + 1) * quarters))
          : column[turn * quarters + quarter],
      ),
    );
  }
}
