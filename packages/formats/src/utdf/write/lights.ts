// Each signal's controller, and the phases and detectors of its movements.
import { InputError, type Notices, round } from '@cellway/base';
import { groupBy, type Network } from '@cellway/network';
import {
  DUAL_RING,
  FIXED,
  isGreen,
  type Loop,
  phasesOf,
  type RingPhase,
  type Rings,
  ringsAt,
  ringsOfPlan,
  type Signal,
} from '@cellway/signals';
import type { Card, Tables } from '../tables.ts';
import { LOOP_CODES, MOST_PHASES, SLIP_CODES, SLOTS, UNCONTROLLED, unitsOf } from '../terms.ts';
import type { Column } from './lanes.ts';
import { writeTimings } from './timings.ts';

/** A digit of BRP each. */
const MOST_PLACES = 9;
const CALLS_AND_EXTENDS = 3;
const OF_PHASES = /^(Phase|PermPhase|DetectPhase|DetectPos|DetectSize|DetectType)\d$|^numDetects$/;

/** The timings that hold when the scenario starts, as UTDF has one plan for each signal. */
function ringsFor(
  { id, plan, rings, controller = FIXED, schedule, timings }: Signal,
  startS: number,
  notices: Notices,
): Rings | undefined {
  if (controller !== FIXED && controller !== DUAL_RING)
    notices.add('signals written with their own plan, as UTDF lacks their controller', id);
  if (rings?.patterns ?? schedule ?? timings)
    notices.add('signals with plans for other times of day, which UTDF cannot hold', id);
  if (rings?.phases.some(({ locks }) => locks))
    notices.add('signals whose calls lock, which UTDF cannot hold', id);
  if (!rings && phasesOf(plan).length === 0)
    return void notices.add('signals left with no timings, as they have no phase', id);
  const own = rings ? ringsAt(rings, startS) : ringsOfPlan(plan);
  const longest = Math.max(
    ...[...groupBy(own.phases, ({ barrier, ring }) => [`${barrier} ${ring}`]).values()].map(
      ({ length }) => length,
    ),
  );
  if (
    longest > MOST_PLACES ||
    own.phases.some(
      ({ number, barrier, ring }) => number > MOST_PHASES || Math.max(barrier, ring) > MOST_PLACES,
    )
  )
    throw new InputError(
      `the signal "${id}" has more phases than UTDF holds; give it at most ${MOST_PHASES}, and ${MOST_PLACES} in a row`,
    );
  if (rings || controller === DUAL_RING) return own;
  return { ...own, phases: own.phases.map((phase) => ({ ...phase, recall: 'max', loops: [] })) };
}

function writeList(
  card: Card,
  record: string,
  { node, name }: Column,
  phases: readonly RingPhase[],
  notices: Notices,
): void {
  if (phases.length > SLOTS.length)
    notices.add(
      `movements in more than ${SLOTS.length} phases, of which UTDF holds the first`,
      `${node} ${name}`,
    );
  for (const slot of SLOTS) card.set(`${record}${slot}`, name, phases[slot - 1]?.number);
}

function writeLoops(
  card: Card,
  column: Column,
  { phases }: Rings,
  group: number,
  unitM: number,
  notices: Notices,
): void {
  const isOwn = (loop: Loop): boolean => loop.group === group;
  const loops = new Map(
    phases
      .flatMap((phase) => phase.loops.filter(isOwn))
      .map((loop) => [[loop.setbackM, loop.lengthM, loop.only].join(), loop]),
  );
  writeList(
    card,
    'DetectPhase',
    column,
    phases.filter((phase) => phase.loops.some(isOwn)),
    notices,
  );
  card.set('numDetects', column.name, loops.size);
  [...loops.values()].forEach(({ setbackM, lengthM, only }, i) =>
    card.setAll(column.name, {
      [`DetectPos${i + 1}`]: round(setbackM / unitM, 2),
      [`DetectSize${i + 1}`]: round(lengthM / unitM, 2),
      [`DetectType${i + 1}`]: only ? LOOP_CODES.indexOf(only) : CALLS_AND_EXTENDS,
    }),
  );
}

function writeMovement(
  tables: Tables,
  column: Column,
  signal: Signal,
  rings: Rings,
  network: Network,
  notices: Notices,
): void {
  const [card, { name, fromLink, toLink }] = [tables.Lanes.open(column.node), column];
  const { connectors, conflicts } = network.graph.getTargetAttributes(fromLink);
  const own = connectors.filter((c) => c.fromLink === fromLink && c.toLink === toLink);
  const [{ group, stop, turn }] = own;
  for (const [record, { cells }] of card.records) if (OF_PHASES.test(record)) cells.delete(name);
  if (group === undefined) {
    const yields = conflicts.some(
      (conflict) => conflict.yields !== 'none' && own.includes(connectors[conflict[conflict.yields]]),
    );
    if (turn === 'right')
      card.set('Right Channeled', name, SLIP_CODES.indexOf(stop ? 'stop' : yields ? 'give-way' : 'free'));
    else card.set(yields ? 'PermPhase1' : 'Phase1', name, UNCONTROLLED);
    return;
  }
  if (new Set(own.map((c) => signal.plan.stages.map(({ state }) => state[c.group!]).join(''))).size > 1)
    notices.add(
      "movements whose lanes have different lights, written with one lane's",
      `${column.node} ${name}`,
    );
  const [protecting, permitting] = (['protects', 'permits'] as const).map((kind) =>
    rings.phases.filter((phase) => phase[kind].includes(group)),
  );
  if (
    Math.max(protecting.length, permitting.length) > SLOTS.length &&
    signal.plan.stages.every(({ state }) => isGreen(state[group]))
  )
    return card.set(permitting.length > 0 ? 'PermPhase1' : 'Phase1', name, UNCONTROLLED);
  writeList(card, 'Phase', column, protecting, notices);
  writeList(card, 'PermPhase', column, permitting, notices);
  writeLoops(card, column, rings, group, unitsOf(tables).lengthM, notices);
  if (turn !== 'right') return;
  card.set('Allow RTOR', name, Number(rings.turnOnRed?.includes(group) ?? false));
  if (SLIP_CODES[card.number('Right Channeled', name) ?? 0]) card.set('Right Channeled', name, 0);
}

function isSame<T>(a: T, b: T): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1)))
      : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

/** Which movements a controller's phases serve and detect. */
function wiringOf({ phases, turnOnRed }: Rings): unknown {
  return [
    turnOnRed,
    phases
      .toSorted((a, b) => a.number - b.number)
      .map(({ number, protects, permits, loops }) => [number, protects, permits, loops]),
  ];
}

/** `written` are the signals that the tables give as they stand. Rows that would say the same are left alone. */
export function writeLights(
  tables: Tables,
  columns: readonly Column[],
  { network, signals, startS }: { network: Network; signals: readonly Signal[]; startS: number },
  written: readonly Signal[],
  notices: Notices,
): void {
  const signalAt = ({ fromLink }: Column): string[] =>
    network.graph
      .getTargetAttributes(fromLink)
      .connectors.flatMap(({ signal }) => signal ?? [])
      .slice(0, 1);
  const bySignal = groupBy(columns, signalAt);
  for (const signal of signals) {
    const own = bySignal.get(signal.id) ?? [];
    const before = written.find(({ id }) => id === signal.id);
    if (own.length === 0)
      notices.add('signals left out, as they stand where UTDF has no junction', signal.id);
    const rings = own.length > 0 && ringsFor(signal, startS, notices);
    if (!rings || isSame(rings, before?.rings)) continue;
    const nodes = [...new Set(own.map(({ node }) => node))].sort(
      (a, b) => Number(b === signal.id) - Number(a === signal.id),
    );
    const id = before?.id ?? nodes[0];
    writeTimings(tables.Timeplans.open(id), tables.Phases.open(id), rings, nodes);
    if (before?.rings && isSame(wiringOf(rings), wiringOf(before.rings))) continue;
    for (const column of own) writeMovement(tables, column, signal, rings, network, notices);
  }
}
