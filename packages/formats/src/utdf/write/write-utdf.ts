import { InputError, modulo, Notices, round, SECONDS_PER_DAY } from '@cellway/base';
import type { TurnVolume } from '@cellway/demand';
import { junctionsOf, linksOf, type Network, piecesOf, turnKey } from '@cellway/network';
import type { Signal } from '@cellway/signals';
import { approachesOf } from '../approaches.ts';
import { readTables } from '../read-utdf.ts';
import { endsOf } from '../streets.ts';
import { blankTables, type Card, DATA, NODE, parseTables, type Tables, tablesText } from '../tables.ts';
import { HEADINGS, MOST_PHASES, MOVEMENT_COLUMNS, NodeType } from '../terms.ts';
import type { Column } from './lanes.ts';
import { writeLights } from './lights.ts';
import { writeStreets } from './streets.ts';

const SOURCE_NAME = "the scenario's UTDF file";

const COLUMN_ORDER = [
  ...'TYPE,X,Y,Z,DESCRIPTION,CBD,Inside Radius,Outside Radius,Roundabout Lanes,Circle Speed'.split(','),
  ...Object.keys(HEADINGS),
  ...MOVEMENT_COLUMNS,
  ...Array.from({ length: MOST_PHASES }, (_, i) => `D${i + 1}`),
];

/** What `writeStreets` and `writeLights` give anew, and Synchro's results for the old street. */
const OF_THE_STREET = new RegExp(
  '^(Up ID|Up Node|Dest Node|Lanes|Shared|Storage|StLanes|SignControl|Name|Curve Pt [XYZ]|Distance|Speed|Time|TravelTime|' +
    'SatFlow.*|Lane Group Flow|Traffic in shared lane|Phase\\d|PermPhase\\d|DetectPhase\\d)$',
);

export interface UtdfContent {
  network: Network;
  signals: readonly Signal[];
  /** With none, those of the source stay. */
  volumes?: readonly TurnVolume[];
  startS: number;
  date?: string;
  /** The text of the file that it was read from. */
  source?: string;
}

/** All of a network that UTDF holds, to about a metre. */
function streetKey(network: Network): string {
  const links = linksOf(network).map(({ id, lengthM, speedLimitMs, lanes, name, sign }) =>
    [id, Math.round(lengthM), round(speedLimitMs, 1), lanes.length, name, sign].join(),
  );
  const turns = junctionsOf(network).flatMap(({ connectors }) =>
    connectors
      .filter(({ spare }) => !spare)
      .map((c) => [c.fromLink, c.fromLane, c.toLink, c.signal, c.group, !!c.stop].join()),
  );
  return [...links, ...turns].sort().join('\n');
}

function copyCells(from: Card, to: Card, isKept: (record: string, column: string) => boolean): void {
  for (const [record, { cells }] of from.records) {
    for (const [column, text] of cells)
      if (isKept(record, column) && to.text(record, column) === undefined) to.set(record, column, text);
  }
}

/** What the source says of nodes, links and movements that still stand, and that the network does not. */
function carryOver(source: Tables, tables: Tables): void {
  for (const [node, card] of tables.Nodes.cards) copyCells(source.Nodes.of(node), card, () => true);
  for (const [section, key] of [
    ['Links', 'Up ID'],
    ['Lanes', 'Dest Node'],
  ] as const) {
    for (const [node, card] of tables[section].cards) {
      const old = source[section].of(node);
      const stands = (column: string): boolean => old.node(key, column) === card.node(key, column);
      copyCells(
        old,
        card,
        (record, column) => stands(column) && !(OF_THE_STREET.test(record) && card.node(key, column)),
      );
    }
  }
  for (const section of ['Timeplans', 'Phases'] as const) {
    for (const [node, card] of source[section].cards) {
      if (tables.Nodes.of(node).number(NODE, 'TYPE') === NodeType.Signal)
        tables[section].cards.set(node, card);
    }
  }
  tables.others = source.others;
}

/** A volume that the file already gives, with its growth, stays as it is. */
function writeVolumes(
  { Lanes, Network }: Tables,
  columns: readonly Column[],
  { network, volumes }: UtdfContent,
): void {
  const keyOf = ({ from, to }: TurnVolume): string =>
    turnKey({
      fromLink: piecesOf(network, from).at(-1)?.id ?? from,
      toLink: piecesOf(network, to)[0]?.id ?? to,
    });
  const byTurn = new Map(
    volumes?.filter(({ predicted }) => !predicted).map((volume) => [keyOf(volume), volume]),
  );
  for (const column of columns) {
    const [card, volume, { name }] = [Lanes.open(column.node), byTurn.get(turnKey(column)), column];
    const growth = card.number('Growth', name) ?? 100 * (Network.of().number('growth') ?? 1);
    const given = card.number('Volume', name);
    const perHour = volumes ? (volume?.perHour ?? 0) : ((given ?? 0) * growth) / 100;
    if (given === undefined || Math.abs((given * growth) / 100 - perHour) > 0.01) {
      card.setAll(name, { Volume: Math.round(perHour), Growth: 100 });
      card.records.delete('Lane Group Flow');
    }
    const { peakHourFactor, heavyShare } = volume ?? {};
    const update = (record: string, usual: number | undefined, value?: number): void => {
      if (value !== undefined && value !== (card.number(record, name) ?? usual))
        card.set(record, name, value);
    };
    update('PHF', Network.of().number('PHF'), peakHourFactor && round(peakHourFactor, 4));
    update(
      'HeavyVehicles',
      round(100 * (Network.of().number('HV') ?? NaN), 2),
      heavyShare && round(100 * heavyShare, 2),
    );
  }
}

function writeSettings(settings: Card, { startS, date }: UtdfContent): void {
  const minutes = Math.floor(modulo(startS, SECONDS_PER_DAY) / 60);
  const [hour, [year, month, day]] = [Math.floor(minutes / 60), date?.split('-') ?? []];
  settings.setAll(DATA, {
    UTDFVERSION: 8,
    Metric: settings.number('Metric') ?? 0,
    ScenarioDate: date && `${month}/${day}/${year}`,
    ScenarioTime: `${hour % 12 || 12}:${String(minutes % 60).padStart(2, '0')} ${hour < 12 ? 'am' : 'pm'}`,
  });
}

/** The source's own streets, while the network is as they give it. */
function intoSource(content: UtdfContent, source: Tables, notices: Notices): Tables | undefined {
  const lacking = (['Nodes', 'Links'] as const).filter((section) => source[section].cards.size === 0);
  const before = readTables(source, new Notices());
  if (streetKey(before.network) !== streetKey(content.network)) return;
  const columns = approachesOf(source, new Notices()).flatMap((approach) =>
    approach.movements.map((movement): Column => {
      const [fromLink, toLink] = endsOf(before.network, approach, movement);
      return { node: approach.node, name: movement.name, fromLink, toLink };
    }),
  );
  if (before.startS !== content.startS || before.date !== content.date)
    writeSettings(source.Network.open(), content);
  writeVolumes(source, columns, content);
  writeLights(source, columns, content, before.signals, notices);
  for (const section of lacking) source[section].cards.clear();
  return source;
}

function anew(content: UtdfContent, source: Tables, notices: Notices): Tables {
  const { network } = content;
  if (network.drivingSide !== 'right')
    throw new InputError('UTDF describes only traffic that drives on the right; export to another format');
  if (content.source)
    notices.add("the streets differ from the UTDF file's, so its nodes, links and lanes are written anew");
  const tables = blankTables(SOURCE_NAME);
  copyCells(source.Network.of(), tables.Network.open(), () => true);
  writeSettings(tables.Network.open(), content);
  const columns = writeStreets(tables, network, source, notices);
  carryOver(source, tables);
  writeVolumes(tables, columns, content);
  writeLights(tables, columns, content, [], notices);
  return tables;
}

/** The text of a combined UTDF file. */
export function writeUtdf(content: UtdfContent, notices: Notices): string {
  const source = content.source ? parseTables(content.source, SOURCE_NAME) : blankTables(SOURCE_NAME);
  const tables = (content.source && intoSource(content, source, notices)) || anew(content, source, notices);
  return tablesText(tables, COLUMN_ORDER);
}
