// What holds for any rings and any traffic.
import { Purpose, uniformStream } from '@cellway/base';
import { expect, it } from 'vitest';
import { RECALLS, ringCycle, type Rings } from '../index.ts';
import { runsOf } from '../test/fixtures.ts';
import { group, MOVEMENTS, type Presence, ringsAt, standardPhases } from '../test/rings.ts';

const SEEDS = Array.from({ length: 60 }, (_, i) => i + 1);
const SECONDS = 900;

function drawCase(seed: number): [Rings, Presence] {
  const random = uniformStream(seed, Purpose.Signal);
  const between = (low: number, high: number) => Math.round(10 * (low + random() * (high - low))) / 10;
  const order = [1, 2, 3, 4, 5, 6, 7, 8].filter((n) => n === 2 || random() < 0.85);
  const phases = standardPhases(
    {},
    order
      .map((n) => [n, random()])
      .sort((a, b) => a[1] - b[1])
      .map(([n]) => n),
  ).map((phase) => ({
    ...phase,
    minGreenS: between(4, 8),
    maxGreenS: between(8, 30),
    amberS: between(3, 5),
    allRedS: between(0, 3),
    passageS: between(0, 4),
    recall: random() < 0.3 ? RECALLS[Math.floor(random() * RECALLS.length)] : undefined,
    dualEntry: random() < 0.5,
    floats: random() < 0.5,
    locks: random() < 0.1,
    crossing: random() < 0.3 ? { walkS: 5, dontWalkS: between(5, 20), callsPerHour: 60 } : undefined,
  }));
  const coordination = {
    cycleS: Math.ceil(ringCycle({ phases }).splitsS),
    offsetS: between(0, 100),
    mark: 'first-green' as const,
    phases: order.includes(6) && random() < 0.7 ? [2, 6] : [2],
    yieldsLate: random() < 0.3,
  };
  const presence = order.map((number) => {
    const share = random() < 0.3 ? 1 : random() / 2;
    const seconds = Array.from({ length: SECONDS }, () => random() < share);
    return [number, (timeS: number) => seconds[timeS]];
  });
  return [{ phases, coordination: random() < 0.6 ? coordination : undefined }, Object.fromEntries(presence)];
}

function expectSafe(
  { phases }: Rings,
  shown: string[],
  leastGreenS = (minGreenS: number) => Math.floor(minGreenS),
) {
  const letters = phases.map(({ number }) => shown.map((state) => state[group(MOVEMENTS[number])]));
  phases.forEach((phase, p) => {
    const runs = runsOf(letters[p].map((letter) => letter.toLowerCase())).slice(1, -1);
    expect(runs.map(([letter]) => letter).join('')).not.toMatch(/gr|ry/);
    expect(runs.filter(([letter, count]) => letter === 'g' && count < leastGreenS(phase.minGreenS))).toEqual(
      [],
    );
    expect(runs.filter(([letter, count]) => letter === 'y' && count < Math.floor(phase.amberS))).toEqual([]);
    phases.slice(0, p).forEach((other, q) => {
      if (other.barrier === phase.barrier && other.ring !== phase.ring) return;
      expect(letters[p].findIndex((letter, s) => letter !== 'r' && letters[q][s] !== 'r')).toBe(-1);
    });
  });
}

it('keeps minimums, ambers and barriers, and serves every standing call', () => {
  for (const seed of SEEDS) {
    const [rings, presence] = drawCase(seed);
    const site = ringsAt(rings, presence, seed);
    const shown = site.watch(SECONDS);
    expectSafe(rings, shown);
    for (const { number } of rings.phases.filter((phase) => shown.every((_, s) => presence[phase.number](s))))
      expect(
        shown.slice(SECONDS / 3).some((state) => /g/i.test(state[group(MOVEMENTS[number])])),
        `${seed} ${number}`,
      ).toBe(true);
  }
});

it('goes on from a saved state as if unbroken', () => {
  for (const seed of SEEDS.slice(0, 20)) {
    const [rings, presence] = drawCase(seed);
    const [first, second] = [ringsAt(rings, presence, seed), ringsAt(rings, presence, seed)];
    first.watch(100 + seed);
    second.lights.restore(first.lights.save());
    expect(second.watch(300, 100 + seed)).toEqual(first.watch(300, 100 + seed));
  }
});

it('hands the lights to another controller and takes them back, safely', () => {
  for (const seed of SEEDS.slice(0, 20)) {
    const [rings, presence] = drawCase(seed);
    const { lights, watch } = ringsAt(rings, presence, seed);
    const shown = watch(100);
    lights.holdPhase('x', 0);
    shown.push(...watch(100, 100));
    expect(shown.at(-1)).toBe(lights.status('x').phases[0].state);
    lights.holdPhase('x');
    shown.push(...watch(100, 200));
    expect(lights.status('x').ringPhases).toBeDefined();
    expectSafe(rings, shown, () => 4);
  }
});
