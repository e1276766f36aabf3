import { DRAW_RANGE, threshold } from '@cellway/base';
import type { KernelForm } from './form.ts';
import * as layout from './layout.ts';

const { Family } = layout;

/** Those of `hash32`. */
const HASH_MULTIPLIERS = [0x7feb352d, 0x846ca68b];

/** A rule as the kernel runs it. */
export interface KernelProgram {
  family: layout.Family;
  /** The kernel's memory up to the speeds. */
  header: Uint8Array;
  drawsTwice: boolean;
}

interface Constants {
  family: layout.Family;
  gain?: number;
  cruises?: boolean;
  secondChance?: number;
  tables?: [number[], number[]];
}

function constantsOf(form: KernelForm): Constants {
  switch (form.family) {
    case 'plain':
      return {
        family: threshold(form.p) % DRAW_RANGE === 0 ? Family.Certain : Family.Plain,
        gain: form.gain,
      };
    case 'velocityDependent':
      return { family: Family.VelocityDependent, secondChance: form.pAtRest, cruises: form.cruises };
    case 'noisyAtTop':
      return { family: Family.NoisyAtTop };
    case 'hesitant':
      return { family: Family.Hesitant, secondChance: form.pStay };
    case 'timeGap':
      return { family: Family.TimeGap, secondChance: form.pGain, tables: [form.gainAbove, form.slowBelow] };
    case 'optimalSpeed':
      return {
        family: Family.OptimalSpeed,
        tables: [form.wish, form.change.map((by) => by + layout.TABLE_BIAS)],
      };
  }
}

function fitsTable(entries: readonly number[]): boolean {
  return entries.length <= layout.TABLE_ENTRIES && entries.every((entry) => entry >= 0 && entry <= 0xff);
}

/** Nothing where the rule's tables are too large for the kernel. */
export function compileKernelForm(form: KernelForm, vmax: number): KernelProgram | undefined {
  const { family, gain = 1, cruises, secondChance = 0, tables = [] } = constantsOf(form);
  if (!tables.every(fitsTable)) return undefined;
  const header = new Uint8Array(layout.SPEEDS);
  const splat16 = (address: number, value: number): unknown =>
    new Uint16Array(header.buffer, address, 8).fill(value);
  const splat32 = (address: number, value: number): unknown =>
    new Int32Array(header.buffer, address, 4).fill(value);
  const setChance = (address: number, probability: number): void => {
    splat16(address, Math.min(threshold(probability), DRAW_RANGE - 1));
    splat16(address + 16, threshold(probability) === DRAW_RANGE ? 1 : 0);
  };
  splat16(layout.ONES, 1);
  splat16(layout.VMAX, vmax);
  splat16(layout.GAIN, gain);
  splat16(layout.CRUISES, cruises ? 0xffff : 0);
  setChance(layout.FIRST_CHANCE, form.p);
  setChance(layout.SECOND_CHANCE, secondChance);
  splat32(layout.FIRST_MULTIPLIER, HASH_MULTIPLIERS[0]);
  splat32(layout.SECOND_MULTIPLIER, HASH_MULTIPLIERS[1]);
  splat32(layout.FOURS, 4);
  tables.forEach((entries, n) => {
    const address = n === 0 ? layout.FIRST_TABLE : layout.SECOND_TABLE;
    header.fill(entries[entries.length - 1], address, address + layout.TABLE_ENTRIES).set(entries, address);
  });
  return { family, header, drawsTwice: family === Family.Hesitant || family === Family.TimeGap };
}
