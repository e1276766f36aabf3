import { InputError } from '@cellway/base';

export interface NumberParameter {
  default: number;
  min: number;
  max: number;
  integer?: boolean;
  meaning: string;
}

export interface ChoiceParameter {
  default: string;
  choices: readonly string[];
  meaning: string;
}

/** Declared once; the command line, the docs and the app's sliders are made from it. */
export type Parameter = NumberParameter | ChoiceParameter;
export type Parameters = Record<string, Parameter>;

export type ParameterValues<P extends Parameters = Parameters> = {
  [Name in keyof P]: P[Name]['default'] extends number
    ? number
    : P[Name]['default'] extends string
      ? string
      : number | string;
};

/** Values as a user gives them; numbers may still be text. */
export type Settings = Record<string, number | string | boolean>;

export function probability(byDefault: number, meaning: string): NumberParameter {
  return { default: byDefault, min: 0, max: 1, meaning };
}

export function wholeNumber(byDefault: number, min: number, max: number, meaning: string): NumberParameter {
  return { default: byDefault, min, max, integer: true, meaning };
}

export function describeRange(parameter: Parameter): string {
  if ('choices' in parameter) return `one of ${parameter.choices.join(', ')}`;
  return `a ${parameter.integer ? 'whole ' : ''}number from ${parameter.min} to ${parameter.max}`;
}

function checkedValue(parameter: Parameter, given: string): number | string | undefined {
  if ('choices' in parameter) return parameter.choices.includes(given) ? given : undefined;
  const value = given === '' ? NaN : Number(given);
  const inRange = value >= parameter.min && value <= parameter.max;
  return inRange && (!parameter.integer || Number.isInteger(value)) ? value : undefined;
}

/** The defaults with the settings laid over them. `owner` names the model in messages. */
export function resolveParameters<P extends Parameters>(
  owner: string,
  parameters: P,
  settings: Settings = {},
): ParameterValues<P> {
  const values = Object.fromEntries(
    Object.entries(parameters).map(([name, { default: value }]) => [name, value]),
  );
  for (const [name, given] of Object.entries(settings)) {
    if (!Object.hasOwn(parameters, name)) {
      const known = Object.keys(parameters).join(', ') || 'none';
      throw new InputError(`${owner} has no parameter "${name}"; it has ${known}`);
    }
    const value = checkedValue(parameters[name], String(given).trim());
    if (value === undefined) {
      throw new InputError(`${owner}: ${name} is ${given}, but must be ${describeRange(parameters[name])}`);
    }
    values[name] = value;
  }
  return values as ParameterValues<P>;
}
