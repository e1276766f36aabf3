// The tables of counts in a sheet.
import { InputError, Notices } from '@cellway/base';
import type { StreamedSheet } from '../../table/csv.ts';
import { placeIn, type Sheet, type SheetRow } from '../../table/sheet.ts';
import { plainWords } from '../../text/names.ts';
import { lineIn } from '../corrupt-rows.ts';
import type { Reading } from '../count.ts';
import type { Frame } from '../frame.ts';
import { rowsNearPeriod } from '../period.ts';
import { slotsIn } from '../time-across.ts';
import { findTimeDown } from '../time-down.ts';
import { isOnly, WORDS } from '../vocabulary.ts';
import { buildFrame } from './build-frame.ts';
import { filledCells } from './cell-kinds.ts';
import type { Outline } from './outline.ts';
import { splitAcross, splitSheet } from './split.ts';

/** A table that has not been poured into columns for good. */
export interface Block {
  sheet: Sheet;
  outline: Outline;
  /** The top of other sheets, which may name its detector. */
  notes?: SheetRow[];
  rest?: Iterable<SheetRow[]>;
  /** Its columns as far as the first rows go. */
  trial: Frame;
  /** False of a legend or a summary. */
  isTimed: boolean;
}

const MEANS = /\b(virtual|average|averages|mean|mittelwerte?)\b/;
/** Fewer rows than these, without times, are a part of the title. */
const FEWEST_SUMMARY_ROWS = 4;

function hasTimes(frame: Frame, reading: Reading): boolean {
  const stubs = [frame.header.cells[0] ?? '', ...(frame.columns[0]?.cells.values.slice(0, 3) ?? [])];
  const slots = slotsIn(frame);
  if (slots) return slots.length > 3 || !stubs.some((cell) => /\bpeak\b/i.test(cell));
  try {
    const timed = findTimeDown(frame, reading).clock?.moments.count((moment) => moment !== undefined) ?? 0;
    return timed > Math.max(1, frame.lines.length / 4);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function blocksOf(sheet: Sheet, reading: Reading): Block[] {
  const blocks: Block[] = [];
  let carried: SheetRow[] = [];
  let earlier: SheetRow[] = [];
  for (const { rows, outline: found } of splitSheet(sheet.rows)) {
    const whole = found && { ...found, title: [...carried.slice(-100), ...found.title] };
    const parts = whole ? splitAcross(whole) : [];
    const own = parts.map((outline): Block => {
      const trial = buildFrame(sheet, outline, new Notices());
      trial.earlier = parts.length > 1 ? [...whole!.title.toReversed(), ...earlier] : earlier;
      return { sheet, outline, trial, isTimed: hasTimes(trial, reading) };
    });
    blocks.push(...own);
    const isTable = own.some(({ isTimed }) => isTimed);
    if (isTable)
      earlier = [
        ...own[0].trial.title.toReversed(),
        ...earlier.slice(0, 60),
        ...earlier.slice(60).slice(-40),
      ];
    carried = isTable ? [] : [...carried, ...rows];
  }
  return blocks;
}

/** Of a long file, the rest is streamed where its first rows are one table, and else read whole. */
function streamedBlocks({ sheet, rest }: StreamedSheet, reading: Reading): Block[] {
  const blocks = blocksOf(sheet, reading);
  if (!rest) return blocks;
  const last = blocks.at(-1);
  if (!last || blocks.some((block) => block !== last && (block.isTimed || !last.isTimed)))
    return blocksOf({ ...sheet, rows: [sheet.rows, ...(last ? rest : [])].flat() }, reading);
  last.rest = rowsNearPeriod(rest, last.trial, reading);
  return blocks;
}

/** Such a block has the shape of counts, and is none. */
function isOfMeans({ trial, sheet }: Block): boolean {
  const name = plainWords(sheet.name ?? '');
  if ([MEANS, WORDS.speed, WORDS.occupancy].some((word) => word.test(name))) return true;
  const titles = trial.title.slice(-2).filter((row) => filledCells(row).length === 1);
  return titles.some(
    (row) =>
      MEANS.test(plainWords(filledCells(row)[0])) ||
      isOnly(WORDS.speed, plainWords(filledCells(row)[0]).replace(/ (mph|km h|kph)$/, '')),
  );
}

/** The blocks that have times of day; failing any, the longest, since it tells best what is wrong. */
export function findBlocks(sheets: readonly StreamedSheet[], reading: Reading): Block[] {
  const all = sheets.flatMap((sheet) => streamedBlocks(sheet, reading));
  if (all.length === 0) {
    const { sheet } = sheets[0];
    throw new InputError(
      `${placeIn(sheet, sheet.rows[0].line)}: there are no rows of times and counts; give a table with a header such as detector,start,minutes,count`,
    );
  }
  const timed = all.filter(({ isTimed }) => isTimed);
  const longest = all.toSorted((a, b) => b.outline.body.length - a.outline.body.length).slice(0, 1);
  const chosen = [timed.filter((block) => !isOfMeans(block)), timed, longest].find(
    (some) => some.length > 0,
  )!;
  for (const block of all.filter((one) => !chosen.includes(one))) {
    const { sheet, outline, isTimed } = block;
    const isTitle = !isTimed && outline.body.length < FEWEST_SUMMARY_ROWS && block !== all.at(-1);
    if (isTitle || !chosen.some((one) => one.sheet === sheet)) continue;
    const kind = isTimed ? 'blocks of means' : 'blocks without times of day, such as summaries,';
    reading.notices.add(`${kind} were left out`, lineIn(sheet, outline.body[0].line));
  }
  return chosen;
}

export function frameOf({ sheet, outline, trial, notes = [], rest }: Block, notices: Notices): Frame {
  return { ...buildFrame(sheet, outline, notices, rest), earlier: trial.earlier, notes };
}
