import { InputError } from '@cellway/base';
import type { Scenario } from '../scenario.ts';
import { corridor } from './corridor.ts';
import { grid } from './grid.ts';
import { motorway } from './motorway.ts';
import { town } from './town.ts';

const GENERATORS = {
  town: { generate: town, smallest: 2, largest: 60 },
  grid: { generate: grid, smallest: 1, largest: 300 },
  corridor: { generate: corridor, smallest: 1, largest: 300 },
  motorway: { generate: motorway, smallest: 1, largest: 300 },
};

export type Bundled = keyof typeof GENERATORS;
export const BUNDLED = Object.keys(GENERATORS) as Bundled[];

export function isBundled(name: string): name is Bundled {
  return Object.hasOwn(GENERATORS, name);
}

/** `size` counts the junctions along a side. */
export function generateScenario(kind: Bundled, size?: number): Scenario {
  const { generate, smallest, largest } = GENERATORS[kind];
  if (size !== undefined && !(Number.isInteger(size) && size >= smallest && size <= largest))
    throw new InputError(
      `a ${kind} cannot have the size ${size}; give a whole number from ${smallest} to ${largest}`,
    );
  return generate(size);
}
