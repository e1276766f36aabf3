import { createDemand, type Demand, type Journey } from '@cellway/demand';
import { Notices } from '@cellway/base';
import {
  ALL_CLASSES,
  buildNetwork,
  compileNetwork,
  createProjector,
  type DrivingSide,
  junctionsOf,
  linksOf,
  type Network,
  type Point,
  type Street,
  type StreetMap,
  type StreetNode,
} from '@cellway/network';
import { describe, expect, it } from 'vitest';
import type { Imported } from '../../imported.ts';
import { readFiles } from '../test/fixtures.ts';
import { elementsOf, hasSumo, runPeer, runSumo } from '../test/peer.ts';
import { faultsOf } from '../test/sound.ts';
import { writeSumoPrograms } from './programs.ts';
import { writeSumo } from './write-sumo.ts';

const ARMS: Record<string, Point> = { west: [-200, 0], east: [200, 0], north: [0, 200], south: [0, -200] };

/** Its links lead in under the arms' names, and out with a minus before them. */
function crossroads(
  side: DrivingSide,
  centre: Partial<StreetNode> = {},
  amongEquals: StreetMap['amongEquals'] = 'priority',
) {
  const middle: StreetNode = { id: 'middle', point: [0, 0], ...centre };
  const way = () => ({ lanes: [{ allow: ALL_CLASSES }], speedLimitMs: 10 });
  const streets = Object.entries(ARMS).map(([id, point]): Street => {
    const from = { id, point, boundary: true };
    return {
      id,
      from,
      to: middle,
      shape: [point, [0, 0]],
      forward: way(),
      backward: way(),
      roadClass: 'residential',
      name: `<${id}> & "Co"`,
    };
  });
  return buildNetwork(
    { streets, bans: [], drivingSide: side, amongEquals, projection: { origin: [24.9, 60.2] } },
    new Notices(),
  );
}

function scenarioOf(network: Network, demand: Partial<Demand> = {}, rest: Partial<Imported> = {}): Imported {
  return { network, signals: [], demand: createDemand(demand), detectors: [], startS: 0, ...rest };
}

/** A few vehicles over every movement. */
function everyTurn(network: Network, rounds: number): Partial<Demand> {
  const turns = compileNetwork(network).connectors;
  const trips = Array.from({ length: rounds * turns.length }, (_, i) => {
    const { fromLink: from, toLink: to } = turns[(7 * i) % turns.length];
    return { id: `t${i}`, departS: 3 * i, type: 'town', journey: { from, to, route: [from, to] } };
  });
  return { trips };
}

const write = (scenario: Imported) => writeSumo(scenario, new Notices());
const readBack = (files: Record<string, string>) => readFiles(files, 'scenario.sumocfg');

/** Each connector with its measures and those that it yields to, in no order of the file's. */
function rulesOf(network: Network) {
  return junctionsOf(network)
    .flatMap(({ connectors, conflicts }) => {
      const names = connectors.map((c) => `${c.fromLink}_${c.fromLane}>${c.toLink}_${c.toLane}`);
      return [
        ...connectors.map((c, i) => `${names[i]} ${c.turn} ${c.lengthM} ${c.signal} ${c.group} ${c.stop}`),
        ...conflicts.flatMap(({ first, second, yields }) =>
          yields === 'none'
            ? []
            : yields === 'first'
              ? `${names[first]} < ${names[second]}`
              : `${names[second]} < ${names[first]}`,
        ),
      ];
    })
    .sort();
}

describe('writeSumo', () => {
  it.each(['right', 'left'] as const)(
    'writes a network that reads back the same, driving on the %s',
    (side) => {
      const network = crossroads(side);
      const back = readBack(write(scenarioOf(network))).network;
      expect(back.drivingSide).toBe(side);
      expect(rulesOf(back)).toEqual(rulesOf(network));
      const measures = (of: Network) =>
        linksOf(of).map(({ id, name, lengthM, lanes, roadClass, reverse }) => [
          id,
          name,
          lengthM,
          lanes,
          roadClass,
          reverse,
        ]);
      expect(measures(back)).toEqual(measures(network));
      const [there, here] = [back, network].map(({ projection }) =>
        createProjector(projection).toLonLat([20_000, -20_000]),
      );
      expect(there).toEqual(here.map((degrees) => expect.closeTo(degrees, 6)));
    },
  );

  it('gives a turn a place to wait, unless it meets a neighbour from its own approach', () => {
    const network = crossroads('right', { signal: true });
    const { connectors, conflicts } = network.graph.getNodeAttributes('middle');
    const waiting = () =>
      elementsOf(write(scenarioOf(network))['scenario.net.xml'], 'request').filter(({ cont }) => cont === '1')
        .length;
    expect(waiting()).toBe(4);
    const [first, second] = connectors.flatMap(({ fromLink, turn }, i) =>
      fromLink === 'west' && turn !== 'right' ? i : [],
    );
    conflicts.push({ first, second, firstM: [0, 1], secondM: [0, 1], merge: false, yields: 'none' });
    expect(waiting()).toBe(3);
  });

  it('counts what SUMO cannot take', () => {
    const notices = new Notices();
    const network = crossroads('right');
    network.bannedPaths.push({ links: ['west', '-east', 'east'], classes: ALL_CLASSES });
    const signals = [{ id: 'a b', controller: 'max-pressure', plan: { offsetS: 0, stages: [] } }];
    writeSumo(
      scenarioOf(network, { generated: [{ count: 9, beginS: 0, endS: 9, type: 'car' }] }, { signals }),
      notices,
    );
    expect(notices.list().map(({ message, count }) => `${count} ${message.split(' ', 2).join(' ')}`)).toEqual(
      ['1 ids changed,', '1 signals exported', '1 turn bans', '9 generated trips'],
    );
  });
});

describe.skipIf(!hasSumo)('SUMO', () => {
  it.each([
    ['priorities', crossroads('right')],
    ['left-hand traffic', crossroads('left')],
    ['priority to the right', crossroads('right', {}, 'priority-to-right')],
    ['an all-way stop', crossroads('right', { allWayStop: true })],
    ['a mini-roundabout', crossroads('right', { miniRoundabout: true })],
  ])('drives every turn of an exported junction with %s', (_, network) => {
    const scenario = scenarioOf(network, everyTurn(network, 6));
    expect(faultsOf({ ...scenario, demand: createDemand() })).toEqual([]);
    const { trips, warnings } = runSumo(write(scenario));
    expect(warnings).toBe('');
    expect(trips).toHaveLength(72);
  });

  it('keeps the times, stops, flows and loops of an export, under ids that it accepts', () => {
    const network = crossroads('right');
    const across: Journey = { from: 'west', to: '-east' };
    const stops = [{ link: '-east', positionM: 50, durationS: 30 }];
    const flow = { type: 'car', beginS: 3600, endS: 4200, perHour: 120, arrivals: 'regular' as const };
    const demand = {
      trips: [{ id: 'line 1; <early>', departS: 3700, type: 'bus', journey: { ...across, stops } }],
      flows: [
        {
          ...flow,
          id: 'split',
          journeys: [
            { journey: across, weight: 3 },
            { journey: { ...across, to: '-north' }, weight: 1 },
          ],
        },
        {
          ...flow,
          id: 'random',
          arrivals: 'poisson' as const,
          perHour: 360,
          journeys: [{ journey: { from: 'east', to: '-west' }, weight: 1 }],
        },
      ],
    };
    const detectors = [{ id: 'out', link: '-east', positionM: 100, intervalS: 3600 }];
    const { trips, files } = runSumo(
      write(scenarioOf(network, demand, { startS: 3600, durationS: 900, detectors })),
    );
    const count = (prefix: string) => trips.filter(({ id }) => id.startsWith(prefix)).length;
    expect([count('split#0'), count('split#1')]).toEqual([15, 5]);
    // Three deviations around 60.
    expect(Math.abs(count('random') - 60)).toBeLessThan(24);
    expect(trips.find(({ vType }) => vType === 'bus')).toMatchObject({
      id: 'line_1___early_',
      stopTime: '30.00',
    });
    expect(elementsOf(files['detectors.out.xml'], 'interval')[0].nVehContrib).toBe('16');
  });

  describe.each([
    ['signals', '--default-junction-type traffic_light -L 2'],
    ['footways and crossings', '--tls.guess --sidewalks.guess --crossings.guess --bikelanes.guess'],
    ['left-hand priorities', '--lefthand --turn-lanes 1'],
  ])("on a network of netgenerate's with %s", (_, options) => {
    function generate() {
      const args = `--grid --grid.number 3 --grid.attach-length 100 ${options} -o a.net.xml`;
      const flows = ['left0A0 C2right2', 'top1B2 A1left1', 'right1C1 B0bottom1', 'bottom2C0 A2top0'].map(
        (ends, i) => {
          const [from, to] = ends.split(' ');
          return `<flow id="f${i}" from="${from}" to="${to}" end="300" period="9"/>`;
        },
      );
      return {
        'a.net.xml': runPeer('netgenerate', {}, args).files['a.net.xml'],
        'a.rou.xml': `<routes>${flows.join('')}</routes>`,
        'a.sumocfg':
          '<configuration><net-file value="a.net.xml"/><route-files value="a.rou.xml"/></configuration>',
      };
    }
    const meanS = (trips: Record<string, string>[]) =>
      trips.reduce((sum, trip) => sum + Number(trip.duration), 0) / trips.length;

    it('takes within 15% as long on the export as on the original', () => {
      const original = generate();
      const scenario = readFiles(original, 'a.sumocfg');
      expect(faultsOf(scenario)).toEqual([]);
      const exported = write(scenario);
      const [before, after] = [runSumo(original, '-c a.sumocfg').trips, runSumo(exported).trips];
      expect([before.length, after.length]).toEqual([136, 136]);
      expect(Math.abs(meanS(after) / meanS(before) - 1)).toBeLessThan(0.15);
    });

    it('numbers the requests as the file does', () => {
      const original = generate();
      const junctions = elementsOf(original['a.net.xml'], 'junction').filter(
        ({ type }) => type !== 'internal',
      );
      const behind = new Map(
        elementsOf(original['a.net.xml'], 'connection').map(({ from, fromLane, via }) => [
          `${from}_${fromLane}`,
          via,
        ]),
      );
      const requests = elementsOf(original['a.net.xml'], 'request');
      const { graph } = readFiles(original, 'a.sumocfg').network;
      let checked = 0;
      for (const { id, intLanes } of junctions) {
        // `intLanes` lists the last internal lane of each request, which the reader does not use.
        const lanes = intLanes.split(' ').filter(Boolean);
        const own = requests.splice(0, lanes.length);
        const { connectors, conflicts } = graph.getNodeAttributes(id);
        const indexOf = (connector: number) =>
          lanes.indexOf(behind.get(connectors[connector].id) ?? connectors[connector].id);
        for (const { first, second, yields } of conflicts.filter((conflict) => conflict.yields !== 'none')) {
          const [minor, major] = yields === 'first' ? [first, second] : [second, first];
          expect(own[indexOf(minor)].response.at(-1 - indexOf(major))).toBe('1');
          checked++;
        }
      }
      expect(checked).toBeGreaterThan(100);
    });
  });

  it('runs written programs over the original network, at the same offset', () => {
    const args = '--grid --grid.number 1 --grid.attach-length 100 --tls.set A0 -o a.net.xml';
    const original = {
      ...runPeer('netgenerate', {}, args).files,
      'a.sumocfg': '<c><net-file value="a.net.xml"/></c>',
    };
    const [signal] = readFiles(original, 'a.sumocfg').signals;
    const stages = signal.plan.stages.map((stage, i) => ({ ...stage, durationS: i % 2 ? 3 : 10 }));
    const added = {
      'signals.add.xml': writeSumoPrograms([{ ...signal, plan: { offsetS: 7, stages } }]),
      'log.add.xml':
        '<additional><timedEvent type="SaveTLSSwitchStates" source="A0" dest="log.xml"/></additional>',
    };
    const { files } = runSumo(
      { ...original, ...added },
      '-c a.sumocfg -a signals.add.xml,log.add.xml -b 100 -e 140',
    );
    const firstStageS = elementsOf(files['log.xml'], 'tlsState')
      .filter(({ phase }) => phase === '0')
      .map(({ time }) => Number(time));
    expect(firstStageS).toEqual([7 + 4 * 26, 7 + 5 * 26]);
  });
});
