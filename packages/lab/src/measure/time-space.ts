import { InputError } from '@cellway/base';
import { paintSpeeds, type Traffic } from '../traffic.ts';
import { type Durations, requireDurations, runFor } from './durations.ts';

const MOST_PIXELS = 50_000_000;

export function requirePictureSize(cells: number, steps: number): void {
  if (cells * steps <= MOST_PIXELS) return;
  throw new InputError(
    `a picture of ${cells} × ${steps} points is too large; give fewer cells or steps, for at most ${MOST_PIXELS}`,
  );
}

/** Per lane, the speed in each cell after each step, at `cell * steps + step`; NaN where the cell is empty. */
export function recordTimeSpace(traffic: Traffic, durations: Durations): Float32Array[] {
  const { warmup, steps } = requireDurations(durations);
  const { cells } = traffic;
  requirePictureSize(cells * traffic.lanes, steps);
  const pictures = Array.from({ length: traffic.lanes }, () => new Float32Array(cells * steps));
  const column = new Float32Array(cells);
  runFor(traffic, warmup);
  for (let step = 0; step < steps; step++) {
    traffic.step();
    pictures.forEach((picture, lane) => {
      paintSpeeds(traffic, lane, column);
      for (let cell = 0; cell < cells; cell++) picture[cell * steps + step] = column[cell];
    });
  }
  return pictures;
}
