import { InputError } from '@cellway/base';
import { type Parameters, type ParameterValues, resolveParameters, type Settings } from '@cellway/lattice';
import type { Controller } from './controller.ts';
import { actuated } from './controllers/actuated.ts';
import { adaptive } from './controllers/adaptive/index.ts';
import { alinea } from './controllers/alinea.ts';
import { busPriority } from './controllers/bus-priority.ts';
import { greenWave } from './controllers/green-wave.ts';
import { maxPressure } from './controllers/max-pressure.ts';
import { sotl } from './controllers/sotl.ts';
import { timeOfDay } from './controllers/time-of-day.ts';
import { webster } from './controllers/webster.ts';
import { phasesOf } from './phases.ts';
import { DUAL_RING } from './rings/rings.ts';
import type { Plan } from './signal.ts';

/** The name of no controller at all: the plan is replayed as written. */
export const FIXED = 'fixed';

/** Settings that every controller has, since the safety layer reads them. */
const SAFETY_PARAMETERS = {
  amberS: { default: 0, min: 0, max: 30, meaning: "in place of the plan's ambers" },
  longestRedS: {
    default: 120,
    min: 10,
    max: 86_400,
    meaning: 'a vehicle that has stood this long is served next',
  },
} satisfies Parameters;

const BUILT_IN: Record<string, Controller> = {
  webster,
  'green-wave': greenWave,
  'time-of-day': timeOfDay,
  actuated,
  'bus-priority': busPriority,
  sotl,
  'max-pressure': maxPressure,
  adaptive,
  alinea,
};
const controllers = new Map(Object.entries(BUILT_IN));

export interface ControllerInfo {
  name: string;
  meaning: string;
  parameters: Parameters;
}

export function listControllers(): ControllerInfo[] {
  return [
    { name: FIXED, meaning: "the scenario's own plans, as written", parameters: {} },
    ...[...controllers].map(([name, { meaning = '', parameters = {} }]) => ({ name, meaning, parameters })),
    {
      name: DUAL_RING,
      meaning: 'serves the calls on its rings and barriers, as a NEMA controller does',
      parameters: {},
    },
  ];
}

export function hasController(name: string): boolean {
  return name === FIXED || name === DUAL_RING || controllers.has(name);
}

/** Makes a controller available under a name, in this thread. */
export function addController<State, P extends Parameters>(
  name: string,
  controller: Controller<State, P>,
): void {
  if (name === FIXED || name === DUAL_RING || Object.hasOwn(BUILT_IN, name))
    throw new InputError(`"${name}" is a built-in controller; choose another name`);
  if (typeof controller?.decide !== 'function')
    throw new InputError(`${name}: a controller is an object with a function decide(junction, state)`);
  controllers.set(name, controller as Controller);
}

/** A controller with its settings checked. */
export interface Choice {
  name: string;
  /** Absent for `fixed` and `dual-ring`, which choose no phase of the plan. */
  controller?: Controller;
  given: Settings;
  values: ParameterValues;
  amberS?: number;
  longestRedS: number;
}

export function chooseController(name: string = FIXED, given: Settings = {}): Choice {
  if (!hasController(name)) {
    const known = listControllers()
      .map((info) => info.name)
      .join(', ');
    throw new InputError(`there is no controller "${name}"; choose one of ${known}`);
  }
  const controller = controllers.get(name);
  const values = resolveParameters(name, { ...SAFETY_PARAMETERS, ...controller?.parameters }, given);
  const amberS = given.amberS === undefined ? undefined : values.amberS;
  return { name, controller, given, values, amberS, longestRedS: values.longestRedS };
}

export function suits({ controller }: Choice, plan: Plan): boolean {
  return controller?.suits?.(phasesOf(plan)) ?? true;
}

export function checkSuits(choice: Choice, plan: Plan, id: string): Choice {
  if (suits(choice, plan)) return choice;
  throw new InputError(
    `${choice.name} cannot run the signal "${id}", as it ${choice.controller?.meaning ?? 'needs other phases'}; choose another controller for it`,
  );
}

/** Those of the settings that hold under any controller. */
export function safetySettings(settings: Settings = {}): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name]) => Object.hasOwn(SAFETY_PARAMETERS, name)),
  );
}
