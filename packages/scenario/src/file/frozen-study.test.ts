import { readdirSync, readFileSync } from 'node:fs';
import { linksOf, piecesOf } from '@cellway/network';
import { cycleS } from '@cellway/signals';
import { expect, it } from 'vitest';
import { open } from '../test/fixtures.ts';

it("opens a study's case as version 1 stored it", () => {
  const folder = new URL('../test/fixtures/study-1/', import.meta.url);
  const files = readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]);
  const { name, network, signals, demand, turning } = open(Object.fromEntries(files));
  expect(name).toBe('Build');
  expect(turning).toMatchObject({
    beginS: 57_600,
    endS: 59_400,
    volumes: [
      { name: 'NBT', perHour: 100, profile: [1, 3] },
      { predicted: true, perHour: 400 },
      { name: 'EBT', perHour: 400, peakHourFactor: 0.8, heavyShare: 0.05 },
    ],
  });
  const rates = (prefix: string) =>
    demand.flows.filter(({ id }) => id.startsWith(prefix)).map(({ perHour }) => Math.round(perHour));
  expect([rates('counted/oakS'), rates('development')]).toEqual([
    [61, 182],
    [40, 20],
  ]);
  expect(demand.flows.at(-1)!.type).toBe('van');
  expect(piecesOf(network, 'west-oak').map(({ lanes }) => lanes.length)).toEqual([1, 2, 3, 4]);
  expect(
    network.graph.getNodeAttribute('oak', 'connectors').filter(({ stop, signal }) => stop && !signal),
  ).toHaveLength(1);
  expect(network.graph.getEdgeAttributes('site-drive')).toMatchObject({
    speedLimitMs: 10,
    sign: 'stop',
    lanes: [{}, {}],
  });
  expect(
    linksOf(network)
      .filter((link) => link.roundabout)
      .map(({ lanes }) => lanes.length),
  ).toEqual([2, 2, 2]);
  expect(signals.map(({ plan }) => cycleS(plan))).toEqual([70]);
});
