import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { csvTable } from '@cellway/formats';
import { inRealUnits, type Reading } from '@cellway/lab';
import type { Scale } from '@cellway/base';
import { type Exhibit, renderFigure } from '@cellway/report';
import { readBytes } from '../../files.ts';
import { commitFile, type OutputFlags } from '../../output-folder.ts';
import { formatTable, print } from '../../terminal.ts';

/** Pixels per unit of the drawing: about 300 dpi at the width of a page. */
const PNG_ZOOM = 2;

let rasteriser: Promise<(svg: string) => Uint8Array> | undefined;

/** It brings its own font, so a picture is the same on every machine. */
async function loadRasteriser(): Promise<(svg: string) => Uint8Array> {
  const bytesOf = (file: string): Uint8Array => readBytes(createRequire(import.meta.url).resolve(file));
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(bytesOf('@resvg/resvg-wasm/index_bg.wasm'));
  const fontBuffers = [400, 700].map((weight) =>
    bytesOf(`@fontsource/roboto/files/roboto-latin-${weight}-normal.woff2`),
  );
  return (svg) => {
    const drawing = new Resvg(svg, { font: { fontBuffers }, fitTo: { mode: 'zoom', value: PNG_ZOOM } });
    const image = drawing.render();
    const png = image.asPng();
    image.free();
    drawing.free();
    return png;
  };
}

/** The ending of the path chooses the format. */
export async function writeExhibit(path: string, exhibit: Exhibit, flags: OutputFlags): Promise<void> {
  const format = extname(path).toLowerCase();
  if (format === '.csv') return commitFile(path, csvTable(exhibit.columns, exhibit.rows()), flags);
  const svg = renderFigure(exhibit.figure);
  commitFile(path, format === '.png' ? (await (rasteriser ??= loadRasteriser()))(svg) : svg, flags);
}

export const figure = (value: number, digits = 4): string =>
  Number.isNaN(value) ? 'none' : String(Number(value.toPrecision(digits)));

export function printRows(rows: readonly (readonly [string, string])[]): void {
  print(formatTable(rows.map(([name, value]) => [name, ` ${value}`])));
}

export function readingRows({ density, flow, meanSpeed }: Reading, scale: Scale): [string, string][] {
  const real = inRealUnits({ density, flow, meanSpeed }, scale);
  return [
    ['density', `${figure(density)} vehicles per cell (${figure(real.densityPerKm)} veh/km)`],
    ['flow', `${figure(flow)} vehicles per step (${figure(real.flowPerH)} veh/h)`],
    ['mean speed', `${figure(meanSpeed)} cells per step (${figure(real.speedKmh)} km/h)`],
  ];
}

export function laneRows(
  shares: readonly number[],
  rates: { laneChangeRate: number; pingPongRate: number },
): [string, string][] {
  if (shares.length < 2) return [];
  return [
    [
      'lane shares',
      `${shares.map((share) => figure(share, 3)).join(', ')} from the kerb outward; the figures above are per lane`,
    ],
    [
      'lane changes',
      `${figure(rates.laneChangeRate, 3)} per vehicle and step, ping-pong ${figure(rates.pingPongRate, 3)}`,
    ],
  ];
}
