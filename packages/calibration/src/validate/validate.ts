import type { TrafficSummary } from '@cellway/engine';
import { inProcessRunner, type Runner } from '@cellway/experiments';
import { type Notice, Notices, type Progress, round } from '@cellway/base';
import type { DetectorRecord, Scenario } from '@cellway/scenario';
import { endS, flowPerH, isSound, lengthS } from '../counts/series.ts';
import { type Contradiction, findContradictions } from '../placing/contradictions.ts';
import { type Criterion, judgeFhwa2004, judgeTag } from '../statistics/criteria.ts';
import { type FlowScore, geh, type Pair, scoreFlows, totalOf } from '../statistics/measures.ts';
import { type HoldOut, heldOutIds } from '../survey/hold-out.ts';
import { type Loop, type Measurements, type Period, type Survey, surveyOf } from '../survey/survey.ts';
import { measure, type Measurement } from './measure.ts';
import {
  type JourneyTime,
  judgeDayToDay,
  loopsOn,
  type NamedPair,
  type Screenline,
  timeJourneys,
} from './other-evidence.ts';

export interface ValidationOptions extends Period {
  /** For `validate`, those that the scenario's calibration held out unless given. */
  holdOut?: HoldOut;
  /** The first seed; 1 unless given. */
  seed?: number;
  /** How many runs are averaged. */
  seeds?: number;
  /** The one that decides `pass`; TAG's unless given. */
  standard?: Criterion['standard'];
  screenlines?: readonly Screenline[];
  journeyTimes?: readonly JourneyTime[];
  runner?: Runner;
  progress?: Progress;
}

export interface DetectorResult extends DetectorRecord {
  positionM: number | null;
  observedSpeedKmh: number | null;
  simulatedSpeedKmh: number | null;
  /** After a calibration: the flow that the routes send past it, whether or not it gets there. */
  routed?: number;
  /** What a person should check about its place. */
  doubts: string[];
}

export interface Validation {
  /** The standard's criteria hold for the fitted detectors, and for the held-out ones. */
  pass: boolean;
  standard: Criterion['standard'];
  date?: string;
  fromS: number;
  toS: number;
  seeds: number[];
  fitted: FlowScore;
  heldOut: FlowScore;
  criteria: Record<'fitted' | 'heldOut', Criterion[]>;
  detectors: DetectorResult[];
  screenlines: NamedPair[];
  journeyTimesS: NamedPair[];
  contradictions: Contradiction[];
  /** Of the first seed's run, its warm-up included. */
  run: TrafficSummary;
  notices: Notice[];
}

const SEEDS = 3;

export function seedsFrom(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i);
}

const tenths = (value: number | null): number | null => (value === null ? null : round(value, 1));

function intervalOf(
  loop: Loop,
  count: Loop['counts'][number],
  fromS: number,
  measurement: Measurement,
): DetectorRecord['series'][number] {
  const span = { fromS: Math.max(count.startS, fromS), toS: endS(count) };
  const observedKmh = isSound(count) ? count.speedKmh : null;
  const simulatedKmh = observedKmh === null ? null : measurement.speedKmh(loop, span);
  return {
    startS: count.startS,
    durationS: lengthS(count),
    observed: isSound(count) ? round(flowPerH(count), 1) : null,
    simulated: round(measurement.flowPerH(loop, span), 1),
    ...(observedKmh !== null && { observedSpeedKmh: round(observedKmh, 1) }),
    ...(simulatedKmh !== null && { simulatedSpeedKmh: round(simulatedKmh, 1) }),
  };
}

function resultOf(
  loop: Loop,
  heldOut: boolean,
  { fromS, toS }: Survey,
  measurement: Measurement,
): DetectorResult {
  const { id, link, positionM, doubts, counts, toLink } = loop;
  const simulated = measurement.flowPerH(loop);
  const inPeriod = counts.filter((count) => !toLink && count.startS < toS && endS(count) > fromS);
  return {
    id,
    link,
    heldOut,
    observed: round(loop.flowPerH, 1),
    simulated: round(simulated, 1),
    geh: round(geh(simulated, loop.flowPerH), 2),
    observedSpeedKmh: tenths(loop.speedKmh),
    simulatedSpeedKmh: tenths(measurement.speedKmh(loop)),
    leftOut: null,
    positionM,
    doubts,
    series: inPeriod.map((count) => intervalOf(loop, count, fromS, measurement)),
  };
}

function detectorResults(
  survey: Survey,
  held: readonly string[],
  measurement: Measurement,
): DetectorResult[] {
  const figures = {
    observed: null,
    simulated: null,
    geh: null,
    observedSpeedKmh: null,
    simulatedSpeedKmh: null,
  };
  const leftOut = survey.leftOut.map(({ id, link, reason }): DetectorResult => {
    return {
      id,
      link,
      heldOut: held.includes(id),
      ...figures,
      leftOut: reason,
      positionM: null,
      doubts: [],
      series: [],
    };
  });
  const judged = survey.loops.map((loop) => resultOf(loop, held.includes(loop.id), survey, measurement));
  return [...judged, ...leftOut].sort((a, b) => (a.id < b.id ? -1 : 1));
}

export function meets(criteria: Validation['criteria'], standard: Criterion['standard']): boolean {
  const judged = [...criteria.fitted, ...criteria.heldOut].filter(
    (one) => one.standard === standard && one.pass !== null,
  );
  return judged.length > 0 && judged.every(({ pass }) => pass);
}

export interface Judging extends Pick<ValidationOptions, 'standard' | 'screenlines' | 'journeyTimes'> {
  held: readonly string[];
  seeds: number[];
  notices: readonly Notice[];
}

export function judge(survey: Survey, measurement: Measurement, judging: Judging): Validation {
  const { held, seeds, standard = 'TAG M3.1', screenlines = [], journeyTimes = [] } = judging;
  const { loops, date, fromS, toS } = survey;
  const pairOf = (loop: Loop): Pair => ({ observed: loop.flowPerH, simulated: measurement.flowPerH(loop) });
  const [fitted, heldOut] = [false, true].map((isHeld) =>
    loops.filter(({ id }) => held.includes(id) === isHeld),
  );
  const lines = screenlines.map((line) => loopsOn(line, survey).map(pairOf));
  const journeyTimesS = timeJourneys(journeyTimes, survey, measurement);
  const criteriaOf = (own: Loop[], further = {}): Criterion[] => {
    const evidence = { flowsPerH: own.map(pairOf), ...further };
    return [...judgeTag(evidence), ...judgeFhwa2004(evidence), ...judgeDayToDay(own, survey, measurement)];
  };
  const criteria = {
    fitted: criteriaOf(fitted, { screenlines: lines, journeyTimesS }),
    heldOut: criteriaOf(heldOut),
  };
  const flowsPerH = new Map(loops.map((loop) => [loop.id, loop.flowPerH]));
  return {
    pass: meets(criteria, standard),
    standard,
    date,
    fromS,
    toS,
    seeds,
    fitted: scoreFlows(fitted.map(pairOf)),
    heldOut: scoreFlows(heldOut.map(pairOf)),
    criteria,
    detectors: detectorResults(survey, held, measurement),
    screenlines: screenlines.map(({ name }, i) => ({ name, ...totalOf(lines[i]) })),
    journeyTimesS,
    contradictions: findContradictions(measurement.compiled.network, loops, flowsPerH),
    run: measurement.summaries[0],
    notices: [...survey.notices, ...judging.notices, ...measurement.notices],
  };
}

function rememberedHoldOut({ calibration }: Scenario, { loops, leftOut }: Survey): string[] {
  if (!calibration) return [];
  const fitted = new Set(
    calibration.detectors.filter((one) => !one.heldOut && !one.leftOut).map(({ id }) => id),
  );
  const isUnseen = (id: string): boolean => !fitted.has(id);
  return [
    ...loops.map(({ id }) => id).filter(isUnseen),
    ...leftOut.map(({ id }) => id).filter((id) => calibration.heldOut.includes(id)),
  ];
}

function periodNotices({ date, startS, durationS = Infinity }: Scenario, survey: Survey): Notice[] {
  const notices = new Notices();
  if (date && survey.date && date !== survey.date)
    notices.add(`the scenario is of ${date}, and is judged by the same hours of ${survey.date}`);
  if (startS === survey.fromS)
    notices.add('the scenario has no warm-up: the roads are empty when the period begins');
  if (startS + durationS < survey.toS)
    notices.add('the scenario ends before the period does, and was run on');
  return notices.list();
}

/** Judges any scenario by what its simulated detectors count. Those that its calibration never saw are scored apart. */
export async function validate(
  scenario: Scenario,
  measurements: Measurements,
  options: ValidationOptions,
): Promise<Validation> {
  const { seed = 1, holdOut, runner = inProcessRunner, progress } = options;
  const survey = surveyOf(scenario, measurements, options);
  const held =
    holdOut === undefined ? rememberedHoldOut(scenario, survey) : heldOutIds(survey, holdOut, seed);
  const seeds = seedsFrom(seed, options.seeds ?? SEEDS);
  progress?.('simulating', 0);
  const measurement = await measure(scenario, survey, {
    runner,
    seeds,
    onProgress: (share) => progress?.('simulating', share),
  });
  return judge(survey, measurement, { ...options, held, seeds, notices: periodNotices(scenario, survey) });
}
