// Fits, simulates and corrects, until the simulated loops count what the real ones did.
import type { Runner } from '@cellway/experiments';
import type { Notices } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { sumOf } from './counts/series.ts';
import { DemandFit } from './demand/demand-fit.ts';
import type { Repair } from './demand/repairs.ts';
import { correctSpeeds, fitOpenRoads, type LinkChanges, withLinkChanges } from './links/link-speeds.ts';
import { geh, GEH_OF_A_MATCH } from './statistics/measures.ts';
import type { Loop, Survey } from './survey/survey.ts';
import { measure, type Measurement } from './validate/measure.ts';

/** Short runs come first, and end before one queue hides the cause of the next. */
const PROBES_S = [900, 1200, 1500, 1800];
/** Whole runs go on while they cost less than this many vehicle updates a seed. */
const RUNS = { least: 4, most: 8, updates: 100e6 };
const GOOD_ENOUGH_LOSS = 0.8;
/** A loop that misses weighs this much more than its GEH, and so does each thousandth of the vehicles lost. */
const PENALTY = { miss: 10, removed: 0.5, waiting: 0.03 };

export interface Round {
  scenario: Scenario;
  measurement: Measurement;
  /** By loop, the held-out ones included. */
  routedPerH: Map<string, number>;
  repairs: Repair[];
  links: LinkChanges;
}

export interface RoundOptions {
  /** The survey's loops that the fit may see. */
  fitted: Loop[];
  seeds: number[];
  repair: boolean;
  runner: Runner;
  notices: Notices;
  onProgress?: (task: string, share: number) => void;
}

function lossOf(fitted: readonly Loop[], measurement: Measurement): number {
  const errors = fitted.map((loop) => geh(measurement.flowPerH(loop), loop.flowPerH));
  const lost = sumOf(measurement.summaries, ({ vehicles }) => {
    return (
      (1000 * (PENALTY.removed * vehicles.removed + PENALTY.waiting * vehicles.waiting)) /
      (vehicles.demanded || 1)
    );
  });
  const misfit = sumOf(errors, (error) => error + (error < GEH_OF_A_MATCH ? 0 : PENALTY.miss));
  return misfit / fitted.length + lost / measurement.summaries.length;
}

/** Gives the round whose runs came nearest to the fitted loops. */
export async function bestRound(given: Scenario, survey: Survey, options: RoundOptions): Promise<Round> {
  const { fitted, seeds, runner, onProgress } = options;
  const seen = { ...survey, loops: fitted };
  onProgress?.('fitting routes', 0);
  const open = await fitOpenRoads(given, fitted, { runner, seed: seeds[0] });
  const fit = new DemandFit(withLinkChanges({ ...given, model: open.model }, open.links), {
    ...seen,
    ...options,
    seed: seeds[0],
  });
  for (const [i, durationS] of PROBES_S.entries()) {
    onProgress?.('finding bottlenecks', 0.1 + (0.3 * i) / PROBES_S.length);
    const probe = fit.probe(durationS);
    const lastHalf = { ...seen, fromS: probe.startS + durationS / 2, toS: probe.startS + durationS };
    const freshSeeds = seeds.map((seed) => seed + (i + 1) * seeds.length);
    fit.learnFromProbe(await measure(probe, lastHalf, { runner, seeds: freshSeeds, withWaits: true }));
  }
  let best: (Round & { loss: number }) | undefined;
  let speeds: LinkChanges = {};
  for (let run = 1, runs = RUNS.least; ; run++) {
    onProgress?.('correcting by simulation', 0.4 + (0.6 * (run - 1)) / runs);
    const scenario = withLinkChanges(fit.scenario(), speeds);
    const measurement = await measure(scenario, survey, { runner, seeds, withWaits: true });
    const corrected = correctSpeeds(seen, measurement, open.links);
    const loss = lossOf(fitted, measurement);
    // The first run's links do not have their measured speeds yet.
    const isFair = run > 1 || Object.keys(corrected).length === 0;
    if (isFair && (!best || loss < best.loss)) {
      const routedPerH = new Map(survey.loops.map((loop) => [loop.id, fit.routedPerH(loop)]));
      best = {
        scenario,
        measurement,
        routedPerH,
        repairs: fit.repairs,
        links: { ...open.links, ...speeds },
        loss,
      };
    }
    runs = Math.min(Math.max(Math.floor(RUNS.updates / measurement.vehicleUpdates), RUNS.least), RUNS.most);
    if (best && (run >= runs || (run > 1 && best.loss < GOOD_ENOUGH_LOSS))) return best;
    speeds = corrected;
    fit.learnFromRun(
      measurement,
      fitted.map((loop) => measurement.flowPerH(loop)),
      run < runs - 1,
    );
  }
}
