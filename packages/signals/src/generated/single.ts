// The greens of one junction: a phase for each road, and arrows for the turns that need them.
import type { Link } from '@cellway/network';
import { type Crossing, stateOf } from '../compose.ts';
import type { Stage } from '../signal.ts';
import { type Arm, filled, fitsWith, groupsFrom } from './arms.ts';
import type { MainGreen } from './splits.ts';

const TURN_GREEN_S = 6;

/** Turns that have a lane to themselves and face two or more: they find too few gaps, and get an arrow. */
function arrowGroups({ connectors }: Crossing, links: readonly Link[]): Set<number> {
  const lanesAhead = (link: Link): number =>
    new Set(connectors.filter((c) => c.fromLink === link.id && c.turn === 'straight').map((c) => c.fromLane))
      .size;
  const turns = connectors.filter(
    (turn) =>
      turn.waitAtM !== undefined &&
      links.some(({ id }) => id === turn.fromLink) &&
      links.some((link) => link.id !== turn.fromLink && lanesAhead(link) >= 2) &&
      !connectors.some(
        (c) => c.fromLink === turn.fromLink && c.fromLane === turn.fromLane && c.turn === 'straight',
      ),
  );
  return new Set(turns.map((turn) => turn.group!));
}

/** Two arrows whose paths cross cannot be shown together: the first goes with the rest of its road, and the other follows. */
function arrowStages(crossing: Crossing, arms: readonly Arm[]): Stage[] {
  const stageFor = (groups: Set<number>): Stage => ({
    state: stateOf(crossing, groups),
    durationS: TURN_GREEN_S,
  });
  const arrows = arrowGroups(
    crossing,
    arms.flatMap(({ links }) => links),
  );
  if (arrows.size === 0) return [];
  const turning = arms.filter((arm) => [...groupsFrom([arm])].some((group) => arrows.has(group)));
  const together = stageFor(arrows);
  if (turning.length !== 2 || !together.state.includes('g')) return [together];
  const first = groupsFrom([turning[0]]);
  return [stageFor(first), stageFor(new Set([...arrows].filter((group) => !first.has(group))))];
}

export function singleGreens(crossing: Crossing, arms: readonly Arm[]): MainGreen[] {
  const phases: Arm[][] = [];
  for (const arm of arms) {
    const phase = phases.find((members) => fitsWith(arm, members));
    if (phase) phase.push(arm);
    else phases.push([arm]);
  }
  return phases.map((own) => ({
    // An arm that is in nobody's way goes on through other phases.
    arms: filled(
      own,
      arms.filter(({ foes }) => !own.some((arm) => foes.has(arm))),
    ),
    weight: own[0].weight,
    after: arrowStages(crossing, own),
  }));
}
