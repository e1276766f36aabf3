// Parsers for the values of command-line options.
import { InputError, LONGEST_S, parseDurationS } from '@cellway/base';
import type { Settings } from '@cellway/lattice';
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumberFrom(min: number, max: number = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** Reads `0.15` or `15%`. */
export function share(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (/\d/.test(text) && value >= 0 && value <= 1) return value;
  throw new InvalidArgumentError('Give a share from 0 to 1, such as 15% or 0.15.');
}

/** Collects an option that may be repeated. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function choiceOption(flags: string, meaning: string, choices: readonly string[]): Option {
  return new Option(flags, meaning).choices(choices);
}

export function durationS(text: string): number {
  try {
    const timeS = parseDurationS(text);
    if (timeS <= LONGEST_S) return timeS;
    throw new InvalidArgumentError('Give a year at the most.');
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(`${error.message}.`) : error;
  }
}

/** Collects repeated `--set NAME=VALUE`. */
export function setting(text: string, earlier: Settings = {}): Settings {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Write it as NAME=VALUE, such as p=0.1.');
  return { ...earlier, [text.slice(0, at).trim()]: text.slice(at + 1) };
}

export function commaList(text: string): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes(''))
    throw new InvalidArgumentError('Part the items with single commas, and leave none empty.');
  return items;
}
