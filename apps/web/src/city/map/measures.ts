// What the links can be coloured by.
import { signal } from '@preact/signals';
import { rampOf, rgbOf } from '../../ui/colour.ts';
import type { Palette } from '../../ui/theme.ts';
import type { LinkTraffic } from '../link-traffic.ts';

export interface Measure {
  name: string;
  unit: string;
  column: keyof LinkTraffic;
  ramp: 'slowToFast' | 'lowToHigh';
  /** The value at the ramp's end, and the change at the end of the ramp of differences. */
  most: number;
  mostChange: number;
  /** Turns the column into the unit. */
  factor?: number;
  /** Makes the low values easier to tell apart. */
  byRoot?: boolean;
}

// prettier-ignore
export const MEASURES: Measure[] = [
  { name: 'Speed', unit: '% of the limit', column: 'speedShare', ramp: 'slowToFast', most: 100, mostChange: 40, factor: 100 },
  { name: 'Flow', unit: 'veh/h', column: 'flowPerH', ramp: 'lowToHigh', most: 2400, mostChange: 400, byRoot: true },
  { name: 'Density', unit: 'veh/km a lane', column: 'densityPerLaneKm', ramp: 'lowToHigh', most: 120, mostChange: 30, byRoot: true },
  { name: 'Delay', unit: 's a vehicle', column: 'delayS', ramp: 'lowToHigh', most: 80, mostChange: 30, byRoot: true },
];

export const measure = signal(MEASURES[0]);
export const showsDifference = signal(true);

const [FULL_WIDTH, IDLE_WIDTH] = [255, 150];

/** Warm always means more traffic or a slower one. */
export function differenceStops({ ramp }: Measure, palette: Palette): string[] {
  return ramp === 'slowToFast' ? palette.lessToMore.toReversed() : palette.lessToMore;
}

/** The values at the ramp's start, middle and end. */
export function marksOf({ most, byRoot }: Measure): number[] {
  return [0, most / (byRoot ? 4 : 2), most];
}

/** Four bytes per link. With `before`, the colour is that of the change since then. */
export function linkColours(
  of: Measure,
  palette: Palette,
  traffic: LinkTraffic,
  before?: LinkTraffic,
): Uint8Array {
  const { column, most, mostChange, factor = 1, byRoot } = of;
  const colourAt = rampOf(before ? differenceStops(of, palette) : palette[of.ramp]);
  const idle = rgbOf(palette.idleRoad);
  const colours = new Uint8Array(4 * traffic[column].length);
  traffic[column].forEach((value, link) => {
    const share = before
      ? 0.5 + (factor * (value - before[column][link])) / (2 * mostChange)
      : ((factor * value) / most) ** (byRoot ? 0.5 : 1);
    const isIdle = Number.isNaN(share) || (before ? share === 0.5 : !(traffic.densityPerLaneKm[link] > 0));
    colours.set(isIdle ? idle : colourAt(share), 4 * link);
    colours[4 * link + 3] = isIdle ? IDLE_WIDTH : FULL_WIDTH;
  });
  return colours;
}

export function aspectColour(letter: string, palette: Palette): string {
  return letter === 'y' ? palette.amber : /g/i.test(letter) ? palette.green : palette.red;
}

export function lightColours(lights: string, palette: Palette): Uint8Array {
  const byLetter = new Map(
    [...new Set(lights)].map((letter) => [letter, [...rgbOf(aspectColour(letter, palette)), FULL_WIDTH]]),
  );
  const colours = new Uint8Array(4 * lights.length);
  for (let group = 0; group < lights.length; group++) colours.set(byLetter.get(lights[group])!, 4 * group);
  return colours;
}

/** The usual bands: below 5 is a good match, and above 10 a poor one. */
export function gehBands(palette: Palette): { name: string; below: number; colour: string }[] {
  const [poor, , doubtful, , good] = palette.slowToFast;
  return [
    { name: 'below 5', below: 5, colour: good },
    { name: '5 to 10', below: 10, colour: doubtful },
    { name: 'above 10', below: Infinity, colour: poor },
  ];
}
