import * as z from 'zod';
import type { CalibrationRecord } from '../calibration.ts';

export const CALIBRATION_FILE = 'calibration.json';

const flow = z.number().min(0);

export const calibrationFields = {
  fromS: z.number(),
  toS: z.number(),
  heldOut: z.array(z.string()).default([]),
  detectors: z
    .array(
      z.object({
        id: z.string(),
        link: z.string().nullable(),
        heldOut: z.boolean(),
        observed: flow.nullable(),
        simulated: flow.nullable(),
        geh: flow.nullable(),
        leftOut: z.string().nullable(),
        series: z.array(
          z.object({
            startS: z.number(),
            durationS: z.number(),
            observed: flow.nullable(),
            simulated: flow,
            observedSpeedKmh: z.number().optional(),
            simulatedSpeedKmh: z.number().optional(),
          }),
        ),
      }),
    )
    .default([]),
};

/** Leaves out whatever else a result carries. */
export function calibrationText(record: CalibrationRecord): CalibrationRecord {
  return z.object(calibrationFields).parse(record);
}
