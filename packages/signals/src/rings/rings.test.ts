// Expected times are worked out by hand from the phases' settings.
import { describe, expect, it } from 'vitest';
import { type Coordination, phasesOf, ringCycle, type RingPhase, ringSignal, ringsOfPlan } from '../index.ts';
import { lightsAt, planOf, runsOf, star } from '../test/fixtures.ts';
import { always, during, group, type Presence, ringsAt, SITE, standardPhases } from '../test/rings.ts';

type Changes = Record<number, Partial<RingPhase>>;

function merged(base: Changes, changes: Changes): Changes {
  return Object.fromEntries([1, 2, 3, 4, 5, 6, 7, 8].map((n) => [n, { ...base[n], ...changes[n] }]));
}

describe('running free', () => {
  function run(presence: Presence, changes: Changes = {}, seconds = 80) {
    const site = ringsAt(
      { phases: standardPhases(merged({ 2: { recall: 'min' }, 6: { recall: 'min' } }, changes)) },
      presence,
    );
    return { ...site, shown: site.watch(seconds) };
  }

  it('rests in green while nothing conflicts', () => {
    const { events, lights } = run({ 2: always });
    expect(events.map(({ event }) => event)).toEqual(['green', 'green']);
    expect(lights.status('x').ringPhases).toEqual([2, 6]);
  });

  it('skips phases with no call, and gaps out a passage time after the last vehicle', () => {
    expect(run({ 4: during(10, 25) }).greens(1, 2, 3, 4, 7, 8)).toEqual([
      '2: 0-10 gap-out',
      '4: 14-27 gap-out',
    ]);
  });

  it('runs the maximum from the first conflicting call', () => {
    expect(run({ 2: always, 4: during(30, 54) }).greens(2)).toEqual(['2: 0-50 max-out']);
  });

  it('starts the maximum again when that call has gone, unless the call locks', () => {
    const presence = { 2: always, 4: (timeS: number) => during(10, 12)(timeS) || timeS >= 25 };
    expect(run(presence).greens(2)[0]).toBe('2: 0-45 max-out');
    expect(run(presence, { 4: { locks: true } }).greens(2)[0]).toBe('2: 0-30 max-out');
  });

  it('holds the ring that is ready first, and waits for the longer clearance', () => {
    const { greens } = run({ 6: during(0, 15), 4: during(1, 24) }, { 2: { allRedS: 3.5 } });
    expect(greens(2, 6, 4)).toEqual(['2: 0-17 gap-out', '6: 0-17 gap-out', '4: 23.5-28.5 gap-out']);
  });

  it('needs a gap in both rings at one moment', () => {
    expect(run({ 2: during(0, 8), 6: during(9, 14), 4: always }).greens(2)[0]).toBe('2: 0-16 gap-out');
  });

  it('lets each ring move on by itself within a barrier', () => {
    const { greens } = run({ 1: during(0, 1), 5: during(0, 10), 4: during(0, 30) });
    expect(greens(1, 2, 5, 6).slice(0, 4)).toEqual([
      '1: 0-5 gap-out',
      '5: 0-12 gap-out',
      '2: 9-21 gap-out',
      '6: 16-21 gap-out',
    ]);
  });

  it('goes back for a left turn without ending the phase beside it', () => {
    expect(run({ 1: during(20, 24), 6: always }).greens(1, 2, 6)).toEqual([
      '2: 0-20 gap-out',
      '1: 24-29 gap-out',
    ]);
  });

  it('brings the other ring along only with dual entry', () => {
    expect(run({ 4: during(10, 14) }).greens(8)).toEqual([]);
    expect(run({ 4: during(10, 14) }, { 8: { dualEntry: true } }).greens(8)).toEqual(['8: 14-19 gap-out']);
  });

  it('leaves a left turn for its dual-entry phase while the other ring goes on', () => {
    const both = { 4: { dualEntry: true }, 8: { dualEntry: true } };
    const { greens } = run({ 3: during(10, 14), 8: during(10, 30) }, both);
    expect(greens(3, 4)).toEqual(['3: 14-19 gap-out', '4: 23-32 gap-out']);
  });

  it('shortens the passage time while a call waits', () => {
    // Vehicles come every 4 s. The passage time falls from 6 s at 10 s by 0.5 s a second, so it is 3 s at 16 s.
    const presence = { 2: (timeS: number) => timeS % 4 === 1, 4: always };
    const phase = { passageS: 6, reduction: { afterS: 10, overS: 8, toS: 2 } };
    expect(run(presence, { 2: phase }).greens(2)[0]).toBe('2: 0-16 gap-out');
    expect(run(presence, { 2: { passageS: 6 } }).greens(2)[0]).toBe('2: 0-20 max-out');
  });

  const crossing = { walkS: 7, dontWalkS: 18, callsPerHour: 0 };

  it('holds a green for its walk, beyond the maximum', () => {
    expect(run({}, { 4: { crossing, recall: 'walk' } }).greens(4)[0]).toBe('4: 9-34 gap-out');
    expect(run({ 4: during(0, 9) }, { 4: { crossing } }).greens(4)).toEqual(['4: 9-14 gap-out']);
  });

  it('must still clear a walk in which it rests', () => {
    expect(run({ 4: during(40, 62) }, { 2: { crossing, recall: 'rest-in-walk' } }).greens(2)).toEqual([
      '2: 0-58 gap-out',
    ]);
  });

  it('serves walkers as often as they call, differently for each seed', () => {
    const phases = standardPhases({
      2: { recall: 'min' },
      4: { crossing: { walkS: 4, dontWalkS: 4, callsPerHour: 10 } },
    });
    const [first, second] = [1, 2].map((seed) => {
      const site = ringsAt({ phases }, {}, seed);
      site.watch(10 * 3600);
      return site.greens(4);
    });
    // 100 calls, with a standard deviation of 10.
    expect(Math.abs(first.length - 100)).toBeLessThan(30);
    expect(first[0]).not.toBe(second[0]);
  });

  it('keeps an overlap green between two of its phases, and gives way where it is only permitted', () => {
    const right = group('NBR');
    const changes = {
      1: { protects: [group('WBL'), right], recall: 'min' },
      8: { permits: [right], recall: 'min' },
      4: { protects: [group('SBT'), group('SBL')] },
    } as const;
    const letters = run({}, changes as unknown as Changes, 41).shown.map((state) => state[right]);
    expect(runsOf(letters)).toEqual([
      ['G', 5],
      ['y', 3],
      ['r', 10],
      ['g', 9],
      ['G', 5],
      ['y', 3],
      ['r', 6],
    ]);
  });

  it('lets a turn go on red, but not while all walk', () => {
    const right = group('NBR');
    const walk = {
      ...standardPhases()[0],
      number: 9,
      barrier: 3,
      protects: [],
      loops: [],
      recall: 'walk' as const,
      crossing,
    };
    const phases = [...standardPhases({ 2: { recall: 'min' } }), walk];
    const letters = ringsAt({ phases, turnOnRed: [right] })
      .watch(40)
      .map((state) => state[right]);
    expect(runsOf(letters)).toEqual([
      ['s', 9],
      ['r', 29],
      ['s', 2],
    ]);
  });

  it('protects a permitted turn that nothing can oppose', () => {
    const [state] = run({}, { 2: { permits: [group('EBL'), group('EBR')] } }).shown;
    expect([state[group('EBL')], state[group('EBR')]]).toEqual(['g', 'G']);
  });

  it('never protects two movements that conflict', () => {
    const [state] = run({}, { 2: { protects: [group('EBT'), group('EBL')] } }).shown;
    expect(['EBT', 'WBT', 'EBL'].map((name) => state[group(name)])).toEqual(['G', 'G', 'g']);
  });
});

describe('in coordination', () => {
  // Splits of 14, 46, 14 and 26 s. With no offset, 2 and 6 are planned from 0 to 42, 3 from 46 to 56, 4 from 60 to 82.
  const SPLITS = { 1: 10, 2: 42, 3: 10, 4: 22, 5: 10, 6: 42, 7: 10, 8: 22 };
  const TIMED = Object.fromEntries(Object.entries(SPLITS).map(([n, maxGreenS]) => [n, { maxGreenS }]));
  const COORDINATION: Coordination = { cycleS: 100, offsetS: 0, mark: 'first-green', phases: [2, 6] };

  function run(
    presence: Presence,
    changes: Changes = {},
    coordination: Partial<Coordination> = {},
    order?: number[],
  ) {
    const phases = standardPhases(merged(TIMED, changes), order);
    const site = ringsAt({ phases, coordination: { ...COORDINATION, ...coordination } }, presence);
    return { ...site, shown: site.watch(350) };
  }

  it('stays green if nothing is called', () => {
    expect(run({}).events).toEqual([]);
  });

  it('yields at its point, and returns early', () => {
    const { greens } = run({ 4: (timeS) => timeS % 100 <= 50 });
    expect(greens(2, 4).slice(0, 2)).toEqual(['4: 46-52 gap-out', '2: 56-142 force-off']);
  });

  it('lets a phase use what others left up to a fixed force-off, and only its split with a floating one', () => {
    expect(run({ 4: always }).greens(4)[0]).toBe('4: 46-82 force-off');
    expect(run({ 4: always }, { 4: { floats: true } }).greens(4)[0]).toBe('4: 46-68 force-off');
  });

  it('serves a call after the yield point only if it may yield late, and the minimum still fits', () => {
    expect(run({ 4: during(60, 146) }).greens(4)).toEqual(['4: 146-151 gap-out']);
    expect(run({ 4: during(60, 64) }, {}, { yieldsLate: true }).greens(4)).toEqual(['4: 64-69 gap-out']);
    expect(run({ 4: during(74, 146) }, {}, { yieldsLate: true }).greens(4)).toEqual(['4: 146-151 gap-out']);
  });

  it('ends greens with different clearances so that both reach the barrier together', () => {
    const { events } = run({ 4: always }, { 2: { maxGreenS: 39.5, allRedS: 3.5 } });
    const times = (phase: number, event: string) =>
      events.find((e) => e.phase === phase && e.event === event)!.timeS;
    expect([times(2, 'yellow'), times(6, 'yellow'), times(4, 'green')]).toEqual([39.5, 42, 46]);
  });

  it('takes a lagging left after its coordinated phase', () => {
    const { greens } = run({ 1: always, 5: always, 4: always }, {}, {}, [1, 2, 3, 4, 6, 5, 7, 8]);
    expect(greens(1, 2, 5, 6).filter((text) => /: 2/.test(text))).toEqual([
      '1: 200-210 force-off',
      '6: 200-242 force-off',
      '2: 214-256 force-off',
      '5: 246-256 force-off',
    ]);
  });

  it.each([
    ['first-green', 30],
    ['last-green', 16],
    ['amber', 88],
    ['red', 84],
    ['dont-walk', 98],
  ] as const)('takes the offset to mark %s', (mark, originS) => {
    // 6 runs from 0 to 42 and 2 from 14 to 56; the mark is at 30.
    const crossing = { walkS: 7, dontWalkS: 10, callsPerHour: 0 };
    const phases = standardPhases(merged(TIMED, { 6: { crossing } }), [1, 2, 3, 4, 6, 5, 7, 8]);
    expect(ringCycle({ phases, coordination: { ...COORDINATION, offsetS: 30, mark } }).originS).toBe(originS);
  });

  it('gives the fixed plan with maximum recall on all phases', () => {
    const changes = merged(TIMED, { 5: { maxGreenS: 6.5 }, 6: { maxGreenS: 44, amberS: 4.5 } });
    const phases = standardPhases(changes).map((phase) => ({ ...phase, recall: 'max' as const }));
    const rings = { phases, coordination: { ...COORDINATION, offsetS: 37 } };
    const { plan } = ringSignal('x', rings, SITE.junction);
    const shown = ringsAt(rings).watch(300, 1000);
    expect(shown).toEqual(lightsAt(SITE, { plan }).watch(300, 1000));
    const through = shown.slice(37, 137).map((state) => state[group('WBT')]);
    expect(runsOf(through)).toEqual([
      ['G', 44],
      ['y', 5],
      ['r', 51],
    ]);
  });

  it('gets back in step after a walk that overruns, and shuts no phase out', () => {
    const crossing = { walkS: 10, dontWalkS: 24, callsPerHour: 0 };
    const { greens } = run({ 4: always }, { 3: { crossing, recall: 'walk' } });
    expect(greens(3).map((text) => text.split(' ')[1])).toEqual(['46-80', '146-180', '246-280']);
    expect(greens(4)).toEqual(['4: 184-189 force-off']);
  });

  it('changes its pattern with the time of day', () => {
    const phases = standardPhases(TIMED);
    const shorter = phases.map(({ number, maxGreenS }) => ({
      number,
      maxGreenS: maxGreenS === 42 ? 22 : maxGreenS,
    }));
    const patterns = [
      { fromS: 150, phases: shorter, coordination: { ...COORDINATION, cycleS: 80, offsetS: 10 } },
      { fromS: 350, phases: shorter },
    ];
    const site = ringsAt(
      {
        phases: standardPhases(merged(TIMED, { 2: { recall: 'min' } })),
        coordination: COORDINATION,
        patterns,
      },
      { 4: always },
    );
    site.watch(440);
    expect(site.greens(2)).toEqual([
      '2: 86-142 force-off',
      '2: 186-192 force-off',
      '2: 236-272 force-off',
      '2: 316-352 force-off',
      '2: 396-401 gap-out',
      '2: 431-436 gap-out',
    ]);
  });

  it('refuses splits that exceed the cycle', () => {
    const rings = { phases: standardPhases(TIMED), coordination: { ...COORDINATION, cycleS: 90 } };
    expect(() => ringSignal('x', rings, SITE.junction)).toThrow('its splits take 100 s of a cycle of 90 s');
  });
});

it('runs a plan of stages as one ring, with its cycle and offset', () => {
  const plan = { ...planOf('Gr 20, yr 3, rr 2, rG 40, ry 4, rr 1'), offsetS: 7 };
  const rings = ringsOfPlan(plan);
  expect(rings.coordination).toMatchObject({ cycleS: 70, offsetS: 32, phases: [2] });
  const { junction } = star([0, 180]);
  const again = ringSignal('x', rings, junction).plan;
  expect(lightsAt(star([0, 180]), { plan: again }).watch(140)).toEqual(
    lightsAt(star([0, 180]), { plan }).watch(140),
  );
});

it('keeps a long all-red out of the phases that other controllers choose from', () => {
  const { plan } = ringSignal(
    'x',
    { phases: standardPhases({ 2: { allRedS: 6.5 } }, [2, 4]) },
    SITE.junction,
  );
  expect(phasesOf(plan).map(({ intergreenS }) => intergreenS)).toEqual([9.5, 4]);
});

it("tells the events of a plan's phases too", () => {
  const { lights, watch } = lightsAt(star([0, 180]), {
    plan: planOf('Gr 20, yr 3, rr 2, rG 40, ry 4, rr 1'),
  });
  const events: string[] = [];
  lights.listen((timeS, signal, phase, event) => events.push(`${timeS} ${signal} ${phase} ${event}`));
  watch(66, 5);
  expect(events).toEqual([
    '20 x 1 yellow',
    '23 x 1 red',
    '25 x 2 green',
    '65 x 2 yellow',
    '69 x 2 red',
    '70 x 1 green',
  ]);
});
