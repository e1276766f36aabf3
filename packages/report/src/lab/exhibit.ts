// What the lab's figures share.
import type { CsvCell } from '@cellway/formats';
import { type Durations, inRealUnits, type Reading } from '@cellway/lab';
import type { Scale } from '@cellway/base';
import { findRuleSet, type Parameters, resolveParameters, type Settings } from '@cellway/lattice';
import type { Chart, Figure } from '../charts/index.ts';

/** A figure and the numbers behind it. */
export interface Exhibit {
  figure: Figure;
  columns: string[];
  rows(): Iterable<CsvCell[]>;
}

export interface ModelChoice {
  model: string;
  settings?: Settings;
  seed?: number;
}

/** One parameter with the values to compare. */
export interface Variation {
  name: string;
  values: readonly (string | number)[];
}

/** Settings with the name that a legend gives them. */
export interface Variant {
  name: string;
  settings: Settings;
}

const PANEL = { widthPx: 400, heightPx: 310 };

export const LABELS = {
  density: 'density (vehicles per cell)',
  flow: 'flow (vehicles per step)',
  meanSpeed: 'mean speed (cells per step)',
  occupancy: 'occupancy',
};

const REAL_LABELS = { density: 'density (veh/km)', flow: 'flow (veh/h)', meanSpeed: 'mean speed (km/h)' };

export interface Units {
  labels: Record<keyof Reading, string>;
  convert(reading: Reading): Reading;
}

/** In lattice units, long vehicles are plotted against occupancy. */
export function unitsOf(real: boolean, scale: Scale, lengthCells: number): Units {
  if (!real) {
    const labels = lengthCells > 1 ? { ...LABELS, density: LABELS.occupancy } : LABELS;
    return { labels, convert: (reading) => ({ ...reading, density: reading.density * lengthCells }) };
  }
  const convert = (reading: Reading): Reading => {
    const { densityPerKm, flowPerH, speedKmh } = inRealUnits(reading, scale);
    return { density: densityPerKm, flow: flowPerH, meanSpeed: speedKmh };
  };
  return { labels: REAL_LABELS, convert };
}

export function variantsOf(settings: Settings = {}, vary?: Variation): Variant[] {
  if (!vary) return [{ name: '', settings }];
  return vary.values.map((value) => ({
    name: `${vary.name} = ${value}`,
    settings: { ...settings, [vary.name]: value },
  }));
}

/** Every parameter's value, but for those that differ between the variants. */
export function describeSettings(
  owner: string,
  parameters: Parameters,
  ...variants: (Settings | undefined)[]
): string {
  const all = variants.map((settings) => resolveParameters(owner, parameters, settings));
  const shared = Object.entries(all[0]).filter(([name, value]) =>
    all.every((values) => values[name] === value),
  );
  return shared.length > 0
    ? `${owner}: ${shared.map(([name, value]) => `${name} = ${value}`).join(', ')}.`
    : `${owner}.`;
}

export function describeModel(model: string, ...variants: (Settings | undefined)[]): string {
  return describeSettings(model, findRuleSet(model).parameters, ...variants);
}

export const counted = (value: number): string => value.toLocaleString('en-US');

export function describeRun(cells: number, { warmup, steps }: Durations): string {
  return `${counted(cells)} cells, ${counted(steps)} steps${warmup > 0 ? ` after ${counted(warmup)} of warm-up` : ''}.`;
}

export function panel(x: string, y: string, series: Chart['series'], more: Partial<Chart> = {}): Chart {
  return { ...PANEL, series, ...more, x: { label: x, ...more.x }, y: { label: y, ...more.y } };
}

/** Several exhibits with the same columns as the panels of one, each under its own title. */
export function sideBySide(
  title: string,
  caption: string,
  parts: readonly [string, Exhibit][],
  columns = 2,
): Exhibit {
  const charts = parts.flatMap(([name, { figure }]) =>
    figure.charts.map((chart) => ({ ...chart, title: chart.title ? `${name}: ${chart.title}` : name })),
  );
  return {
    figure: { title, caption, charts, columns },
    columns: ['panel', ...parts[0][1].columns],
    *rows() {
      for (const [name, part] of parts) for (const row of part.rows()) yield [name, ...row];
    },
  };
}
