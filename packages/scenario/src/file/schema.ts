import * as z from 'zod';
import { calibrationFields } from './calibration-file.ts';
import { changesSchema } from './changes-section.ts';
import { demandLists, demandSchema } from './demand-schema.ts';
import { measuresSchema } from './measures-section.ts';
import { signalLists, signalsSchema } from './signals-section.ts';
import { volumeLists, volumesSchema } from './volumes-section.ts';
import { duration, id, laneIndex, settings, typedClock } from './values.ts';

export const SCENARIO_VERSION = 1;

const version = z.literal(SCENARIO_VERSION).describe("the file's format");

const model = z.strictObject({
  id: z.string().optional().describe('a rule set, as "cellway lab models" lists them'),
  settings: settings.optional(),
  cellM: z
    .number()
    .min(0.25)
    .max(10)
    .optional()
    .describe('for stca: 1.5 unless given; 7.5 is the classic lattice'),
  laneRule: z.string().optional(),
  laneSettings: settings.optional(),
});

const detector = z.strictObject({
  id,
  link: id,
  positionM: z.number().min(0),
  lanes: z.array(laneIndex).min(1).optional().describe('from the kerb; all unless given'),
  interval: duration.pipe(z.number().min(1)).default(300),
});

export const scenarioSchema = z.strictObject({
  version,
  name: id.optional(),
  base: z.string().optional().describe('any input, in place of everything here but the name and the changes'),
  network: z.string().optional().describe('a network file, or an OpenStreetMap file'),
  date: z.iso.date('give a date like 2006-10-03').optional(),
  start: typedClock.default(0),
  duration: z
    .union([z.literal('until-arrived'), duration], 'give a duration like 90s, 15m or 1h, or until-arrived')
    .default(3600),
  model: model.optional(),
  demand: demandSchema.optional().describe('generated trips unless given'),
  volumes: volumesSchema.optional().describe('turning volumes, which add to the demand'),
  signals: signalsSchema.prefault({}).describe('a signal with no plan here gets a generated one'),
  detectors: z.array(detector).default([]),
  calibration: z.string().optional().describe('the record that "cellway calibrate" wrote'),
  utdf: z.string().optional().describe('the UTDF file that it came from, which export writes into'),
  measures: measuresSchema.optional(),
  changes: changesSchema.default([]).describe('what-ifs, made in this order'),
});

export const includedDemand = z.strictObject({ version, ...demandLists });
export const includedCalibration = z.strictObject({ version, ...calibrationFields });
export const includedVolumes = z.strictObject({ version, ...volumeLists });
export const includedSignals = z.strictObject({ version, ...signalLists });

export type ScenarioValues = z.output<typeof scenarioSchema>;
export type ScenarioText = z.input<typeof scenarioSchema>;
