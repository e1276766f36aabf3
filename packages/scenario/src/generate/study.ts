// A made-up impact study: two junctions on a main road, their counts, and a shop that is to be built between them.
import { formatClock, round, uniform } from '@cellway/base';
import { createProjector, type Point, Sketch } from '@cellway/network';
import { writeNetwork } from '../file/write-network.ts';

const MOVEMENTS = ['EBL', 'EBT', 'EBR', 'WBL', 'WBT', 'WBR', 'NBL', 'NBT', 'NBR', 'SBL', 'SBT', 'SBR'];
/** Per hour, in the order of `MOVEMENTS`. The counts on Main Street do not quite balance, as real ones never do. */
const VOLUMES = {
  'Main & Oak': [90, 470, 60, 80, 400, 70, 70, 210, 80, 80, 190, 70],
  'Main & Mill': [40, 530, 30, 25, 470, 30, 20, 10, 30, 20, 10, 35],
};
/** By quarter of an hour from 16:00. */
const RATES = [0.76, 0.85, 0.95, 1.08, 1.02, 0.95, 0.84, 0.72];
const FIRST_S = 16 * 3600;

function streets(): string {
  const sketch = new Sketch();
  sketch.node('west', [-450, 0], { boundary: true });
  sketch.node('east', [950, 0], { boundary: true });
  for (const [id, x, name] of [
    ['oak', 0, 'Oak Avenue'],
    ['mill', 500, 'Mill Road'],
  ] as const) {
    sketch.node(id, [x, 0], { signal: id === 'oak' });
    sketch.node(`${id}S`, [x, -300], { boundary: true });
    sketch.node(`${id}N`, [x, 300], { boundary: true });
    sketch.chain([`${id}S`, id, `${id}N`], { roadClass: 'tertiary', lanes: 1, speedKmh: 40, name });
  }
  sketch.chain(['west', 'oak', 'mill', 'east'], {
    roadClass: 'secondary',
    lanes: 1,
    speedKmh: 50,
    name: 'Main Street',
  });
  return writeNetwork(sketch.build());
}

function counts(): string {
  const rows = Object.entries(VOLUMES).flatMap(([junction, volumes], j) =>
    RATES.map((rate, quarter) => {
      const counted = volumes.map((perHour, m) => {
        const mean = (perHour * rate) / 4;
        return Math.round(mean + Math.sqrt(mean) * (uniform(j, 100 * quarter + m) - 0.5));
      });
      return ['2024-05-14', formatClock(FIRST_S + 900 * quarter).slice(0, 5), junction, ...counted].join(',');
    }),
  );
  return `date,start time,intersection,${MOVEMENTS.join(',')}\n${rows.join('\n')}\n`;
}

const place = (point: Point): string =>
  `[${createProjector(undefined)
    .toLonLat(point)
    .map((degrees) => round(degrees, 6))
    .join(', ')}]`;

const EXISTING = `# The streets as they are. The traffic comes from counts.csv.
version: 1
network: network.geojson
signals:
  plans:
    - at: [Main Street, Oak Avenue]
      phases:
        - { green: [Main Street], duration: 40 }
        - { green: [Oak Avenue], duration: 25 }
changes:
  - { kind: approach, link: Main Street, junction: oak, heading: east, lanes: L|TR, bayM: { left: 45 } }
  - { kind: approach, link: Main Street, junction: oak, heading: west, lanes: L|TR, bayM: { left: 20 } }
  - { kind: approach, link: Oak Avenue, heading: north, lanes: L|TR, bayM: { left: 30 } }
  - { kind: approach, link: Oak Avenue, heading: south, lanes: L|TR, bayM: { left: 30 } }
  - { kind: signs, junction: [Main Street, Mill Road], stop: Mill Road }
`;

const NO_BUILD = `# Five years on, without the shop.
version: 1
base: existing.yaml
changes:
  - { kind: growth, percent: 2, years: 5 }
`;

const build =
  (): string => `# With the shop, its driveway, and a longer bay for those who leave it for the south.
version: 1
base: no-build.yaml
changes:
  - { kind: add-road, name: Site Drive, path: [${place([250, -120])}, ${place([250, 0])}], control: stop }
  - { kind: approach, link: Site Drive, lanes: L|R, bayM: { right: 25 } }
  - { kind: approach, link: Main Street, junction: oak, heading: west, lanes: L|TR, bayM: { left: 60 } }
  - kind: development
    name: Shop
    road: Site Drive
    inPerHour: 130
    outPerHour: 110
    distribution:
      - { road: Main Street, toward: west, share: 35 }
      - { road: Main Street, toward: east, share: 35 }
      - { road: Oak Avenue, toward: south, share: 20 }
      - { road: Oak Avenue, toward: north, share: 10 }
`;

/** The example's files, by name. */
export function studyExample(): Record<string, string> {
  return {
    'network.geojson': streets(),
    'counts.csv': counts(),
    'existing.yaml': EXISTING,
    'no-build.yaml': NO_BUILD,
    'build.yaml': build(),
  };
}
