// Detectors named like `Main & Cross/NBL` need no table of places.
import { type DetectorSite, parseTurnDetector } from '@cellway/formats';
import { groupBy, type NamedTurn } from '@cellway/network';
import { countedTurns, type Scenario } from '@cellway/scenario';
import { findSlipRoad, type SlipRoad } from './slip-roads.ts';

export interface TurnPlace {
  id: string;
  junction: string;
  movement: string;
  /** Or why there is none. */
  turn: NamedTurn | SlipRoad | string;
  isJunctionFound: boolean;
}

/** Of those among the detectors that count the vehicles of a turn. */
export function placeTurns(scenario: Scenario, ids: Iterable<string>): TurnPlace[] {
  const named = [...ids].flatMap((id) => {
    const parsed = parseTurnDetector(id);
    return parsed?.users === 'vehicles' ? { id, junction: parsed.junction, movement: parsed.movement } : [];
  });
  return [...groupBy(named, ({ junction }) => [junction])].flatMap(([junction, own]) => {
    const turns = countedTurns(
      scenario,
      junction,
      own.map(({ movement }) => movement),
    );
    const isJunctionFound = typeof turns !== 'string';
    return own.map((one) => {
      const turn = isJunctionFound
        ? (turns.get(one.movement) ??
          findSlipRoad(scenario.network, turns, one.movement) ??
          'the junction has no such turn')
        : turns;
      return { ...one, turn, isJunctionFound };
    });
  });
}

/** A roundabout's turn is several movements, which no one detector counts. */
export function siteOfTurn({ id, turn }: TurnPlace): DetectorSite | string {
  if (typeof turn === 'string') return `unmatched: ${turn}`;
  if (turn.from.to !== turn.to.from) return 'unmatched: its turn goes round a roundabout';
  return { id, link: turn.from.id, toLink: turn.to.id, positionM: turn.from.lengthM };
}
