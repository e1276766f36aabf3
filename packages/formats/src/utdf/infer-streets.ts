// Nodes and Links for a file that has only Lanes: each approach gives its heading, its length and where it comes from.
import type { Point } from '@cellway/network';
import { nodesRunBy } from './read-lights.ts';
import { NODE, Section, type Tables } from './tables.ts';
import { HEADINGS, NodeType, TURN_LETTERS, unitsOf } from './terms.ts';

const USUAL_LENGTH_M = 250;
const APART_M = 300;
const TURN_DEG: Record<string, number> = { U: 180, L2: -135, L: -90, T: 0, R: 90, R2: 135 };

/** From a junction to a node beside it. */
interface Arm {
  bearingDeg: number;
  length: number;
}

function headingOf(bearingDeg: number): string {
  return Object.keys(HEADINGS).find((heading) => HEADINGS[heading] === (bearingDeg + 720) % 360)!;
}

function addLink(
  { Links }: Tables,
  fromNode: string,
  node: string,
  wanted: string,
  values: Record<string, number | undefined>,
): void {
  const card = Links.open(node);
  const taken = card.columns('Up ID');
  const known = taken.find((heading) => card.node('Up ID', heading) === fromNode);
  const heading = known ?? [wanted, ...Object.keys(HEADINGS)].find((one) => !taken.includes(one))!;
  const Lanes = Math.max(card.number('Lanes', heading) ?? 0, values.Lanes ?? 0);
  card.setAll(heading, { 'Up ID': fromNode, ...(!known && values), Lanes });
}

/** Adds the links into each junction and then those out of it, and gives each node's arms. */
function addLinks(tables: Tables): Map<string, Map<string, Arm>> {
  const arms = new Map<string, Map<string, Arm>>();
  const join = (node: string, other: string, { bearingDeg, length }: Arm): void => {
    for (const [from, to, turnDeg] of [
      [node, other, 0],
      [other, node, 180],
    ] as const) {
      if (!arms.has(from)) arms.set(from, new Map());
      if (!arms.get(from)!.has(to)) arms.get(from)!.set(to, { bearingDeg: bearingDeg + turnDeg, length });
    }
  };
  const usual = Math.round(USUAL_LENGTH_M / unitsOf(tables).lengthM);
  const columns = [...tables.Lanes.cards].flatMap(([node, card]) =>
    card
      .columns('Up Node')
      .filter((name) => name.slice(0, 2) in HEADINGS && name.slice(2) in TURN_LETTERS)
      .map((name) => {
        const heading = name.slice(0, 2);
        const first = (record: string): number | undefined =>
          Object.keys(TURN_LETTERS)
            .map((letters) => card.number(record, heading + letters, 0))
            .find(Boolean);
        return { node, card, name, heading, first, lanes: card.number('Lanes', name, 0) ?? 0 };
      }),
  );
  for (const { node, card, name, heading, first, lanes } of columns) {
    const [fromNode, length] = [card.node('Up Node', name)!, first('Distance') ?? usual];
    addLink(tables, fromNode, node, heading, { Lanes: lanes, Distance: length, Speed: first('Speed') });
    join(node, fromNode, { bearingDeg: HEADINGS[heading] + 180, length });
  }
  for (const { node, card, name, heading, first, lanes } of columns) {
    const toNode = card.node('Dest Node', name);
    if (toNode === undefined) continue;
    join(node, toNode, { bearingDeg: HEADINGS[heading] + TURN_DEG[name.slice(2)], length: usual });
    if (tables.Lanes.cards.has(toNode)) continue;
    const { bearingDeg, length } = arms.get(node)!.get(toNode)!;
    const Lanes = lanes || (card.number('Volume', name) ? 1 : 0);
    addLink(tables, node, toNode, headingOf(bearingDeg), { Lanes, Distance: length, Speed: first('Speed') });
  }
  return arms;
}

/** Parts that no link joins lie side by side. */
function placeNodes(arms: Map<string, Map<string, Arm>>, apart: number): Map<string, Point> {
  const places = new Map<string, Point>();
  let east = 0;
  for (const first of arms.keys()) {
    if (places.has(first)) continue;
    const part = new Map<string, Point>([[first, [0, 0]]]);
    for (const [node, [x, y]] of part) {
      for (const [other, { bearingDeg, length }] of arms.get(node)!) {
        const angle = (bearingDeg * Math.PI) / 180;
        if (!part.has(other))
          part.set(other, [
            x + Math.round(length * Math.sin(angle)),
            y + Math.round(length * Math.cos(angle)),
          ]);
      }
    }
    const xs = Array.from(part.values(), ([x]) => x);
    const shift = east - Math.min(...xs);
    for (const [node, [x, y]] of part) places.set(node, [x + shift, y]);
    east = Math.max(...xs) + shift + apart;
  }
  return places;
}

export function inferStreets(tables: Tables): void {
  const signals = new Set([...tables.Timeplans.cards].flatMap(([id, plan]) => nodesRunBy(id, plan)));
  const arms =
    tables.Links.cards.size > 0 ? addLinks({ ...tables, Links: new Section(tables.file) }) : addLinks(tables);
  if (tables.Nodes.cards.size > 0) return;
  for (const [node, [X, Y]] of placeNodes(arms, Math.round(APART_M / unitsOf(tables).lengthM))) {
    const card = tables.Lanes.of(node);
    const signs = card.columns('SignControl').map((name) => card.number('SignControl', name));
    let type = arms.get(node)!.size > 1 ? NodeType.Bend : NodeType.End;
    if (signals.has(node) || card.columns('Phase1').length > 0) type = NodeType.Signal;
    else if (card.records.size > 0)
      type = signs.length > 2 && signs.every((sign) => sign === 2) ? NodeType.Roundabout : NodeType.Signs;
    for (const [column, value] of Object.entries({ TYPE: type, X, Y }))
      tables.Nodes.open(node).set(NODE, column, value);
  }
}
