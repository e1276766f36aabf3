// Reads every block of counts, since agencies give each site, direction, class or day its own.
import { InputError, Notices, optionName } from '@cellway/base';
import { placeIn } from '../../table/sheet.ts';
import { lineIn } from '../corrupt-rows.ts';
import type { Reading } from '../count.ts';
import { headerError } from '../frame.ts';
import { findLayout } from '../layout.ts';
import { withPreview } from '../preview.ts';
import type { TableCounts } from '../parts.ts';
import { readTableCounts } from '../table-counts.ts';
import { combine, type Combined } from './combine.ts';
import { type Block, frameOf } from './find-blocks.ts';
import { type Labels, labelsOf } from './labels.ts';

interface Outcome {
  block: Block;
  /** The block's own, which count only if it is used. */
  reading: Reading;
  counts?: TableCounts;
  error?: InputError;
  /** Its columns were understood, so it surely holds counts. */
  hasLayout: boolean;
}

const lineOf = ({ outline }: Block): number => (outline.header ?? outline.body[0]).line;
const sizeOf = ({ block }: Outcome): number => block.outline.body.length;

function readBlock(block: Block, labels: Labels, whole: Reading): Outcome {
  const reading = { ...whole, notices: new Notices(), recognised: {} };
  const frame = frameOf(block, reading.notices);
  let hasLayout = false;
  try {
    if (frame.lines.length === 0) frame.corrupt.refuseMany(frame.skippedRows);
    if (frame.lines.length === 0)
      throw headerError(frame, 'there are no rows below the header; export the counts again');
    const layout = findLayout(frame, labels, reading);
    hasLayout = true;
    return { block, reading, hasLayout, counts: readTableCounts(frame, layout, labels, reading) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { block, reading, hasLayout, error: withPreview(error, frame) };
  }
}

/** A small block that cannot be read is left out, but one of the main ones refuses the file. */
function readEach(blocks: readonly Block[], labels: readonly Labels[], reading: Reading): Outcome[] {
  const outcomes = blocks.map((block, at) => readBlock(block, labels[at], reading));
  const ranked = outcomes.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const main = ranked.find(({ counts }) => counts);
  const fatal = ranked.find((one) => one.error && one.hasLayout && (!main || sizeOf(one) > sizeOf(main) / 2));
  if (fatal ?? !main) throw (fatal ?? ranked[0]).error;
  const undated = ranked.filter(({ counts }) => counts && counts.isDated !== main!.counts!.isDated);
  for (const outcome of undated) {
    const place = placeIn(outcome.block.sheet, lineOf(outcome.block));
    outcome.error = new InputError(
      `${place}: only some of the blocks have dates; give the others' with ${optionName('date')}`,
    );
    if (sizeOf(outcome) > sizeOf(main!) / 2) throw outcome.error;
    outcome.counts = undefined;
  }
  return outcomes;
}

function report(outcomes: readonly Outcome[], { notices, recognised }: Reading): void {
  const used = outcomes.filter(({ counts }) => counts);
  Object.assign(recognised, used.toSorted((a, b) => sizeOf(b) - sizeOf(a))[0].reading.recognised);
  if (used.length > 1) recognised.blocks = `${used.length}, of which the longest is described here`;
  for (const { message, count, examples } of used.flatMap(({ reading }) => reading.notices.list())) {
    const isSaid = examples.length === 0 && notices.list().some((notice) => notice.message === message);
    if (!isSaid) notices.add(message, undefined, count);
    for (const example of examples) notices.add(message, example, 0);
  }
  for (const { error } of outcomes)
    if (error) notices.add('blocks that could not be read were left out', error.message.split('\n')[0]);
}

function readTogether(
  blocks: readonly Block[],
  labels: readonly Labels[],
  reading: Reading,
): Combined & { outcomes: Outcome[]; used: Block[] } {
  const outcomes = readEach(blocks, labels, reading);
  const tables = outcomes.flatMap(({ counts }) => counts ?? []);
  const used = outcomes.flatMap(({ block, counts }) => (counts ? [block] : []));
  return { outcomes, used, ...(tables.length > 1 ? combine(tables) : { counts: tables[0], repeating: [] }) };
}

export function readBlocks(blocks: readonly Block[], reading: Reading): TableCounts {
  const labels = labelsOf(blocks.map(({ trial }) => trial));
  let read = readTogether(blocks, labels, reading);
  if (read.clashing !== undefined) {
    reading.notices.add(
      `blocks count the same detectors differently, so their names were added to the ids (${optionName('sheet')})`,
    );
    const qualified = labels.map((own, at) => ({ ...own, qualifier: own.name ?? blocks[at].sheet.name }));
    read = readTogether(blocks, qualified, reading);
  }
  const { counts, outcomes, used, repeating, clashing } = read;
  if (clashing !== undefined) {
    throw new InputError(
      `${placeIn(used[clashing].sheet, lineOf(used[clashing]))}: this block counts the same detectors and times as another, differently; give each a title that names its site, direction or day`,
    );
  }
  report(outcomes, reading);
  for (const block of repeating.map((at) => used[at]))
    reading.notices.add(
      "figures that repeat or add up another block's were left out",
      lineIn(block.sheet, lineOf(block)),
    );
  return counts;
}
