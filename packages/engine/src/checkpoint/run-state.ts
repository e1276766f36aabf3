// A run as a checkpoint describes it: tables of named columns, and a few details. It says nothing of records or memory.
// Lengths are cells and times are steps; "fine" values are in 256ths. Trips go by their numbers, and -1 is none.
import type { Departure } from '@cellway/demand';
import type { DetectorCount } from '../between-steps/detectors.ts';
import type { Incidents } from '../between-steps/incidents.ts';
import type { RestrictionsState } from '../between-steps/restrictions.ts';
import type { Model } from '../model.ts';

export const TABLES = {
  /** Every trip that has fallen due. `route` is for those that wait, and the last four for those that have ended. */
  trips: ['state', 'route', 'departStep', 'standstills', 'endStep', 'fineFreeTime', 'cells'],
  /** The trips that are planned but not yet due, in order. */
  planned: ['route'],
  /** A route is the row of its first leg, or -1 if it is yet to be chosen and -2 if there is none. Its last has no movement. */
  legs: ['movement', 'lowestLane', 'highestLane'],
  /** On each segment from the front to the back. `here` counts from entering that segment. `pinned` is 0, or as `Trip.Pinned` has it. */
  vehicles: [
    'trip',
    'segment',
    'position',
    'speed',
    'gap',
    'wait',
    'memory',
    'blocker',
    'route',
    'arrivalCell',
    'cells',
    'cellsHere',
    'fineTimeHere',
    'fineFreeTime',
    'haltsMade',
    'haltUntilStep',
    'speedCap',
    'pinned',
    'isBound',
    'isAsleep',
  ],
  lanes: ['entered', 'left', 'leftStep', 'fineTime', 'cells'],
  connectors: ['entered', 'fineDelay'],
  /** The vehicle that left a segment last, while its tail may be there, and how far it has driven since. */
  tails: ['segment', 'trip', 'cellsPast'],
  /** Junction by junction. `commit` is -1 before the waiting place, and `enteredSince` counts the connector's vehicles. */
  holds: ['segment', 'trip', 'cellsPast', 'ticket', 'commit', 'enteredSince'],
  loops: ['count', 'speedSum', 'fineCovered', 'trip', 'cellsPast', 'cellsCounted'],
  detectors: ['sinceStep'],
  /** The links with a queue, in the order of trying. */
  sources: ['link', 'checkedVersion'],
  /** The trips that wait, in the order of their queues. Those that are left out stand before them, by number. */
  queues: ['trip'],
  links: ['retryStep', 'speedMs'],
  movements: ['timeS', 'expectedTrips'],
  /** The groups of all signals. */
  lights: ['aspect', 'sinceS'],
} as const;

export type TableName = keyof typeof TABLES;
export type Row<Name extends TableName> = Record<(typeof TABLES)[Name][number], number>;
export type Table<Name extends TableName> = Record<(typeof TABLES)[Name][number], Float64Array>;
export type Tables = { [Name in TableName]: Table<Name> };

/** What a run that began before version 2 keeps, though its scenario would now be read otherwise. */
export interface Legacy {
  /** Its scenario named no model. */
  model?: Model;
  /** Its zones were not joined to the map. */
  hasUnjoinedZones?: boolean;
}

export interface RunDetails {
  step: number;
  /** All trips before this time were planned; null if all were. */
  plannedUntilS: number | null;
  /** The time that `expectedTrips` stand for. */
  expectedS: number;
  /** The trips that commands have added. Those that have ended keep only the ends of their journeys. */
  added: { trip: number; departure: Departure }[];
  lights: unknown;
  incidents: Incidents;
  detectorCounts: DetectorCount[];
  restrictions: RestrictionsState;
  legacy: Legacy;
}

export interface RunState {
  details: RunDetails;
  tables: Tables;
}

export function tableOf<Name extends TableName, Item>(
  name: Name,
  items: ArrayLike<Item> | number,
  rowOf: (item: Item, index: number) => Row<Name>,
): Table<Name> {
  const length = typeof items === 'number' ? items : items.length;
  const names: readonly (typeof TABLES)[Name][number][] = TABLES[name];
  const table = Object.fromEntries(names.map((column) => [column, new Float64Array(length)])) as Table<Name>;
  for (let i = 0; i < length; i++) {
    const row = rowOf(typeof items === 'number' ? (i as Item) : items[i], i);
    for (const column of names) table[column][i] = row[column];
  }
  return table;
}

export function forEachRow<Column extends string>(
  table: Record<Column, Float64Array>,
  visit: (row: Record<Column, number>, index: number) => void,
): void {
  const names = Object.keys(table) as Column[];
  const row = {} as Record<Column, number>;
  for (let i = 0; i < table[names[0]].length; i++) {
    for (const column of names) row[column] = table[column][i];
    visit(row, i);
  }
}
