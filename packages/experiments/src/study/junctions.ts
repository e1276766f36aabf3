// A case's table: its junctions, with their approaches, movements and phases.
import { round, sum } from '@cellway/base';
import type { TurnVolume } from '@cellway/demand';
import { QUARTER_S, type StudyRun } from '@cellway/measures';
import { groupBy } from '@cellway/network';
import { mean } from '../statistics.ts';
import { type Findings, tenths } from './findings.ts';
import { volumeTraits } from './given-volumes.ts';
import type { Service, StudiedJunction, StudiedMovement, StudiedPhase } from './results.ts';

/** The order of a timing sheet. */
const HEADINGS = ['EB', 'WB', 'NB', 'SB', 'SE', 'NW', 'NE', 'SW'];
const TURNS = ['U', 'L2', 'L', 'T', 'R', 'R2'];

/** Every row of a case by a name that is the same in other cases, with its delay in each seed. */
export type Rows = Map<string, { row: Service; bySeedS: number[] }>;

function rankOf(name: string): number {
  const at = (list: string[], item: string): number =>
    list.includes(item) ? list.indexOf(item) : list.length;
  return at(HEADINGS, name.slice(0, 2)) * 10 + at(TURNS, name.slice(2));
}

function movementOf(findings: Findings, turn: number, name: string, peak: number): StudiedMovement {
  const { from, to, control, lanes, approach, group, storageM } = findings.layout.turns[turn];
  const service = findings.service([turn], peak, control === 'signal' ? 'signal' : 'priority');
  const capacityPerH = tenths(findings.capacityOf(turn));
  const volumeToCapacity = capacityPerH ? round(service.demandPerH / capacityPerH, 2) : null;
  const queue = (figure: keyof StudyRun['queues']): number =>
    findings.of(({ queues }) => queues[figure][group]);
  return {
    name,
    fromLink: from.id,
    toLink: to.id,
    control,
    lanes: lanes.map((lane) => lane - findings.layout.compiled.firstLane[approach]).sort((a, b) => a - b),
    ...service,
    ...(volumeToCapacity! > 1 && { level: 'F', peakLevel: 'F' }),
    capacityPerH,
    volumeToCapacity,
    formulaDelayS: tenths(findings.formulaDelayS(turn, peak)),
    queueMeanM: round(queue('meanM'), 1),
    queue95M: round(queue('p95M'), 1),
    storageM,
    overflowShare: storageM && round(queue('overflow'), 3),
    blockedShare: storageM && round(queue('blocked'), 3),
  };
}

function phasesOf(findings: Findings, greens: StudyRun['greens']): StudiedPhase[] {
  const phases = Array.from(
    groupBy(greens, ({ phase }) => [phase]),
    ([number, own]) => {
      const greensS = own.flatMap((one) => one.greensS).sort((a, b) => a - b);
      const share = (end: 'gap-out' | 'max-out' | 'force-off'): number =>
        round(sum(own.map(({ ends }) => ends[end] ?? 0)) / greensS.length, 3);
      return {
        number,
        meanGreenS: round(mean(greensS), 1),
        shortestGreenS: round(greensS[0], 1),
        longestGreenS: round(greensS.at(-1)!, 1),
        greensPerH: round(
          findings.perHour(() => greensS.length / findings.runs.length),
          1,
        ),
        gapOutShare: share('gap-out'),
        maxOutShare: share('max-out'),
        forceOffShare: share('force-off'),
      };
    },
  );
  return phases.filter(({ meanGreenS }) => !Number.isNaN(meanGreenS)).sort((a, b) => a.number - b.number);
}

/**
 * The turns that were counted or that anyone makes. Among counted junctions, one that traffic only drives straight
 * through, with no sign, has no volumes of its own, and is left out.
 */
function reportedTurns(
  findings: Findings,
  volumes: readonly (TurnVolume | undefined)[],
): Map<number, number[]> {
  const { turns } = findings.layout;
  const used = [...turns.keys()].filter(
    (turn) =>
      volumes[turn] || findings.demandPerH([turn]) > 0 || findings.of((run) => run.turns.served[turn]) > 0,
  );
  const byJunction = groupBy(used, (turn) => [turns[turn].junction]);
  if (!volumes.some(Boolean)) return byJunction;
  return new Map(
    [...byJunction].filter(([, own]) =>
      own.some(
        (turn) =>
          volumes[turn] ||
          turns[turn].turn !== 'straight' ||
          ['stop', 'give-way'].includes(turns[turn].control),
      ),
    ),
  );
}

export function studiedJunctions(
  findings: Findings,
  volumes: readonly (TurnVolume | undefined)[],
  fromS: number,
): { junctions: StudiedJunction[]; rows: Rows } {
  const { layout } = findings;
  const rows: Rows = new Map();
  const greens = groupBy(
    findings.runs.flatMap((run) => run.greens),
    ({ signal }) => [signal],
  );
  const junctions = Array.from(reportedTurns(findings, volumes), ([index, own]): StudiedJunction => {
    const { id, streets, control } = layout.junctions[index];
    const keep = <Row extends Service>(name: string, turns: number[], row: Row): Row => {
      rows.set(`${id}\n${name}`, { row, bySeedS: findings.delaysBySeedS(turns) });
      return row;
    };
    const nameOf = (turn: number): string => volumes[turn]?.name ?? layout.turns[turn].name;
    own.sort((a, b) => rankOf(nameOf(a)) - rankOf(nameOf(b)));
    const peak = findings.busiestQuarter(own);
    const approaches = [...groupBy(own, (turn) => [layout.turns[turn].from])].map(([link, turns]) => {
      const name = nameOf(turns[0]).slice(0, 2);
      return keep(name, turns, {
        name,
        street: link.name ?? null,
        ...findings.service(turns, peak, control),
      });
    });
    const signal = own.map((turn) => layout.turns[turn].connector.signal).find((one) => one !== undefined);
    return keep('', own, {
      id,
      name: streets.slice(0, 3).join(' & ') || id,
      control,
      predicted: own.some((turn) => volumes[turn]?.predicted),
      ...findings.service(own, peak, control),
      // Where one road has the right of way, the manual gives the junction no level as a whole.
      ...(control === 'priority' && { level: null, peakLevel: null }),
      peakFromS: fromS + peak * QUARTER_S,
      ...volumeTraits(own.flatMap((turn) => volumes[turn] ?? [])),
      approaches,
      movements: own.map((turn) =>
        keep(nameOf(turn), [turn], movementOf(findings, turn, nameOf(turn), peak)),
      ),
      ...(signal !== undefined && { signal, phases: phasesOf(findings, greens.get(signal) ?? []) }),
    });
  });
  return { junctions: junctions.sort((a, b) => a.id.localeCompare(b.id, 'en', { numeric: true })), rows };
}
