// Shows a table as it was understood, so that the user can tell which option to give.
import { InputError } from '@cellway/base';
import type { Frame } from './frame.ts';

const MOST_COLUMNS = 24;
const SHOWN_ROWS = 3;
const CELL_CHARACTERS = 22;
const KIND_NAMES = { number: 'figures', moment: 'times', text: 'text', blank: 'blank' };

function clipped(cell: string): string {
  const text = cell.replace(/\s+/g, ' ');
  return text.length > CELL_CHARACTERS ? `${text.slice(0, CELL_CHARACTERS - 1)}…` : text;
}

/** A line for each column, so that a wide table fits too. */
function previewOf({ columns, lines, roles }: Frame): string {
  const rows = Array.from({ length: Math.min(SHOWN_ROWS, lines.length) }, (_, row) => row);
  const filled = columns.filter(({ kind }) => kind !== 'blank');
  const table = [
    ['column', 'heading', 'read as', ...rows.map((row) => `line ${lines[row]}`)],
    ...filled
      .slice(0, MOST_COLUMNS)
      .map(({ index, heading, kind, cells }) => [
        `${index + 1}`,
        clipped(heading),
        roles.get(index) ?? `(${KIND_NAMES[kind]})`,
        ...rows.map((row) => clipped(cells.at(row))),
      ]),
  ];
  const widths = table[0].map((_, at) => Math.max(...table.map((cells) => cells[at].length)));
  const text = table.map((cells) =>
    `  ${cells.map((cell, at) => cell.padEnd(widths[at])).join('  ')}`.trimEnd(),
  );
  const more = filled.length > MOST_COLUMNS ? [`  and ${filled.length - MOST_COLUMNS} more`] : [];
  return ['The first rows were understood so:', ...text, ...more].join('\n');
}

export function withPreview(error: InputError, frame: Frame): InputError {
  return frame.lines.length === 0 ? error : new InputError(`${error.message}\n${previewOf(frame)}`);
}
