import { threshold } from '@cellway/base';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addRuleSet,
  configureRule,
  createVehicleRun,
  findRuleSet,
  listRuleSets,
  stepElementary,
} from '../index.ts';

const streetModels = listRuleSets()
  .filter((set) => !set.notOnStreets)
  .map((set) => set.id);
const share = fc.double({ min: 0, max: 1, noNaN: true });
const vehicle = fc.record({
  speed: share,
  limit: share,
  gap: fc.oneof(fc.nat(3), fc.nat(300)),
  stopLine: fc.nat(4),
  order: fc.nat(),
});

/** Queues behind stop lines, with limits that may be below the speed, in shuffled entries. */
function streetRun(rule, vehicles, seed) {
  const run = createVehicleRun(vehicles.length, seed);
  run.count = vehicles.length;
  const entries = vehicles.map((_, n) => n).sort((a, b) => vehicles[a].order - vehicles[b].order);
  vehicles.forEach(({ speed, limit, gap, stopLine }, n) => {
    const [i, ahead] = [entries[n], n === 0 || stopLine === 0 ? -1 : entries[n - 1]];
    run.id[i] = n;
    run.speed[i] = Math.round(speed * rule.vmax);
    run.limit[i] = Math.round(limit * rule.vmax);
    run.gap[i] = gap;
    run.slowdown[i] = threshold(rule.slowdownProbability);
    run.memory[i] = rule.startMemory?.(gap) ?? 0;
    run.leader[i] = ahead;
    if (ahead < 0) return;
    run.leaderSpeed[i] = run.speed[ahead];
    run.leaderGap[i] = Math.min(run.gap[ahead], run.limit[ahead]);
  });
  return run;
}

describe.each(streetModels)('%s on streets', (id) => {
  const rule = configureRule(id);
  const forAllStreets = (holds) =>
    fc.assert(fc.property(fc.array(vehicle, { maxLength: 30 }), fc.nat(), holds), { seed: 1, numRuns: 60 });

  test('keeps to the limit, its declared gain and the place where its leader ends', () => {
    forAllStreets((vehicles, seed) => {
      const run = streetRun(rule, vehicles, seed);
      rule.chooseSpeeds(run);
      return run.nextSpeed.every((speed, i) => {
        const room = run.gap[i] + (run.leader[i] < 0 ? 0 : run.nextSpeed[run.leader[i]]);
        return speed >= 0 && speed <= Math.min(run.limit[i], room, run.speed[i] + (rule.maxGain ?? Infinity));
      });
    });
  });

  test('needs no gap beyond its declared sight', () => {
    forAllStreets((vehicles, seed) => {
      const [exact, cut] = [streetRun(rule, vehicles, seed), streetRun(rule, vehicles, seed)];
      cut.gap = cut.gap.map((gap, i) =>
        Math.min(
          gap,
          Math.max(rule.sightCells ?? 0, Math.min(rule.vmax, cut.speed[i] + (rule.maxGain ?? Infinity))),
        ),
      );
      rule.chooseSpeeds(exact);
      rule.chooseSpeeds(cut);
      expect(cut.nextSpeed).toEqual(exact.nextSpeed);
    });
  });
});

test('only four rule sets stay off the streets', () => {
  expect(
    listRuleSets()
      .filter((set) => set.notOnStreets)
      .map((set) => set.id),
  ).toEqual(['tasep', 'er', 'krauss', 'bca']);
});

test('bad parameters are refused with the allowed range', () => {
  expect(() => configureRule('stca', { p: 2 })).toThrow('stca: p is 2, but must be a number from 0 to 1');
  expect(() => configureRule('er', { vmax: 6 })).toThrow('a whole number from 1 to 5');
  expect(() => configureRule('dfi', { accel: 'slow' })).toThrow('one of instant, gradual');
  expect(() => configureRule('tasep', { gamma: 0.5, order: 'parallel' })).toThrow('must be 0 unless');
  expect(() => addRuleSet(findRuleSet('stca'))).toThrow('is taken');
});

test('elementary rule 90 draws the odd entries of the Pascal triangle', () => {
  const cells = Uint8Array.from('00000100000', Number);
  for (let step = 0; step < 3; step++) stepElementary(90, cells);
  expect(cells.join('')).toBe('00101010100');
});
