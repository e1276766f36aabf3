import { createProjector, linksOf, summariseNetwork } from '@cellway/network';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Bounds } from './osm-data.ts';
import { crossroads, node, read, way } from './test/maps.ts';

describe('longitude 180', () => {
  const at = (id: number, lon: number) => node(id, 0, 0, {}, [lon, -16.8]);
  /** A hundredth of a degree there is 1,066 m. */
  const across = [at(1, 179.995), at(2, -179.995), way(10, [1, 2])];

  test('a road across it has its true length, and places on both sides lie on it', () => {
    const { network, link } = read(across);
    expect(link('10#0').lengthM).toBeCloseTo(1066, -1);
    const { toMetres } = createProjector(network.projection);
    expect(toMetres([-179.995, -16.8])[0] - toMetres([179.995, -16.8])[0]).toBeCloseTo(1066, -1);
  });

  test('a road that the map cuts there is joined', () => {
    const { network } = read([
      at(1, 179.995),
      at(3, 180),
      at(4, -180),
      at(2, -179.995),
      way(10, [1, 3]),
      way(11, [4, 2]),
    ]);
    expect(linksOf(network).map(({ wayIds }) => wayIds)).toEqual([
      [10, 11],
      [10, 11],
    ]);
  });

  test('a box may lie across it', () => {
    expect(read(across, { bbox: [179.999, -17, -179.999, -16] }).link('10#0').lengthM).toBeCloseTo(213, -1);
  });
});

describe('a box', () => {
  const box = (west: number, south: number, east: number, north: number) =>
    [8.7 + west / 72_445, 49.4 + south / 111_200, 8.7 + east / 72_445, 49.4 + north / 111_200] as Bounds;

  test('cuts the roads at its edge, though their next nodes lie far outside', () => {
    const { network } = read(crossroads(), { bbox: box(-100, -100, 100, 100) });
    expect(summariseNetwork(network).roadKm).toBe(0.4);
  });

  test('keeps a road that crosses it between two nodes', () => {
    const { link } = read([node(1, -500, 0), node(2, 500, 0), way(10, [1, 2])], {
      bbox: box(-50, -50, 50, 50),
    });
    expect(link('10#0').lengthM).toBeCloseTo(100, 0);
  });

  test('parts a road that leaves it and comes back', () => {
    const bend = [node(1, -80, 0), node(2, 0, 400), node(3, 80, 0), way(10, [1, 2, 3], { oneway: 'yes' })];
    expect(read(bend, { bbox: box(-100, -100, 100, 100) }).ids).toEqual(['10#0', '10#1']);
  });

  test('leaves a junction inside it all its turns, and stubs that hold cars and lead off the map', () => {
    const side = fc.integer({ min: 1, max: 190 });
    const property = fc.property(side, side, side, side, (west, south, east, north) => {
      const { network } = read(crossroads({ highway: 'residential' }), {
        bbox: box(-west, -south, east, north),
      });
      expect(network.graph.getNodeAttributes('1').connectors).toHaveLength(12);
      for (const { lengthM } of linksOf(network)) expect(lengthM).toBeGreaterThan(20);
      expect(network.graph.filterNodes((_, { boundary }) => boundary)).toHaveLength(4);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
