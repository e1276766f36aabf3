// Where the policies differ: junctions, approaches and the busiest corridor.
import { type Estimate, isSignificant, type Policy, type PolicyResult } from '@cellway/experiments';
import { SECONDS_PER_HOUR } from '@cellway/base';
import { junctionName, type Network } from '@cellway/network';
import { COLOURS } from '../charts/palette.ts';
import {
  chart,
  type Content,
  formatNumber,
  type Marker,
  markup,
  networkMap,
  paragraph,
  row,
  section,
  table,
} from '../page/index.ts';
import { timeSpaceChart } from './time-space.ts';
import { changeText } from './words.ts';

const MOST_MARKERS = 200;
const NUMBERED = 5;
/** Of the largest change. Among thousands of junctions, one in twenty is significant by chance. */
const LEAST_SHARE = 0.03;
const GAINS = { label: 'less delay', colour: COLOURS.blue };
const LOSES = { label: 'more delay', colour: COLOURS.vermilion };
const UNSURE = { label: 'not significant', colour: COLOURS.grey };

function inHours({ mean, low, high }: Estimate): Estimate {
  return {
    mean: mean / SECONDS_PER_HOUR,
    low: low && low / SECONDS_PER_HOUR,
    high: high && high / SECONDS_PER_HOUR,
  };
}

/** Three abreast would be too small to read. */
function inPairs(figures: readonly Content[]): Content {
  return figures.map((figure, n) => n % 2 === 0 && row(figure, figures[n + 1] ?? markup`<div></div>`));
}

function junctionMap(networks: readonly Network[], { name, details }: PolicyResult): Content {
  const changes = [...(details?.junctionChangesS ?? [])].sort(
    (a, b) => Math.abs(b.changeS.mean) - Math.abs(a.changeS.mean),
  );
  const shown = changes.filter(
    ({ changeS }) => Math.abs(changeS.mean) >= LEAST_SHARE * Math.abs(changes[0].changeS.mean),
  );
  const places = shown.slice(0, MOST_MARKERS).map(({ junction, changeS }) => {
    const network = networks.find(({ graph }) => graph.hasNode(junction))!;
    const { x, y } = network.graph.getNodeAttributes(junction);
    const kind = !isSignificant(changeS) ? UNSURE : changeS.mean < 0 ? GAINS : LOSES;
    return {
      x,
      y,
      kind,
      place: junctionName(network, junction),
      hours: changeText(inHours(changeS), 1),
    };
  });
  const markers = places.map(({ x, y, kind, place, hours }, n): Marker => ({
    point: [x, y],
    colour: kind.colour,
    label: n < NUMBERED ? String(n + 1) : undefined,
    title: `${place}: ${hours} vehicle-hours`,
  }));
  const caption = `${name}: the ${places.length} largest changes, of ${formatNumber(changes.length)}`;
  const map = networkMap(networks[0], {
    caption,
    markers: markers.reverse(),
    markerKey: [GAINS, LOSES, UNSURE],
  });
  const rows = places.slice(0, NUMBERED).map(({ place, hours }, n) => [n + 1, place, hours]);
  return markup`<div>${map}${rows.length > 0 && table(['', 'junction', 'vehicle-hours'], rows)}</div>`;
}

export function junctionSection(policies: readonly Policy[], results: readonly PolicyResult[]): Content {
  const maps = results.slice(1).map((result, p) =>
    junctionMap(
      [policies[p + 1], policies[0]].map(({ scenario }) => scenario.network),
      result,
    ),
  );
  return (
    maps.length > 0 &&
    section(
      'Who gains and who loses',
      paragraph(`The change from ${results[0].name} in the time that all vehicles lose at each junction.`),
      maps.length === 1 ? maps : inPairs(maps),
    )
  );
}

export function approachSection(policies: readonly Policy[], results: readonly PolicyResult[]): Content {
  const rows = results.flatMap(({ name, details }, p) => {
    if (!details?.worstApproach) return [];
    const { network } = policies[p].scenario;
    const { link, delayS, vehicles, queue95M } = details.worstApproach;
    const { name: street, to } = network.graph.getEdgeAttributes(link);
    return [
      [
        name,
        street ? `${street} (${link})` : link,
        junctionName(network, to),
        ...[delayS, vehicles, queue95M].map((value) => formatNumber(value)),
      ],
    ];
  });
  return (
    rows.length > 0 &&
    section(
      'The worst-served approach',
      table(['policy', 'approach', 'junction', 'delay a vehicle (s)', 'vehicles', '95% queue (m)'], rows),
    )
  );
}

export function corridorSection(
  [{ scenario }]: readonly Policy[],
  results: readonly PolicyResult[],
): Content {
  const lights = results[0].details?.trace?.lights ?? [];
  if (lights.length === 0) return false;
  const stops = lights.map(
    ({ junction, atM }) => `${junctionName(scenario.network, junction)} (${formatNumber(atM)} m)`,
  );
  return section(
    'The busiest corridor',
    paragraph(
      `Each line is a vehicle, on the first seed. In a band, a driver at the free speed meets green. The lights: ${stops.join('; ')}.`,
    ),
    inPairs(
      results.map(({ name, details }) =>
        details?.trace
          ? chart(timeSpaceChart(name, details.trace))
          : paragraph(`Under ${name}, this route cannot be driven.`),
      ),
    ),
  );
}
