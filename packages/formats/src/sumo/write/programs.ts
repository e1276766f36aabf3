import type { Signal, Stage } from '@cellway/signals';
import { nemaElement } from './nema.ts';
import { element, xmlFile } from './xml.ts';

/** It must differ from the ids that the network's own programs have. */
const OVERLAY_PROGRAM = 'cellway';
/** For an actuated green with no range of its own: netconvert's. */
const GREEN_RANGE_S = { minS: 5, maxS: 50 };

function phaseElement(stage: Stage, isActuated: boolean): string {
  const { state, durationS } = stage;
  const stretches = isActuated && /[gG]/.test(state) && !state.includes('y');
  const minDur = stage.minS ?? (stretches ? Math.min(GREEN_RANGE_S.minS, durationS) : undefined);
  const maxDur = stage.maxS ?? (stretches ? Math.max(GREEN_RANGE_S.maxS, durationS) : undefined);
  return element('phase', { duration: durationS, state, minDur, maxDur });
}

export function programElement(
  signal: Pick<Signal, 'plan' | 'controller' | 'rings'>,
  id: string,
  programID: string,
): string {
  const { plan, controller } = signal;
  const nema = nemaElement(signal, id, programID);
  if (nema) return nema;
  const isActuated = controller === 'actuated';
  const phases = plan.stages.map((stage) => phaseElement(stage, isActuated));
  return element(
    'tlLogic',
    { id, type: isActuated ? 'actuated' : 'static', programID, offset: plan.offsetS },
    phases,
  );
}

/** The programs of a signal's schedule and the WAUT that runs them. The network holds its own as program 0. */
export function scheduleElements({ schedule }: Signal, id: string): string[] {
  if (!schedule) return [];
  const switches = schedule.switches.map(({ fromS }, i) => element('wautSwitch', { time: fromS, to: i + 1 }));
  return [
    ...schedule.switches.map((next, i) => programElement(next, id, String(i + 1))),
    element('WAUT', { id, refTime: 0, startProg: 0, period: schedule.periodS }, switches),
    element('wautJunction', { wautID: id, junctionID: id }),
  ];
}

/** An additional file that runs these plans on the SUMO network that they were read from. */
export function writeSumoPrograms(signals: readonly Signal[]): string {
  return xmlFile(
    'additional',
    {},
    signals.map((signal) => programElement(signal, signal.id, OVERLAY_PROGRAM)),
  );
}
