// Gives each movement at a signal its group of lights, its phases and its loops.
import { Notices, round } from '@cellway/base';
import { freeTurn, groupBy, type Network, type SlipControl } from '@cellway/network';
import {
  crossingAt,
  type Loop,
  type RingPhase,
  type Rings,
  ringSignal,
  serves,
  type Signal,
  sortedLoops,
  stopLineLoops,
} from '@cellway/signals';
import type { Approach, Movement } from './approaches.ts';
import { timingsOf } from './read-timings.ts';
import { endsOf, typeOf } from './streets.ts';
import type { Card, Tables } from './tables.ts';
import { LOOP_CODES, NodeType, SLIP_CODES, SLOTS, UNCONTROLLED, unitsOf } from './terms.ts';

const MOST_LOOPS = 5;
/** A loop that begins farther back misses a car that waits at the line. */
const AT_LINE_M = 5;

/** A movement, with the card that describes it. */
interface Column {
  card: Card;
  approach: Approach;
  movement: Movement;
}

const placeOf = ({ approach, movement }: Column): string => `${approach.node} ${movement.name}`;

function listed(card: Card, record: string, name: string): number[] {
  return SLOTS.flatMap((slot) => card.number(`${record}${slot}`, name) || []);
}

function slipControlOf({ card, movement: { name, turn } }: Column): SlipControl | undefined {
  const slip = turn === 'right' ? SLIP_CODES[card.number('Right Channeled', name, 0, 4) ?? 0] : undefined;
  if (slip) return slip;
  if (listed(card, 'Phase', name).includes(UNCONTROLLED)) return 'free';
  return listed(card, 'PermPhase', name).includes(UNCONTROLLED)
    ? turn === 'right'
      ? 'free'
      : 'give-way'
    : undefined;
}

interface Served {
  protecting: RingPhase[];
  permitting: RingPhase[];
}

function givenPhases({ phases }: Rings, card: Card, name: string): Served {
  const [protects, permits] = [listed(card, 'Phase', name), listed(card, 'PermPhase', name)];
  return {
    protecting: phases.filter(({ number }) => protects.includes(number)),
    permitting: phases.filter(({ number }) => permits.includes(number) && !protects.includes(number)),
  };
}

/**
 * A movement in another's lane must be able to go with it, or it would block the lane. One with no phase at all goes
 * with its neighbours. Both give way.
 */
function phasesFor(rings: Rings, column: Column, notices: Notices): Served {
  const { card, approach, movement } = column;
  const along = (others: Movement[]): RingPhase[] => [
    ...new Set(others.flatMap(({ name }) => Object.values(givenPhases(rings, card, name)).flat())),
  ];
  const [own, ofHost] = [
    givenPhases(rings, card, movement.name),
    along(movement.host ? [movement.host] : []),
  ];
  const hasPhase = along([movement]).length > 0;
  if (ofHost.length > 0 && !along([movement]).some((phase) => ofHost.includes(phase))) {
    if (hasPhase)
      notices.add(
        "movements in a shared lane that have other phases than the lane, and go in the lane's too",
        placeOf(column),
      );
    return { ...own, permitting: [...own.permitting, ...ofHost] };
  }
  if (hasPhase) return own;
  const withThrough = along(approach.movements.filter(({ turn }) => turn === 'straight'));
  const permitting = withThrough.length > 0 ? withThrough : along(approach.movements);
  const fate = permitting.length > 0 ? 'go with the rest of their approach' : 'halt and give way';
  notices.add(`movements at a signal that have no phase, and ${fate}`, placeOf(column));
  return { protecting: [], permitting };
}

function givenLoops({ card, movement: { name } }: Column, group: number, unitM: number): Loop[] {
  return Array.from({ length: card.number('numDetects', name, 0, MOST_LOOPS) ?? 0 }).flatMap(
    (_, i): Loop[] => {
      const [setbackM, lengthM] = ['DetectPos', 'DetectSize'].map((record) =>
        round(Math.min(Math.max(card.number(`${record}${i + 1}`, name) ?? 0, 0) * unitM, 200), 2),
      );
      const flags = (card.number(`DetectType${i + 1}`, name, 0) ?? 3) & 3;
      return flags === 0
        ? []
        : [{ group, setbackM, lengthM, ...(LOOP_CODES[flags] && { only: LOOP_CODES[flags] }) }];
    },
  );
}

function addLoops({ phases }: Rings, column: Column, group: number, unitM: number, notices: Notices): void {
  const serving = phases.filter((phase) => serves(phase, group));
  const numbers = listed(column.card, 'DetectPhase', column.movement.name);
  const named = phases.filter(({ number }) => numbers.includes(number));
  const protecting = serving.filter(({ protects }) => protects.includes(group));
  const called = [named, protecting, serving].find(({ length }) => length > 0)!;
  const loops = givenLoops(column, group, unitM);
  const timed = called.filter(({ recall }) => recall !== 'max');
  if (loops.length === 0 && timed.length > 0) {
    notices.add('actuated movements with no detector, which get one at the stop line', placeOf(column));
    for (const phase of timed) phase.loops.push(...stopLineLoops([group]));
  } else for (const phase of called) phase.loops.push(...loops);
  const callsAtLine = (phase: RingPhase): boolean =>
    phase.loops.some((loop) => loop.group === group && loop.setbackM < AT_LINE_M && loop.only !== 'extends');
  if (serving.some((phase) => phase.recall || callsAtLine(phase))) return;
  // A lone vehicle would wait for ever.
  (serving.find(({ permits }) => permits.includes(group)) ?? serving[0]).loops.push({
    ...stopLineLoops([group])[0],
    only: 'calls',
  });
  notices.add(
    'movements that could not call their phase from the stop line, and get a detector there',
    placeOf(column),
  );
}

function signalOf(
  id: string,
  rings: Rings,
  columns: readonly Column[],
  network: Network,
  unitM: number,
  notices: Notices,
): Signal | undefined {
  const turnOnRed: number[] = [];
  let group = 0;
  for (const column of columns) {
    const { card, approach, movement } = column;
    const [from, to] = endsOf(network, approach, movement);
    const slip = slipControlOf(column);
    const { protecting, permitting } = slip
      ? { protecting: [], permitting: [] }
      : phasesFor(rings, column, notices);
    if (protecting.length + permitting.length === 0) {
      freeTurn(network, from, to, slip ?? 'stop');
      continue;
    }
    for (const connector of network.graph.getNodeAttribute(approach.node, 'connectors'))
      if (connector.fromLink === from && connector.toLink === to)
        Object.assign(connector, { signal: id, group });
    for (const phase of protecting) phase.protects.push(group);
    for (const phase of permitting) phase.permits.push(group);
    // A shared lane's loops are also those of its guests, which keep them if an edit gives them a bay.
    if (movement.host) addLoops(rings, { ...column, movement: movement.host }, group, unitM, new Notices());
    else addLoops(rings, column, group, unitM, notices);
    if (movement.turn === 'right' && card.number('Allow RTOR', movement.name) !== 0) turnOnRed.push(group);
    group++;
  }
  if (group === 0) return;
  const junctions = [
    ...new Set(columns.map(({ approach }) => network.graph.getNodeAttributes(approach.node))),
  ];
  const phases = rings.phases.map((phase) => ({ ...phase, loops: sortedLoops(phase.loops) }));
  return ringSignal(
    id,
    { ...rings, phases, turnOnRed: turnOnRed.length > 0 ? turnOnRed : undefined },
    crossingAt(junctions, id),
  );
}

/** The nodes that a timing plan runs, its own first. */
export function nodesRunBy(id: string, plan: Card): string[] {
  const others = [...plan.records.keys()]
    .filter((record) => /^Node \d+$/.test(record))
    .map((record) => plan.node(record) ?? '0');
  return [...new Set([id, ...others])].filter((node) => node !== '0');
}

/** The signals that the file has timings for. */
export function lightsOf(
  tables: Tables,
  approaches: readonly Approach[],
  network: Network,
  notices: Notices,
): Signal[] {
  const arriving = groupBy(approaches, ({ node }) => [node]);
  const free = new Set([...arriving.keys()].filter((node) => typeOf(tables, node) === NodeType.Signal));
  const plans = [...new Set([...tables.Timeplans.cards.keys(), ...tables.Phases.cards.keys()])].map((id) => ({
    id,
    nodes: nodesRunBy(id, tables.Timeplans.of(id)),
  }));
  // A node that another's plan runs may still have an old plan of its own.
  const joined = new Set(
    plans.flatMap(({ id, nodes }) =>
      tables.Phases.of(id).columns('MaxGreen').length > 0 ? nodes.filter((node) => node !== id) : [],
    ),
  );
  const signals = plans
    .toSorted((a, b) => Number(joined.has(a.id)) - Number(joined.has(b.id)))
    .flatMap(({ id, nodes }) => {
      const own = nodes.filter((node) => free.has(node));
      const rings = own.length > 0 ? timingsOf(id, tables, notices) : undefined;
      if (own.length === 0) notices.add('timing plans left out, as they run no signal', id);
      const columns = own.flatMap((node) =>
        arriving
          .get(node)!
          .flatMap((approach) =>
            approach.movements.map((movement) => ({ card: tables.Lanes.of(node), approach, movement })),
          ),
      );
      if (
        !rings ||
        !columns.some(
          ({ card, movement }) => Object.values(givenPhases(rings, card, movement.name)).flat().length > 0,
        )
      )
        return [];
      for (const node of own) if (columns.some(({ approach }) => approach.node === node)) free.delete(node);
      return signalOf(id, rings, columns, network, unitsOf(tables).lengthM, notices) ?? [];
    });
  for (const node of free) notices.add('signals with no timings, which get a generated plan', node);
  return signals;
}
