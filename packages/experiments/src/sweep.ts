// A parameter sweep on streets is a comparison whose policies are the combinations of some values.
import { forCaller, InputError, optionName } from '@cellway/base';
import { MOST_TRIPS } from '@cellway/demand';
import { type Scenario, withController, withTrips } from '@cellway/scenario';
import { chooseController, FIXED } from '@cellway/signals';
import type { Policy } from './compare/compare.ts';

const MOST_COMBINATIONS = 10_000;

export interface Varied {
  /** One of `SWEPT`. */
  name: string;
  values: readonly (string | number)[];
}

export interface SweepPoint extends Policy {
  /** In the order of what is varied. */
  values: (string | number)[];
}

export const SWEPT = {
  demand: 'a factor on all traffic',
  trips: 'generated trips in the first hour, in place of the demand',
  rerouting: 'the share of drivers who look for a quicker way',
  model: "a rule set's id",
  'model.NAME': 'a parameter of the rule set',
  signals: "a controller's name",
  'signals.NAME': 'a setting of the controllers',
};

function numberUpTo(most: number, name: string, value: string | number): number {
  const number = String(value).trim() === '' ? NaN : Number(value);
  if (number >= 0 && number <= most) return number;
  throw new InputError(`${name} is "${value}", but must be a number from 0 to ${most}`);
}

export function withDemandFactor(scenario: Scenario, factor: number): Scenario {
  const scalings = [...scenario.demand.scalings, { factor, beginS: -Infinity, endS: Infinity }];
  return factor === 1 ? scenario : { ...scenario, demand: { ...scenario.demand, scalings } };
}

/** Fixed plans have no settings, so they are the same at every value. */
function withSignalSetting(scenario: Scenario, name: string, value: string | number): Scenario {
  const signals = scenario.signals.map((signal) => {
    if ((signal.controller ?? FIXED) === FIXED) return signal;
    const settings = { ...signal.settings, [name]: value };
    chooseController(signal.controller, settings);
    return { ...signal, settings };
  });
  return { ...scenario, signals };
}

function withValue(scenario: Scenario, name: string, value: string | number): Scenario {
  const { model, demand } = scenario;
  const [, owner, setting] = /^(model|signals)\.(.+)$/.exec(name) ?? [];
  if (owner === 'model')
    return { ...scenario, model: { ...model, settings: { ...model.settings, [setting]: value } } };
  if (owner === 'signals') return withSignalSetting(scenario, setting, value);
  switch (name) {
    case 'demand':
      return withDemandFactor(scenario, numberUpTo(100, name, value));
    case 'trips':
      return withTrips(scenario, Math.round(numberUpTo(MOST_TRIPS, name, value)));
    case 'rerouting':
      return { ...scenario, demand: { ...demand, reroutingShare: numberUpTo(1, name, value) } };
    case 'model': {
      const { id, laneRule, laneSettings } = model;
      return value === id ? scenario : { ...scenario, model: { id: String(value), laneRule, laneSettings } };
    }
    case 'signals':
      return withController(scenario, String(value));
  }
  throw new InputError(`"${name}" cannot be varied; choose from ${Object.keys(SWEPT).join(', ')}`);
}

/** Every combination of the values, the last varying fastest, as policies for `compare`. */
export function sweepPoints(scenario: Scenario, varied: readonly Varied[]): SweepPoint[] {
  const count = varied.reduce((product, { values }) => product * values.length, 1);
  if (count > MOST_COMBINATIONS)
    throw new InputError(`the sweep has ${count} combinations; keep to ${MOST_COMBINATIONS}`);
  const twice = varied.find(({ name }, n) => varied.findIndex((other) => other.name === name) < n);
  if (twice) throw new InputError(`${twice.name} is varied twice; list all its values once`);
  const combinations = varied.reduce<(string | number)[][]>(
    (soFar, { values }) => soFar.flatMap((earlier) => values.map((value) => [...earlier, value])),
    [[]],
  );
  // A model or a controller is chosen before its settings, which the choice would reset.
  const order = [...varied.keys()].sort(
    (a, b) => Number(varied[a].name.includes('.')) - Number(varied[b].name.includes('.')),
  );
  const points = combinations.map((values) => ({
    name: varied.map(({ name }, n) => `${name}=${values[n]}`).join(' '),
    scenario: order.reduce((changed, n) => withValue(changed, varied[n].name, values[n]), scenario),
    values,
  }));
  const setting = varied.find(({ name }) => name.startsWith('signals.'));
  if (setting && points.every((point) => point.scenario.signals.every(({ settings }) => !settings)))
    throw new InputError(
      `${setting.name} has no effect on fixed plans; choose a controller with ${forCaller('withController', optionName('signals'))}`,
    );
  return points;
}
