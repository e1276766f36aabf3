import { countOf, formatDuration, formatNotice, sum } from '@cellway/base';
import type { Policy, StudiedCase, StudiedJunction, Study } from '@cellway/experiments';
import { assumptionsOf, describeChange } from '@cellway/scenario';
import {
  type Content,
  formatNumber,
  type Html,
  list,
  markup,
  networkMap,
  page,
  paragraph,
  section,
} from '../page/index.ts';
import { junctionSheet, serviceCell } from './junction-sheet.ts';
import {
  concernsOf,
  controlText,
  junctionTitle,
  latest,
  lengthUnit,
  periodText,
  sideBySide,
  type StudyUnits,
  worstMovement,
} from './words.ts';

/** A city's other junctions are in the workbook. */
const MOST_SHEETS = 300;
const MOST_LABELLED = 40;

const LEVEL_BANDS = [
  { label: 'A to C', colour: '#009e73' },
  { label: 'D', colour: '#0072b2' },
  { label: 'E', colour: '#e69f00' },
  { label: 'F', colour: '#d55e00' },
];

const STYLE = `
a{color:inherit}.bad{color:#b3380b}
.level{display:inline-block;width:1.25em;border-radius:3px;text-align:center;font-weight:700;background:#e3f1ea}
.level.D{background:#dcebf5}.level.E{background:#f8dc9c}.level.F{background:#c9490f;color:#fff}
.list{width:100%;font-size:13px}.list td,.list th{padding:3px 8px}.list td.number{white-space:nowrap}.list td:first-child{min-width:11em}
.sheet{width:100%;font-size:12px;line-height:1.3}.sheet th,.sheet td{padding:2px 5px;border:0;font-size:inherit;white-space:nowrap}
.sheet td,.sheet thead th{text-align:center}.sheet thead th{color:#1c2430;white-space:normal}.sheet thead th:first-child{text-align:left}
.sheet tbody{border-top:1px solid #d5dae1}.sheet tbody th{vertical-align:top;width:1%}.sheet .case{font-weight:400}
.first{border-left:1px solid #aab2bd!important}.phases{width:auto;min-width:0}
.diagrams{display:flex;flex-wrap:wrap;gap:8px 20px;align-items:center;margin:8px 0}.several svg{width:31%;max-width:340px;min-width:200px}
.map{max-height:520px;margin-top:16px}
@page{margin:12mm}
@media print{body{font-size:11px;padding:0;print-color-adjust:exact}h2{font-size:15px;margin-top:14px;break-after:avoid}
section{break-inside:avoid}section.several{break-before:page}.scroll{overflow:visible}tr{break-inside:avoid}
.list,.list th{font-size:10px}.list td,.list th{padding:2px 4px}.sheet{font-size:8.5px}.sheet th,.sheet td{padding:0 2px}.single svg{width:215px}.map{max-height:95mm}}`;

const METHOD = [
  'Delay is control delay: the time that a vehicle loses from slowing down for a junction until it has sped up beyond it, with any wait to enter the network. A vehicle that is still held up at the end counts until it would be served.',
  "Levels of service follow the Highway Capacity Manual's limits, for the mean delay of the whole period. A movement over its capacity is F. Where one road has the right of way, the junction has no level, and its worst movement stands for it.",
  'Capacity is measured from the headways of queued vehicles and the greens that were shown. An actuated phase could often have been given more, and a queue beyond the junction lowers it. Turns that share a lane have one capacity and one queue.',
  'The HCM formula is d1 + d2 at a signal, with I = 1, the measured share of arrivals on green and k = 0.5, or from 0.11 where greens gap out; and the formula for stop or give-way lines elsewhere. It takes the measured capacity and the flow of the busiest quarter of an hour, so compare it with the peak delay. It knows nothing of bays, spillback or turning on red, and is left out where over a fifth turn on red.',
  "A queue runs from the stop line to the back of the last standing vehicle. At a signal the mean and the 95th percentile are of each cycle's longest, and elsewhere of time. A bay overflows while it is full and a turning vehicle stands outside it, and is shut off while one stands in the through queue short of its mouth.",
  "▲ marks a delay that is worse than in the case before by a second or more, with the change's 95% interval above zero. In the diagrams, bays are the short lanes; a black line is a signal, a red one a stop sign, and an orange one gives way.",
];

type Junctions = (StudiedJunction | undefined)[];

const SUMMARY: Record<string, (junction: StudiedJunction) => Content> = {
  'Delay (s)': (junction) => junction.level && serviceCell(junction),
  'Worst movement': (junction) => {
    const worst = worstMovement(junction);
    return worst.delayS !== null && markup`${worst.name} ${serviceCell(worst)}`;
  },
  'Top v/c': ({ movements }) => {
    const load = Math.max(...movements.map(({ volumeToCapacity }) => volumeToCapacity ?? 0));
    return load > 0 && formatNumber(load, 2);
  },
  'Demand (veh/h)': ({ demandPerH }) => formatNumber(demandPerH),
};
/** As many as fit across a sheet of paper. */
const MOST_SUMMARY_COLUMNS = 9;

function summary(
  { cases }: Study,
  junctions: readonly Junctions[],
  title: (own: Junctions) => Content,
): Html {
  const columns = Object.entries(SUMMARY).slice(
    0,
    Math.max(Math.floor(MOST_SUMMARY_COLUMNS / cases.length), 2),
  );
  const kind = (column: number): string => (column === 0 ? 'number first' : 'number');
  const head = cases.map(() => columns.map(([name], i) => markup`<th class="${kind(i)}">${name}</th>`));
  const rows = junctions.map((own) => {
    const controls = new Set(own.flatMap((one) => (one ? controlText(one) : [])));
    const cells = own.map((one) =>
      columns.map(([, read], i) => markup`<td class="${kind(i)}">${one && read(one)}</td>`),
    );
    return markup`<tr><td>${title(own)} <span class="quiet">${[...controls].join(', then ')}${latest(own).predicted && '; predicted volumes'}</span></td>${cells}</tr>\n`;
  });
  const names =
    cases.length > 1 &&
    markup`<tr><th></th>${cases.map(({ name }) => markup`<th class="first" colspan="${columns.length}">${name}</th>`)}</tr>`;
  return markup`<div class="scroll"><table class="list"><thead>${names}<tr><th>Junction</th>${head}</tr></thead>${rows}</table></div>`;
}

function concerns(
  { cases }: Study,
  junctions: readonly Junctions[],
  units: StudyUnits,
  title: (own: Junctions) => Content,
): Content {
  const rows = junctions.flatMap((own) => {
    const cells = own.map((junction) =>
      (junction?.movements ?? []).flatMap((movement) => {
        const said = concernsOf(movement, units);
        return said.length > 0 ? markup`<div><b>${movement.name}</b> ${said.join(', ')}</div>` : [];
      }),
    );
    return cells.flat().length > 0
      ? markup`<tr><td>${title(own)}</td>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`
      : [];
  });
  if (rows.length === 0)
    return paragraph(
      'No movement is at level F, over its capacity or its storage, or worse than in the case before.',
    );
  return markup`<table class="list"><thead><tr><th>Junction</th>${cases.map(({ name }) => markup`<th>${cases.length > 1 ? name : 'Movements'}</th>`)}</tr></thead>${rows}</table>`;
}

function levelMap(
  { name, scenario: { network } }: Policy,
  { junctions }: StudiedCase,
  units: StudyUnits,
): Html {
  const markers = junctions.map((junction) => {
    const level = junction.level ?? worstMovement(junction).level ?? 'A';
    const { x, y } = network.graph.getTargetAttributes(junction.movements[0].fromLink);
    const colour = LEVEL_BANDS['DEF'.indexOf(level) + 1].colour;
    const label =
      junctions.length > MOST_LABELLED ? undefined : junction.id.length <= 2 ? junction.id : level;
    return {
      point: [x, y] as [number, number],
      colour,
      label,
      title: `${junctionTitle(junction)}, level ${level}`,
    };
  });
  return networkMap(network, {
    caption: `Level of service, ${name}`,
    markers,
    markerKey: LEVEL_BANDS,
    inFeet: units === 'us',
  });
}

/** All that a reader should know of one case. */
export function caseNotes({ scenario }: Policy, { vehicles, notices }: StudiedCase): string[] {
  const { demanded, waiting, unroutable, removed } = vehicles;
  return [
    `Of ${formatNumber(demanded)} vehicles in a run with its warm-up, ${formatNumber(waiting)} were still waiting to enter at the end, ${formatNumber(unroutable)} had no route and ${formatNumber(removed)} were removed.`,
    ...assumptionsOf(scenario),
    ...scenario.notices.map((notice) => `Note: ${formatNotice(notice)}`),
    ...notices.map((notice) => `Over all seeds: ${formatNotice(notice)}`),
  ];
}

function caseList(cases: readonly Policy[]): Content {
  const changes = cases.map(({ scenario }) => (scenario.changes ?? []).map(describeChange));
  return (
    changes.flat().length > 0 &&
    section(
      'Cases',
      list(
        cases.map(({ name }, at) => {
          const goesOn =
            at > 0 && changes[at - 1].length > 0 && changes[at - 1].every((one, i) => changes[at][i] === one);
          const own = goesOn
            ? [`as ${cases[at - 1].name}`, ...changes[at].slice(changes[at - 1].length)]
            : changes[at];
          return `${name}: ${own.join('. ') || 'no changes'}.`;
        }),
      ),
    )
  );
}

/** One printable page. */
export function studyPage(cases: readonly Policy[], study: Study, units: StudyUnits): string {
  const all = sideBySide(study);
  const lostS = (own: Junctions): number =>
    sum(own.map((one) => (one?.delayS ?? 0) * (one?.demandPerH ?? 0)));
  const chosen = new Set(all.toSorted((a, b) => lostS(b) - lostS(a)).slice(0, MOST_SHEETS));
  const junctions = all.filter((own) => chosen.has(own));
  const anchor = (own: Junctions): string => `junction-${junctions.indexOf(own) + 1}`;
  const title = (own: Junctions): Html => markup`<a href="#${anchor(own)}">${junctionTitle(latest(own))}</a>`;
  const [periods, warmUps] = [
    periodText,
    ({ warmUpS }: StudiedCase) => formatDuration(warmUpS).replace(/m$/, ' min'),
  ].map((read) => [...new Set(study.cases.map(read))].join(' or '));
  const subtitle = `${[cases[0].scenario.date, periods].filter(Boolean).join(', ')}. Means of ${countOf(study.seeds, 'simulated run')} of each case, after a warm-up of ${warmUps}. Queues and storage are in ${lengthUnit(units) === 'ft' ? 'feet' : 'metres'}.`;
  const body = [
    caseList(cases),
    section(
      'Summary',
      all.length > junctions.length &&
        paragraph(
          `These are the ${MOST_SHEETS} junctions with the most delay. The workbook has all ${formatNumber(all.length)}.`,
        ),
      summary(study, junctions, title),
    ),
    all.length > 1 && levelMap(cases.at(-1)!, study.cases.at(-1)!, units),
    section('To look at', concerns(study, junctions, units, title)),
    junctions.map((own) => junctionSheet(own, cases, units, anchor(own))),
    section('Method', list(METHOD)),
    cases.map((one, at) =>
      section(cases.length > 1 ? `Notes on ${one.name}` : 'Notes', list(caseNotes(one, study.cases[at]))),
    ),
  ];
  return page(`Junction study: ${cases.map(({ name }) => name).join(', ')}`, subtitle, body, STYLE);
}
