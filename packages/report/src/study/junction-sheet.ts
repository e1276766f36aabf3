// One junction's sheet, laid out as engineers know it: a column for each movement, and a row for each figure and case.
import type { Policy, Service, StudiedJunction, StudiedMovement, StudiedPhase } from '@cellway/experiments';
import { Html } from '../page/html.ts';
import { type Content, formatNumber, markup } from '../page/index.ts';
import { junctionDiagram } from './diagram.ts';
import {
  clock,
  controlText,
  isOverCapacity,
  isShort,
  junctionTitle,
  latest,
  lengthIn,
  lengthUnit,
  outgrowsBay,
  type StudyUnits,
} from './words.ts';

/** A row's label, and its cell; nothing where the figure does not apply. */
type Figure<Item> = [label: string, cell: (item: Item) => Content, of?: 'lane group'];

const flagged = (content: Content, isBad: boolean): Content =>
  isBad ? markup`<b class="bad">${content}</b>` : content;
const figure = (value: number | null, decimals = 0): Content =>
  value !== null && formatNumber(value, decimals);
const percent = (share: number | null): Content => share !== null && formatNumber(100 * share);
const levelBadge = (level: Service['level']): Content =>
  level && markup`<span class="level ${level}">${level}</span>`;

export function serviceCell({ delayS, level, worse }: Service): Content {
  return (
    delayS !== null &&
    markup`${worse && markup`<b class="bad">▲</b>`}${formatNumber(delayS, 1)} ${levelBadge(level)}`
  );
}

function movementFigures(units: StudyUnits): Figure<StudiedMovement>[] {
  const unit = lengthUnit(units);
  return [
    ['Demand (veh/h)', (one) => figure(one.demandPerH)],
    ['Served (veh/h)', (one) => flagged(figure(one.servedPerH), isShort(one))],
    ['Capacity (veh/h)', (one) => figure(one.capacityPerH), 'lane group'],
    ['v/c', (one) => flagged(figure(one.volumeToCapacity, 2), isOverCapacity(one)), 'lane group'],
    ['Delay (s) and level', serviceCell],
    ['95% interval (±s)', ({ delayS, delayHighS }) => delayHighS !== null && figure(delayHighS - delayS!, 1)],
    ['Peak 15 min delay (s)', (one) => figure(one.peakDelayS, 1)],
    ['HCM formula (s)', (one) => figure(one.formulaDelayS, 1), 'lane group'],
    [
      `Mean queue (${unit})`,
      (one) => one.delayS !== null && figure(lengthIn(units, one.queueMeanM)),
      'lane group',
    ],
    [
      `95th queue (${unit})`,
      (one) => one.delayS !== null && flagged(figure(lengthIn(units, one.queue95M)), outgrowsBay(one)),
      'lane group',
    ],
    [`Storage (${unit})`, (one) => figure(lengthIn(units, one.storageM)), 'lane group'],
    ['Bay overflows (%)', (one) => percent(one.overflowShare), 'lane group'],
    ['Bay shut off (%)', (one) => percent(one.blockedShare), 'lane group'],
  ];
}

const PHASE_FIGURES: Figure<StudiedPhase>[] = [
  ['Mean green (s)', (one) => figure(one.meanGreenS, 1)],
  [
    'Range (s)',
    (one) =>
      [...new Set([one.shortestGreenS, one.longestGreenS].map((greenS) => formatNumber(greenS)))].join('–'),
  ],
  ['Greens an hour', (one) => figure(one.greensPerH)],
  ['Gap-out (%)', (one) => one.gapOutShare > 0 && percent(one.gapOutShare)],
  ['Max-out (%)', (one) => one.maxOutShare > 0 && percent(one.maxOutShare)],
  ['Force-off (%)', (one) => one.forceOffShare > 0 && percent(one.forceOffShare)],
];

interface Cell<Item> {
  item?: Item;
  span: number;
  /** It begins an approach. */
  isFirst: boolean;
}

const firstMark = (isFirst: boolean): Content => isFirst && new Html(' class="first"');

/** `cells` has a list for each case. A figure that no cell has is left out. */
function figureRows<Item>(
  [label, read]: Figure<Item>,
  cases: readonly string[],
  cells: readonly Cell<Item>[][],
): Content {
  const contents = cells.map((own) => own.map(({ item }) => item !== undefined && read(item)));
  const rows = cells.map((own, at) => {
    const data = own.map(
      ({ span, isFirst }, i) =>
        markup`<td${firstMark(isFirst)}${span > 1 && markup` colspan="${span}"`}>${contents[at][i]}</td>`,
    );
    return markup`<tr>${at === 0 && markup`<th rowspan="${cases.length}">${label}</th>`}<th class="case">${cases[at]}</th>${data}</tr>\n`;
  });
  return contents.flat().some(Boolean) && markup`<tbody>${rows}</tbody>`;
}

/** Movements that share a lane get one cell, with their capacities added up, unless only one of them is held up. */
function byLaneGroup(cells: readonly Cell<StudiedMovement>[]): Cell<StudiedMovement>[] {
  const groups: Cell<StudiedMovement>[] = [];
  for (const cell of cells) {
    const [{ item }, last] = [cell, groups.at(-1)?.item];
    const joins =
      item &&
      last &&
      (item.control === 'free') === (last.control === 'free') &&
      item.lanes.some((lane) => last.lanes.includes(lane));
    if (!joins || cell.isFirst) groups.push({ ...cell });
    else {
      const capacityPerH = (last.capacityPerH ?? 0) + (item.capacityPerH ?? 0) || null;
      const busier = item.demandPerH > last.demandPerH ? item : last;
      const volumeToCapacity = item.volumeToCapacity ?? last.volumeToCapacity;
      groups.at(-1)!.item = {
        ...busier,
        lanes: [...last.lanes, ...item.lanes],
        capacityPerH,
        volumeToCapacity,
      };
      groups.at(-1)!.span++;
    }
  }
  return groups;
}

/** Every name that any list has, each after those that come before it in its own list. */
function merged(lists: readonly string[][]): string[] {
  const all: string[] = [];
  for (const names of lists)
    names.forEach((name, i) => all.includes(name) || all.splice(all.indexOf(names[i - 1]) + 1, 0, name));
  return all;
}

function movementTable(
  junctions: readonly StudiedJunction[],
  cases: readonly string[],
  units: StudyUnits,
): Html {
  const listed = merged(junctions.map(({ movements }) => movements.map(({ name }) => name)));
  const headings = [...new Set(listed.map((name) => name.slice(0, 2)))];
  const namesIn = (heading: string): string[] => listed.filter((name) => name.startsWith(heading));
  const names = headings.flatMap(namesIn);
  const movements = junctions.map((junction) =>
    names.map((name) => {
      const isFirst = name === namesIn(name.slice(0, 2))[0];
      return { item: junction.movements.find((one) => one.name === name), span: 1, isFirst };
    }),
  );
  const approaches = junctions.map((junction) =>
    headings.map((name) => {
      return {
        item: junction.approaches.find((one) => one.name === name),
        span: namesIn(name).length,
        isFirst: true,
      };
    }),
  );
  const whole = junctions.map((item) => [{ item, span: names.length, isFirst: true }]);
  const streets = approaches[0].map(
    ({ span }, i) =>
      markup`<th class="first" colspan="${span}">${latest(approaches.map((own) => own[i].item)).street}</th>`,
  );
  const groups = movements.map(byLaneGroup);
  return markup`<table class="sheet"><thead><tr><th colspan="2"></th>${streets}</tr>
<tr><th colspan="2"></th>${names.map((name, i) => markup`<th${firstMark(movements[0][i].isFirst)}>${name}</th>`)}</tr></thead>
${movementFigures(units).map((one) => figureRows(one, cases, one[2] ? groups : movements))}
${figureRows<Service>(['Approach delay (s)', serviceCell], cases, approaches)}
${figureRows<Service>(['Junction delay (s)', serviceCell], cases, whole)}</table>`;
}

function phaseTable(junctions: readonly StudiedJunction[], cases: readonly string[]): Content {
  const lit = [...junctions.keys()].filter((at) => junctions[at].phases?.length);
  if (lit.length === 0) return false;
  const numbers = [...new Set(lit.flatMap((at) => junctions[at].phases!.map(({ number }) => number)))].sort(
    (a, b) => a - b,
  );
  const phases = lit.map((at) =>
    numbers.map((number) => ({
      item: junctions[at].phases!.find((one) => one.number === number),
      span: 1,
      isFirst: false,
    })),
  );
  const { id, signal } = junctions[lit.at(-1)!];
  const rows = PHASE_FIGURES.map((one) =>
    figureRows(
      one,
      lit.map((at) => cases[at]),
      phases,
    ),
  );
  return markup`<table class="sheet phases"><thead><tr><th colspan="2">Phase${signal !== id && ` of signal ${signal}`}</th>${numbers.map((number) => markup`<th>${number}</th>`)}</tr></thead>${rows}</table>`;
}

export function junctionSheet(
  own: readonly (StudiedJunction | undefined)[],
  all: readonly Policy[],
  units: StudyUnits,
  anchor: string,
): Html {
  const [junctions, cases] = [own.filter((one) => one !== undefined), all.filter((_, at) => own[at])];
  const names = cases.map(({ name }) => (all.length > 1 ? name : ''));
  const diagrams = junctions.map(
    (junction, at) => new Html(junctionDiagram(cases[at].scenario.network, junction, names[at])),
  );
  const controls = [...new Set(junctions.map(controlText))].join(', then ');
  const peaks = [...new Set(junctions.map(({ peakFromS }) => clock(peakFromS)))].join(' or ');
  const { peakHourFactor, heavyShare } = latest(own);
  const traits =
    peakHourFactor !== null &&
    ` Peak hour factor ${formatNumber(peakHourFactor, 2)}${heavyShare === null ? '' : `, heavy vehicles ${formatNumber(100 * heavyShare, 1)}%`}.`;
  const predicted =
    junctions.some((one) => one.predicted) &&
    markup` <b class="bad">Not counted: its volumes are predicted from its neighbours'.</b>`;
  return markup`<section id="${anchor}" class="${all.length > 1 ? 'several' : 'single'}"><h2>${junctionTitle(latest(own))}</h2>
<p class="quiet">Control: ${controls}. The busiest quarter of an hour begins at ${peaks}.${traits}${predicted}</p>
<div class="diagrams">${diagrams}${phaseTable(junctions, names)}</div>
<div class="scroll">${movementTable(junctions, names, units)}</div></section>\n`;
}
