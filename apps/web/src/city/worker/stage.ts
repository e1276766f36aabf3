import { Roads, Simulation } from '@cellway/engine';
import type { Progress } from '@cellway/base';
import type { Scenario } from '@cellway/scenario';
import { wireSignals } from '@cellway/signals';
import type { Drawing } from '../drawing.ts';
import type { Plane } from '../plane.ts';
import { CloseUp } from './close-up.ts';
import { drawNetwork } from './overview.ts';
import { type Sheet, sheetOf } from './sheet.ts';
import { Watch } from './watch.ts';

/** A network made ready to run on and to draw, which all scenarios with that network share. */
export class Stage {
  readonly closeUp: CloseUp;
  readonly drawing: Drawing;
  private readonly roads: Roads;
  private readonly sheet: Sheet;

  constructor(
    readonly id: number,
    scenario: Scenario,
    plane: Plane,
  ) {
    this.roads = new Roads(scenario.network, scenario.model);
    const { compiled } = this.roads;
    const { groupOf } = wireSignals(compiled, scenario.signals);
    const groups = new Map(compiled.connectors.map((connector, i) => [connector, groupOf[i]]));
    this.sheet = sheetOf(compiled, plane);
    this.closeUp = new CloseUp(this.sheet, (connector) => groups.get(connector)!);
    this.drawing = drawNetwork(this.sheet, scenario, this.closeUp.boxes);
  }

  get stepS(): number {
    return this.roads.physics.stepS;
  }

  suits({ network }: Scenario): boolean {
    return network === this.roads.compiled.network;
  }

  start(scenario: Scenario, seed: number, progress: Progress): Watch {
    const simulation = new Simulation(scenario, { seed, roads: this.roads, progress });
    return new Watch(simulation, this.sheet, scenario.durationS);
  }
}
