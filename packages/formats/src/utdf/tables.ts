// A UTDF file as its six tables. Every cell is kept, so that a file can be written back whole.
import { InputError } from '@cellway/base';
import { parseCsvSheet } from '../table/csv.ts';
import type { SheetRow } from '../table/sheet.ts';
import { csvLine } from '../text/csv-writer.ts';
import { quoted } from '../text/names.ts';

const TITLES = {
  Network: 'Network Settings',
  Nodes: 'Node Data',
  Links: 'Link Data',
  Lanes: 'Lane Group Data',
  Timeplans: 'Timing Plan Settings',
  Phases: 'Phasing Data',
} as const;
export type SectionName = keyof typeof TITLES;
const SECTION_NAMES = Object.keys(TITLES) as SectionName[];

/** The one column of Network and Timeplans. */
export const DATA = 'DATA';
/** The one record of a node in Nodes. */
export const NODE = 'Node';

type Cell = string | number | undefined;

/** What one section says of one node: records by their names, each with cells by their columns. */
export class Card {
  readonly records = new Map<string, { line?: number; cells: Map<string, string> }>();

  constructor(private readonly file: string) {}

  /** The columns in which a record is not blank. */
  columns(record: string): string[] {
    return [...(this.records.get(record)?.cells.keys() ?? [])];
  }

  text(record: string, column: string = DATA): string | undefined {
    return this.records.get(record)?.cells.get(column);
  }

  /** A leading star marks a value that was set by hand. */
  number(record: string, column: string = DATA, least = -Infinity, most = Infinity): number | undefined {
    const text = this.text(record, column);
    if (text === undefined) return;
    if (/^(true|false)$/i.test(text)) return Number(/^t/i.test(text));
    const value = /\d/.test(text) ? Number(text.replace(/^\*/, '').replace(',', '.')) : NaN;
    if (Number.isFinite(value) && value >= least && value <= most) return value;
    const range =
      least === -Infinity ? '' : most === Infinity ? ` of ${least} or more` : ` from ${least} to ${most}`;
    throw this.error(record, column, `is ${quoted(text)}; give a number${range}`);
  }

  required(record: string, column: string, least?: number, most?: number): number {
    const value = this.number(record, column, least, most);
    if (value === undefined) throw this.error(record, column, 'is blank; give a number');
    return value;
  }

  /** A node's number, however a spreadsheet has written it. */
  node(record: string, column: string = DATA): string | undefined {
    return this.number(record, column, 0, Number.MAX_SAFE_INTEGER)?.toString();
  }

  error(record: string, column: string, problem: string): InputError {
    const line = (this.records.get(record) ?? [...this.records.values()][0])?.line;
    const cell = record === NODE ? column : column === DATA ? record : `${record} under ${column}`;
    return new InputError(`${this.file}${line ? `, line ${line}` : ''}: ${cell} ${problem}`);
  }

  /** A cell that already holds the number keeps its spelling. */
  set(record: string, column: string, value: Cell): void {
    if (!this.records.has(record)) {
      if (value === undefined) return;
      this.records.set(record, { cells: new Map() });
    }
    const { cells } = this.records.get(record)!;
    if (value === undefined || value === '') cells.delete(column);
    else if (Number(cells.get(column)?.replace(/^\*/, '')) !== value) cells.set(column, String(value));
  }

  setAll(column: string, values: Record<string, Cell>): void {
    for (const [record, value] of Object.entries(values)) this.set(record, column, value);
  }
}

export class Section {
  /** By node. Network has one card, under no name. */
  readonly cards = new Map<string, Card>();
  columns: string[] = [];

  constructor(private readonly file: string) {}

  /** A blank card where the section has none. */
  of(node = ''): Card {
    return this.cards.get(node) ?? new Card(this.file);
  }

  /** The same, but a blank card is added. */
  open(node = ''): Card {
    if (!this.cards.has(node)) this.cards.set(node, new Card(this.file));
    return this.cards.get(node)!;
  }
}

export type Tables = Record<SectionName, Section> & {
  file: string;
  /** Sections of other names, row by row. */
  others: Map<string, string[][]>;
  /** The lines of rows that a later one replaces, or that hold nothing but a remark. */
  unread: number[];
};

export function blankTables(file: string): Tables {
  const sections = Object.fromEntries(SECTION_NAMES.map((name) => [name, new Section(file)]));
  return { ...(sections as Record<SectionName, Section>), file, others: new Map(), unread: [] };
}

const SECTION_LINE = /^[\s"\uFEFF]*\[(Network|Nodes|Links|Lanes|Timeplans|Phases)\]/im;

export function isUtdf(head: Uint8Array): boolean {
  const text = new TextDecoder()
    .decode(head.subarray(0, 4096))
    .replaceAll('\0', '')
    .replace(/^\uFFFD+/, '');
  return !/^\s*[<{]/.test(text) && SECTION_LINE.test(text);
}

/** The cells before the columns begin. */
function leadOf(name: SectionName): string[] {
  return name === 'Network' ? ['RECORDNAME'] : name === 'Nodes' ? ['INTID'] : ['RECORDNAME', 'INTID'];
}

function addRow(tables: Tables, name: SectionName, { line, cells }: SheetRow): void {
  const [section, { length: lead }] = [tables[name], leadOf(name)];
  const node = name === 'Network' ? '' : cells[lead - 1];
  if (lead > 1 && cells.filter(Boolean).length === 1) return void tables.unread.push(line);
  if (name !== 'Network' && !/^\d+(\.0*)?$/.test(node ?? ''))
    throw new InputError(
      `${tables.file}, line ${line}: ${quoted(node ?? '')} is no node's number; give one under INTID`,
    );
  const [card, record] = [section.open(node && String(Number(node))), name === 'Nodes' ? NODE : cells[0]];
  const earlier = card.records.get(record);
  if (earlier) tables.unread.push(earlier.line!);
  const filled = new Map<string, string>();
  section.columns.forEach((column, i) => column && cells[lead + i] && filled.set(column, cells[lead + i]));
  card.records.set(record, { line, cells: filled });
}

export function parseTables(text: string, file: string): Tables {
  const tables = blankTables(file);
  const separator = /^"?(?:RECORDNAME|INTID)"?([,;\t])/im.exec(text)?.[1] ?? ',';
  let take: ((row: SheetRow) => void) | undefined;
  for (const row of parseCsvSheet(text, file, { separator }).rows) {
    const heading = /^\[(.+)\]$/.exec(row.cells[0])?.[1];
    const name = SECTION_NAMES.find((known) => known.toLowerCase() === heading?.toLowerCase());
    if (name) {
      // The title is passed over, up to the header.
      take = ({ line, cells }) => {
        if (cells[0].toUpperCase() === leadOf(name)[0]) {
          tables[name].columns = cells.slice(leadOf(name).length);
          take = (each) => addRow(tables, name, each);
        } else if (cells.filter(Boolean).length > 1)
          throw new InputError(
            `${file}, line ${line}: [${name}] has no header; begin it with a row that starts ${leadOf(name)}`,
          );
      };
    } else if (heading) {
      const rows: string[][] = [];
      tables.others.set(heading, rows);
      take = ({ cells }) => void rows.push(cells);
    } else take?.(row);
  }
  return tables;
}

function sectionRows(
  name: SectionName,
  { cards, columns: given }: Section,
  order: readonly string[],
): string[][] {
  const used = new Set(given.filter(Boolean));
  for (const card of cards.values())
    for (const record of card.records.keys()) card.columns(record).forEach((column) => used.add(column));
  const rank = (column: string): number => (order.includes(column) ? order.indexOf(column) : order.length);
  const columns = [...used].sort((a, b) => rank(a) - rank(b));
  const rows = [...cards].flatMap(([node, card]) =>
    Array.from(card.records, ([record, { cells }]) => [
      ...leadOf(name).map((lead) => (lead === 'INTID' ? node : record)),
      ...columns.map((column) => cells.get(column) ?? ''),
    ]),
  );
  return [[`[${name}]`], [TITLES[name]], [...leadOf(name), ...columns], ...rows, []];
}

/** Columns that `order` names come in that order. */
export function tablesText(tables: Tables, order: readonly string[]): string {
  const rows = [
    ...SECTION_NAMES.filter((name) => tables[name].cards.size > 0 || tables[name].columns.length > 0).flatMap(
      (name) => sectionRows(name, tables[name], order),
    ),
    ...[...tables.others].flatMap(([name, own]) => [[`[${name}]`], ...own, []]),
  ];
  return rows.map((cells) => `${csvLine(cells).replace(/\r?\n$/, '')}\r\n`).join('');
}
