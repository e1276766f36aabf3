import { createDemand } from '@cellway/demand';
import { Notices } from '@cellway/base';
import { ALL_CLASSES, buildNetwork, junctionsOf, type Street, type StreetNode } from '@cellway/network';
import { createScenario } from '@cellway/scenario';

export const SPEED_MS = 15;

function street(from: StreetNode, to: StreetNode, name: string): Street {
  const forward = { lanes: [{ allow: ALL_CLASSES }], speedLimitMs: SPEED_MS };
  return {
    id: `${from.id}-${to.id}`,
    name,
    from,
    to,
    shape: [from.point, to.point],
    forward,
    roadClass: 'primary',
  };
}

/** A one-way main street eastward, crossed by a one-way side street at each signal. Nobody turns. */
export function mainStreet({
  signals = 1,
  spacingM = 300,
  mainPerH = 600,
  sidePerH = 200,
  greensS = [27, 27],
  durationS = 900,
}) {
  const nodes = Array.from({ length: signals + 2 }, (_, n): StreetNode => {
    const boundary = n === 0 || n > signals;
    return { id: `m${n}`, point: [n * spacingM, 0], boundary, signal: !boundary };
  });
  const main = nodes.slice(1).map((to, n) => street(nodes[n], to, 'Main Street'));
  const sides = nodes.slice(1, -1).map((node) => {
    const [south, north] = [-200, 200].map((y): StreetNode => ({
      id: `${node.id}${y < 0 ? 's' : 'n'}`,
      point: [node.point[0], y],
      boundary: true,
    }));
    return [street(south, node, 'Side Street'), street(node, north, 'Side Street')];
  });
  const network = buildNetwork(
    { streets: [...main, ...sides.flat()], bans: [], drivingSide: 'right', amongEquals: 'priority' },
    new Notices(),
  );
  const flows = [main, ...sides].map((streets, n) => ({
    ...{ id: `f${n}`, type: 'car', beginS: 0, endS: durationS, arrivals: 'poisson' as const },
    perHour: n === 0 ? mainPerH : sidePerH,
    journeys: [{ weight: 1, journey: { from: streets[0].id, to: streets.at(-1)!.id } }],
  }));
  const plans = junctionsOf(network)
    .filter(({ control }) => control === 'signal')
    .map(({ id, connectors }) => {
      const state = (isMain: boolean, letter: string) => {
        const letters: string[] = [];
        for (const { group, fromLink } of connectors)
          letters[group!] = /s-/.test(fromLink) === isMain ? 'r' : letter;
        return letters.join('');
      };
      const stages = [true, false].flatMap((isMain, p) => [
        { state: state(isMain, 'G'), durationS: greensS[p] },
        { state: state(isMain, 'y'), durationS: 3 },
      ]);
      return { id, plan: { offsetS: 0, stages } };
    });
  return createScenario('street', network, { demand: createDemand({ flows }), signals: plans, durationS });
}
