import { InputError } from '@cellway/base';
import type { Settings } from '@cellway/lattice';
import { chooseController, FIXED, safetySettings, scheduleUnder, type Signal, suits } from '@cellway/signals';
import type { Scenario } from './scenario.ts';

export interface ControllerOptions {
  /** In place of the plans' ambers. `fixed` keeps its own. */
  amberS?: number;
  settings?: Settings;
  /** The ids of the signals to change; all that the controller suits unless given. */
  signals?: readonly string[];
}

function controlled(signal: Signal, name: string, { amberS, settings }: ControllerOptions): Signal {
  if (name === FIXED) return { ...signal, controller: undefined, settings: undefined };
  const kept = name === signal.controller ? signal.settings : safetySettings(signal.settings);
  const merged = { ...kept, ...settings, ...(amberS !== undefined && { amberS }) };
  chooseController(name, merged);
  return { ...signal, controller: name, settings: merged };
}

/** The scenario with its signals under this controller; with no name, each keeps its own. */
export function withController(scenario: Scenario, name?: string, options: ControllerOptions = {}): Scenario {
  const choice = chooseController(name);
  const suited = scenario.signals.filter(({ plan }) => suits(choice, plan)).map(({ id }) => id);
  if (suited.length === 0 && scenario.signals.length > 0)
    throw new InputError(`${name} suits none of the scenario's signals; choose another controller`);
  const chosen = new Set(options.signals ?? suited);
  const known = new Set(scenario.signals.map(({ id }) => id));
  const unknown = options.signals?.find((id) => !known.has(id));
  if (unknown !== undefined) throw new InputError(`there is no signal "${unknown}"; check its id`);
  const signals = scenario.signals.map((signal) => {
    if (!chosen.has(signal.id)) return signal;
    const changed = controlled(signal, name ?? signal.controller ?? FIXED, options);
    return name && signal.schedule ? { ...changed, schedule: scheduleUnder(name, signal) } : changed;
  });
  return { ...scenario, signals };
}
