// The parts of a demand that planners keep in tables and maps of their own.
import {
  type Demand,
  type GeneratedTrips,
  type MatrixCell,
  STANDARD_TYPES,
  TOWN_MIX,
  type TurnShares,
} from '@cellway/demand';
import { decodeText, isWorkbook, joinChunks, parseCsvSheet, quoted, type Sheet } from '@cellway/formats';
import { InputError, round } from '@cellway/base';
import { type ClassMask, classMask } from '@cellway/network';
import { findLinks } from '../places.ts';
import { odTableParts, type TablePart } from '../planning/od-table.ts';
import { tableTrips } from '../planning/trip-table.ts';
import { addTurnShare, addTurnTable } from '../planning/turn-shares.ts';
import { isVisumMatrix, visumMatrix } from '../planning/visum-matrix.ts';
import { addZoneFile } from '../planning/zone-file.ts';
import type { Zones } from '../planning/zones.ts';
import { at, type Context, linkId, namedFile, periodOf } from './context.ts';
import type { DemandLists } from './demand-schema.ts';
import { didYouMean, readChunks, readSource } from './documents.ts';
import type { KeyPath } from './source.ts';

/** Some million rows. */
const MOST_TABLE_BYTES = 200e6;

/** The classes of a type, or of a mix's types. */
export function classesOf({ types, mixes }: Pick<Demand, 'types' | 'mixes'>, id: string): ClassMask {
  const all = [...Object.values(STANDARD_TYPES), ...types];
  const type = all.findLast((one) => one.id === id);
  const mix = Object.hasOwn(mixes, id) ? mixes[id] : !type && id === 'town' ? TOWN_MIX : undefined;
  if (!mix && type) return classMask(type.vehicleClass);
  if (mix) return Object.keys(mix).reduce((mask, name) => mask | classesOf({ types, mixes: {} }, name), 0);
  const known = [...all.map((one) => one.id), 'town', ...Object.keys(mixes)];
  throw new InputError(`there is no vehicle type or mix ${quoted(id)}; ${didYouMean(id, known)}`);
}

function tableText(context: Context, name: string, path: KeyPath): { file: string; text: string } {
  const file = namedFile(context, name, path);
  const bytes = joinChunks(readChunks(context.files, file, MOST_TABLE_BYTES));
  if (isWorkbook(bytes))
    throw new InputError(`${file}: a workbook cannot be read here; save the sheet as CSV`);
  return { file, text: decodeText(bytes, file, { notices: context.notices }) };
}

function sheetOf(context: Context, name: string, path: KeyPath): Sheet {
  const { file, text } = tableText(context, name, path);
  return parseCsvSheet(text, file);
}

export function addZones(zones: Zones, lists: DemandLists, context: Context): void {
  if (lists.zoneFile !== undefined) {
    const file = namedFile(context, lists.zoneFile, ['zoneFile']);
    addZoneFile(zones, readSource(context.files, file, context.notices), lists.zoneProperty);
  }
  lists.zones.forEach(({ id, road, area, lon, lat }, i) =>
    at(context, ['zones', i], () => {
      if (road === undefined && lon !== undefined && lat !== undefined)
        return zones.add(zones.atPoint(id, [lon, lat]));
      if (road === undefined || (lon ?? lat) !== undefined)
        throw new InputError('give either "road", or "lon" and "lat"');
      zones.add({ id, links: findLinks(context.network, road).map((link) => link.id), isArea: area });
    }),
  );
}

/** A pair that is listed twice has the sum of its trips. */
function mergedCells(cells: MatrixCell[], factor: number): MatrixCell[] {
  const merged = new Map<string, MatrixCell>();
  for (const cell of cells) {
    const key = `${cell.origin.id}\n${cell.destination.id}`;
    merged.set(key, { ...cell, trips: round(factor * cell.trips + (merged.get(key)?.trips ?? 0), 9) });
  }
  return [...merged.values()];
}

function matrixParts(
  entry: DemandLists['matrices'][number],
  zones: Zones,
  context: Context,
  path: KeyPath,
): TablePart[] {
  if ((entry.file === undefined) === (entry.cells === undefined))
    throw context.errorAt(path, 'give either a "file" or "cells"');
  if (entry.file !== undefined) {
    const { file, text } = tableText(context, entry.file, [...path, 'file']);
    return isVisumMatrix(text)
      ? [visumMatrix(text, file, zones)]
      : odTableParts(parseCsvSheet(text, file), zones);
  }
  const cells = entry.cells!.map(([from, to, trips], k) =>
    at(context, [...path, 'cells', k], () => ({
      origin: zones.get(from),
      destination: zones.get(to),
      trips,
    })),
  );
  return [{ cells }];
}

export function addMatrices(demand: Demand, zones: Zones, lists: DemandLists, context: Context): void {
  lists.matrices.forEach((entry, i) => {
    const path = ['matrices', i];
    const { arrivals, profile, factor } = entry;
    const name = entry.id ?? `od${demand.generated.filter(({ matrix }) => matrix).length + 1}`;
    const parts = matrixParts(entry, zones, context, path);
    if (parts.every(({ cells }) => cells.length === 0))
      context.notices.add('tables with no trips', entry.file ?? name);
    const generated = parts.map((part, k): GeneratedTrips => {
      const [type, cells] = [part.type ?? entry.type ?? 'car', mergedCells(part.cells, factor)];
      at(context, path, () => classesOf(demand, type));
      return {
        count: Math.round(cells.reduce((sum, { trips }) => sum + trips, 0)),
        ...periodOf({ begin: part.beginS ?? entry.begin, end: part.endS ?? entry.end }, context, path),
        type,
        matrix: { id: parts.length > 1 ? `${name}-${k + 1}` : name, cells, arrivals, profile },
      };
    });
    demand.generated = [...demand.generated, ...generated];
  });
}

export function turnSharesOf(lists: DemandLists, context: Context): TurnShares {
  const { network, notices } = context;
  const shares: TurnShares = new Map();
  if (lists.turnFile !== undefined)
    addTurnTable(shares, sheetOf(context, lists.turnFile, ['turnFile']), network, notices);
  lists.turns.forEach((entry, i) => {
    const from = linkId(context, entry.from, ['turns', i, 'from']);
    for (const [to, share] of Object.entries(entry.shares))
      at(context, ['turns', i, 'shares', to], () => addTurnShare(shares, network, from, to, share));
  });
  return shares;
}

export function addTripFile(demand: Demand, zones: Zones, { tripFile }: DemandLists, context: Context): void {
  if (tripFile === undefined) return;
  const trips = tableTrips(sheetOf(context, tripFile, ['tripFile']), zones, (type) =>
    classesOf(demand, type),
  );
  demand.trips = [...demand.trips, ...trips];
}
