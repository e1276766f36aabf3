import { formatNotice, type Progress } from '@cellway/base';
import { type NetworkSummary, summariseNetwork } from '@cellway/network';
import {
  applyChanges,
  assumptionsOf,
  BUNDLED,
  type CalibrationRecord,
  type Scenario,
  withController,
  writeScenario,
} from '@cellway/scenario';
import { FIXED, listControllers } from '@cellway/signals';
import { strToU8, zipSync } from 'fflate';
import type { Selection } from '../detail.ts';
import type { Drawing, Tile } from '../drawing.ts';
import type { Snapshot } from '../snapshot.ts';
import type { WhatIf } from '../what-if.ts';
import { openSource, type Source } from './open.ts';
import { planeFor } from './sheet.ts';
import { Stage } from './stage.ts';
import type { Watch } from './watch.ts';

export interface About {
  name: string;
  date?: string;
  startS: number;
  durationS?: number;
  stepS: number;
  seed: number;
  model: string;
  network: NetworkSummary;
  hasPlaceOnEarth: boolean;
  attribution?: string;
  /** What was assumed, dropped or repaired. */
  notes: string[];
  calibration?: CalibrationRecord;
  controllers: string[];
  bundled: string[];
}

function changed(base: Scenario, whatIfs: readonly WhatIf[]): Scenario {
  const all = whatIfs.map(({ change }) => change);
  const built = applyChanges(
    base,
    all.filter((change) => change.kind !== 'controller'),
  );
  return all
    .filter((change) => change.kind === 'controller')
    .reduce(
      (scenario, { name, signal }) =>
        withController(scenario, name, { signals: signal === undefined ? undefined : [signal] }),
      built,
    );
}

/** One scenario and its runs: the changed one alone, or the unchanged one before it. */
export class Session {
  private base!: Scenario;
  private seed = 1;
  private scenario!: Scenario;
  /** The unchanged network's, then perhaps a changed one's. */
  private stages: Stage[] = [];
  private stagesMade = 0;
  private watches: Watch[] = [];

  async open(source: Source, progress: Progress): Promise<About> {
    const base = (this.base = await openSource(source, progress));
    const { name, date, startS, durationS, network, calibration } = base;
    progress('drawing the streets', 0);
    this.seed = source.seed ?? 1;
    this.stages = [new Stage(this.stagesMade++, base, planeFor(network))];
    return {
      ...{ name, date, startS, durationS, calibration },
      stepS: this.stages[0].stepS,
      seed: this.seed,
      model: base.model.id,
      network: summariseNetwork(network),
      hasPlaceOnEarth: network.projection !== undefined,
      attribution: network.attribution,
      notes: [...assumptionsOf(base), ...base.notices.map(formatNotice)],
      controllers: listControllers().map((controller) => controller.name),
      bundled: BUNDLED,
    };
  }

  /** Starts anew, and gives each run's stage. If a change is refused, the earlier runs go on. */
  restart(whatIfs: WhatIf[], withUnchanged: boolean, progress: Progress): number[] {
    const scenario = changed(this.base, whatIfs);
    const [first] = this.stages;
    const stage = first.suits(scenario) ? first : new Stage(this.stagesMade++, scenario, first.drawing.plane);
    const before = withUnchanged ? [first.start(this.base, this.seed, progress)] : [];
    this.watches = [...before, stage.start(scenario, this.seed, progress)];
    [this.scenario, this.stages] = [scenario, [first, stage]];
    return withUnchanged ? [first.id, stage.id] : [stage.id];
  }

  /** Brings closures and controllers into the run as it goes. */
  amend(whatIfs: WhatIf[]): void {
    const scenario = changed(this.base, whatIfs);
    const { simulation } = this.watches.at(-1)!;
    simulation.restrict(scenario.restrictions);
    scenario.signals.forEach(({ id, controller = FIXED, settings }, i) => {
      const was = this.scenario.signals[i].controller ?? FIXED;
      if (controller !== was) simulation.lights.setController(id, controller, settings);
    });
    this.scenario = scenario;
  }

  holdPhase(run: number, signal: string, phase?: number): void {
    this.watches[run].simulation.lights.holdPhase(signal, phase);
  }

  select(selection?: Selection): void {
    for (const { inspector } of this.watches) inspector.select(selection);
  }

  /** Makes so many steps, or as many as fit in the time. */
  advance(steps: number, budgetMs: number): Snapshot[] {
    const untilMs = performance.now() + budgetMs;
    for (let made = 0; made < steps && this.watches.some(({ isOver }) => !isOver); made++) {
      for (const watch of this.watches) watch.step();
      if (performance.now() > untilMs) break;
    }
    return this.watches.map((watch) => watch.snapshot());
  }

  drawing(stage: number): Drawing {
    return this.stages.find(({ id }) => id === stage)!.drawing;
  }

  /** None once the stage has been replaced. */
  tile(stage: number, tile: number): Tile | undefined {
    return this.stages.find(({ id }) => id === stage)?.closeUp.draw(tile);
  }

  /** What has gone otherwise than the demand asked, so far. */
  runNotes(): string[] {
    return this.watches.at(-1)!.simulation.notices().map(formatNotice);
  }

  /** The changed scenario's folder, zipped. */
  archive(folder: string): Uint8Array {
    const files = Object.entries(writeScenario(this.scenario));
    return zipSync(Object.fromEntries(files.map(([name, text]) => [`${folder}/${name}`, strToU8(text)])));
  }
}
