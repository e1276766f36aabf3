// Each invariant, with a fault seeded against it.
import type { Rule } from '@cellway/lattice';
import { classMask } from '@cellway/network';
import { expect, test } from 'vitest';
import { Simulation } from '../api/simulation.ts';
import { Roads } from '../roads/roads.ts';
import { Count, Seg, SegFlag, Veh } from '../state/records.ts';
import { MODELS, Scene, withLaneFor } from '../test/scene.ts';
import { crossroads, line, MAIN, SIDE } from '../test/streets.ts';

const STCA = { id: 'stca', settings: { p: 0 } };
const WIDE = { ...MAIN, lanes: 3, speedKmh: 54 };

/** A checked run whose rule may be swapped, with its insides laid bare. */
function rigged(scene: Scene, chooseSpeeds?: Rule['chooseSpeeds']) {
  const roads = new Roads(scene.setup.network, scene.setup.model);
  if (chooseSpeeds) roads.physics.rule.chooseSpeeds = chooseSpeeds;
  const simulation = new Simulation(scene.setup, { roads, check: true });
  const { world, book } = simulation['run'];
  return { simulation, world, first: () => book.vehicleOf(0) };
}

const steadily =
  (speed: number): Rule['chooseSpeeds'] =>
  ({ count, nextSpeed }) =>
    void nextSpeed.fill(speed, 0, count);
const atRed = () =>
  new Scene(line([0, 300, 600], MAIN, 1), STCA)
    .lights('b', [60, {}])
    .stream('car', 20, 4, { on: 'a-b', to: 'b-c' });
const alone = (network = line([0, 300, 600], WIDE), lane = 0) =>
  new Scene(network, STCA).place('car', { on: 'a-b', to: 'b-c', lane });

/** Puts the only vehicle on the road onto another lane. */
function shove({ world: { vehicles, segments }, first }: ReturnType<typeof rigged>, lanes: number) {
  const [v, s] = [first(), vehicles[first() + Veh.Segment]];
  const onto = (vehicles[v + Veh.Segment] += lanes * Seg.Size);
  segments[s + Seg.First] = segments[s + Seg.Last] = 0;
  segments[onto + Seg.First] = segments[onto + Seg.Last] = v;
}

test('two vehicles in one cell', () => {
  const { simulation } = rigged(atRed(), ({ count, gap, nextSpeed, speed }) => {
    for (let i = 0; i < count; i++) nextSpeed[i] = Math.min(speed[i] + 1, 9, i === 0 ? gap[i] : gap[i] + 2);
  });
  expect(() => simulation.runFor(200)).toThrow(/share a cell/);
});

test('two vehicles where their paths cross', () => {
  const scene = new Scene(crossroads({ w: SIDE, e: SIDE, n: SIDE, s: SIDE }, {}, 100), STCA)
    .place('one', { on: 'w-x', to: '-e-x', type: 'bus' })
    .place('other', { on: 's-x', to: '-n-x', type: 'bus' });
  const { simulation, world } = rigged(scene, steadily(2));
  simulation['run'].crew['own'].kernel = { ...world.kernel, lookAhead() {} };
  expect(() => simulation.runFor(60)).toThrow(
    /one and other share a conflict|other and one share a conflict/,
  );
});

test('a red light that is run', () => {
  expect(() => rigged(atRed(), steadily(4)).simulation.runFor(200)).toThrow(/ran a red light/);
});

test('a stop sign that is run', () => {
  const scene = new Scene(
    crossroads({ w: MAIN, e: MAIN, s: { ...SIDE, sign: 'stop' } }, {}, 100),
    STCA,
  ).place('car', { on: 's-x', to: '-e-x' });
  expect(() => rigged(scene, steadily(2)).simulation.runFor(60)).toThrow(/car ran a stop sign/);
});

test("a speed above the driver's own top speed, though others may drive it", () => {
  const scene = new Scene(line([0, 2000], { ...MAIN, speedKmh: 120 }), STCA).place('lorry', {
    on: 'a-b',
    type: 'lorry',
  });
  // A lorry does 25 m/s, which is under 17 cells a step.
  rigged(scene, steadily(17)).simulation.runFor(20);
  expect(() => rigged(scene, steadily(18)).simulation.runFor(20)).toThrow(/lorry is above its top speed/);
});

test('a stop that no brakes could make', () => {
  const { simulation, world, first } = rigged(
    new Scene(line([0, 900], WIDE), MODELS[0]).place('car', { on: 'a-b' }),
  );
  simulation.runFor(3);
  world.vehicles[first() + Veh.Speed] = 0;
  expect(() => simulation.step()).toThrow(/car braked harder than it can/);
});

test('a jump ahead', () => {
  const { simulation, world, first } = rigged(alone());
  simulation.runFor(3);
  world.vehicles[first() + Veh.Position] += 5;
  expect(() => simulation.step()).toThrow(/has jumped$/);
});

test('a jump over a lane', () => {
  const rig = rigged(alone());
  rig.simulation.runFor(3);
  shove(rig, 2);
  expect(() => rig.simulation.step()).toThrow(/has jumped sideways/);
});

test('a change onto a bus lane', () => {
  const rig = rigged(alone(withLaneFor(line([0, 300, 600], WIDE), 'a-b', 0, classMask('bus')), 1));
  rig.simulation.runFor(4);
  shove(rig, -1);
  expect(() => rig.simulation.step()).toThrow(/changed onto a closed or forbidden lane/);
});

test('driving on into a road that has closed', () => {
  const { simulation, world, first } = rigged(
    alone().restrict({ kind: 'closure', link: 'b-c', beginS: 2, endS: 99 }),
  );
  const next = (simulation.runFor(1), world.vehicles[first() + Veh.Next]);
  simulation.runFor(3);
  world.vehicles[first() + Veh.Next] = next;
  expect(() => simulation.runFor(60)).toThrow(/drove into a closed or forbidden lane/);
});

test('entering on a closed road', () => {
  const { simulation, world } = rigged(new Scene(line([0, 300], MAIN), STCA).place('car', { on: 'a-b' }));
  const { move } = world.kernel;
  simulation['run'].crew['own'].kernel = {
    ...world.kernel,
    move: (key) => (move(key), (world.segments[Seg.Flags] &= ~SegFlag.AllowMask)),
  };
  expect(() => simulation.step()).toThrow(/entered on a closed or forbidden lane/);
});

test('a vehicle that is lost', () => {
  const { simulation, world } = rigged(atRed());
  simulation.runFor(60);
  world.regions[0].counts[Count.Vehicles]--;
  expect(() => simulation.step()).toThrow(/are accounted for/);
});
