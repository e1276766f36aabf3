import { inProcessRunner } from '@cellway/experiments';
import { InputError, Notices, round } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import type { Repair } from './demand/repairs.ts';
import type { LinkChanges } from './links/link-speeds.ts';
import { bestRound, type Round, type RoundOptions } from './rounds.ts';
import { judgeFhwa2004, judgeTag } from './statistics/criteria.ts';
import { type FlowScore, type Pair, scoreFlows } from './statistics/measures.ts';
import { foldsOf, heldOutIds } from './survey/hold-out.ts';
import { type Measurements, type Survey, surveyOf } from './survey/survey.ts';
import { detectorsFor } from './validate/measure.ts';
import { loopsOn } from './validate/other-evidence.ts';
import { judge, meets, seedsFrom, type Validation, type ValidationOptions } from './validate/validate.ts';

export interface CalibrationOptions extends ValidationOptions {
  /** Fits this many more times, each without its share of the detectors, to predict every one unseen. */
  folds?: number;
  /** Adds lanes where a count cannot pass without them, unless this is false. */
  repair?: boolean;
}

export interface Calibration extends Validation {
  repairs: Repair[];
  /** The fitted free speeds and slow-down probabilities. */
  links: LinkChanges;
  /** How many guessed signal plans were timed for the fitted flows. */
  retimedSignals: number;
  /** With no other detectors held out, these are also `heldOut`. */
  folds?: FlowScore & { predictions: (Pair & { id: string; fold: number })[] };
}

const SEEDS = 2;

async function crossValidate(
  given: Scenario,
  survey: Survey,
  count: number,
  options: RoundOptions,
): Promise<NonNullable<Calibration['folds']>> {
  const folds = foldsOf({ ...survey, loops: options.fitted }, count, options.seeds[0]);
  const predicted = folds.map(async (ids, fold) => {
    const [fitted, unseen] = [false, true].map((isHeld) =>
      options.fitted.filter(({ id }) => ids.includes(id) === isHeld),
    );
    const { measurement } = await bestRound(given, survey, {
      ...options,
      fitted,
      notices: new Notices(),
      onProgress: undefined,
    });
    return unseen.map((loop) => ({
      id: loop.id,
      fold,
      observed: round(loop.flowPerH, 1),
      simulated: round(measurement.flowPerH(loop), 1),
    }));
  });
  const predictions = (await Promise.all(predicted)).flat();
  return { ...scoreFlows(predictions), predictions };
}

function withFolds(result: Calibration, folds: NonNullable<Calibration['folds']>): Calibration {
  if (result.heldOut.detectors > 0) return { ...result, folds };
  const { predictions: flowsPerH, ...heldOut } = folds;
  const criteria = {
    ...result.criteria,
    heldOut: [...judgeTag({ flowsPerH }), ...judgeFhwa2004({ flowsPerH })],
  };
  return { ...result, folds, heldOut, criteria, pass: meets(criteria, result.standard) };
}

function calibrated(
  { scenario }: Round,
  survey: Survey,
  heldOut: string[],
  { detectors }: Validation,
): Scenario {
  const { date, fromS, toS } = survey;
  const twins = detectorsFor(survey, scenario.startS);
  const others = scenario.detectors.filter(({ id }) => !twins.some((twin) => twin.id === id));
  return {
    ...scenario,
    date,
    detectors: [...twins, ...others],
    calibration: { fromS, toS, heldOut, detectors },
  };
}

/**
 * Fits whole trips to counts, with the scenario's own demand as the prior if it has any. The scenario
 * that comes back gives the result's figures again when it is validated with the same seeds.
 */
export async function calibrate(
  given: Scenario,
  measurements: Measurements,
  options: CalibrationOptions,
): Promise<{ scenario: Scenario; result: Calibration }> {
  const { seed = 1, holdOut = [], repair = true, runner = inProcessRunner, progress } = options;
  const survey = surveyOf(given, measurements, options);
  for (const line of options.screenlines ?? []) loopsOn(line, survey);
  const held = heldOutIds(survey, holdOut, seed);
  const fitted = survey.loops.filter(({ id }) => !held.includes(id));
  if (fitted.length === 0) throw new InputError('every detector with counts is held out; leave some to fit');
  const [seeds, notices] = [seedsFrom(seed, options.seeds ?? SEEDS), new Notices()];
  const rounds = { fitted, seeds, repair, runner, notices, onProgress: progress };
  const [folds, best] = await Promise.all([
    options.folds ? crossValidate(given, survey, options.folds, rounds) : undefined,
    bestRound(given, survey, rounds),
  ]);
  progress?.('calibrating', 1);
  const validation = judge(survey, best.measurement, { ...options, held, seeds, notices: notices.list() });
  const result: Calibration = {
    ...validation,
    detectors: validation.detectors.map((one) =>
      one.leftOut ? one : { ...one, routed: round(best.routedPerH.get(one.id)!, 1) },
    ),
    repairs: best.repairs,
    links: best.links,
    retimedSignals: given.signals.filter(({ guessed }) => guessed).length,
  };
  return {
    scenario: calibrated(best, survey, held, validation),
    result: folds ? withFolds(result, folds) : result,
  };
}
