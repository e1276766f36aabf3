import { readCheckpoint, Simulation } from '@cellway/engine';
import { Measures } from '@cellway/measures';
import { describe, expect, it } from 'vitest';
import { applyChanges, type Change, type Scenario, withController } from '../index.ts';
import { reopened } from '../test/fixtures.ts';
import { LINKS, merge } from '../test/merge.ts';

/** No traffic is light enough for this target, so a controller does its utmost. */
const UTMOST = { targetPercent: 1 };
const meter = (settings = {}): Change => ({ kind: 'ramp-meter', ramp: LINKS.ramp, settings });
const signs = (settings = {}, period = {}): Change => {
  return { kind: 'variable-limit', road: LINKS.signs, watches: LINKS.merge, settings, ...period };
};

/** Each link's outflow and mean speed between two times. */
function traffic(simulation: Simulation, fromS: number, toS: number) {
  const [before, after] = [fromS, toS].map((timeS) => simulation.runFor(timeS).linkTotals());
  return (link: string) => {
    const i = simulation.linkIds.indexOf(link);
    const grown = (key: keyof typeof after): number => after[key][i] - before[key][i];
    return {
      perH: (3600 * grown('left')) / (toS - fromS),
      kmh: (3.6 * grown('vehicleM')) / grown('vehicleS'),
    };
  };
}

describe('a ramp meter', () => {
  const held = { ...UTMOST, queuePercent: 100 };
  const atTheMerge = (scenario: Scenario): Scenario =>
    withController(
      applyChanges(scenario, [{ kind: 'control', junction: 'm', control: 'signal' }]),
      'alinea',
      {
        settings: held,
      },
    );

  it.each([
    ['on the ramp', applyChanges(merge(2000, 900), [meter(held)]), `${LINKS.ramp}~1`],
    ['at the merge', atTheMerge(merge(2000, 900)), LINKS.ramp],
  ])('%s holds the ramp to its lowest rate, and leaves the main road alone', (_, scenario, ramp) => {
    const on = traffic(new Simulation(scenario, { check: true }), 900, 2100);
    expect(Math.abs(on(ramp).perH - 240)).toBeLessThan(20);
    expect(Math.abs(on(LINKS.before).perH - 2000)).toBeLessThan(20);
    expect(on(LINKS.before).kmh).toBeGreaterThan(0.8 * 110);
  });

  it('lets the whole demand through once its queue reaches the start of the ramp', () => {
    const waiting = (settings: object): number =>
      new Simulation(applyChanges(merge(2000, 700), [meter(settings)])).runFor(2400).summary().vehicles
        .waiting;
    // 460 an hour too many come for about half an hour, and the ramp stores 60.
    expect(waiting(held)).toBeGreaterThan(120);
    expect(waiting(UTMOST)).toBeLessThan(10);
  });

  it.each([11, 12, 13])('raises the flow through a merge that would break down, with seed %i', (seed) => {
    const overloaded = merge(3500, 900, { arrivals: 'poisson' });
    const [open, metered] = [[], [meter({ queuePercent: 100 })]].map((changes) => {
      const simulation = new Simulation(applyChanges(overloaded, changes), { seed });
      const on = traffic(simulation, 900, 3600);
      return {
        perH: on(LINKS.exit).perH,
        kmh: on(LINKS.before).kmh,
        delayS: simulation.summary().meanDelayS!,
      };
    });
    // The manual's breakdown is a speed 25% under the free one; 2% is the least capacity drop that is measured.
    expect(open.kmh).toBeLessThan(0.75 * 110);
    expect(metered.perH).toBeGreaterThan(1.02 * open.perH);
    // The wait on the ramp, and to enter it, is part of this.
    expect(metered.delayS).toBeLessThan(open.delayS);
  });

  it.each([
    [{ ramp: LINKS.before }, 'is the motorway itself; name the ramp'],
    [{ beforeM: 5000 }, 'give a beforeM from 10 to'],
    [{ settings: { target: 3 } }, 'no parameter "target"'],
  ])('refuses %o', (wrong, message) => {
    expect(() => applyChanges(merge(1, 1), [{ ...meter(), ...wrong } as Change])).toThrow(message);
  });
});

describe('a variable limit', () => {
  it('changes nothing while the road has room', () => {
    const trips = (scenario: Scenario) => [...new Simulation(scenario).runFor(600).trips()];
    expect(trips(applyChanges(merge(1500, 300), [signs()]))).toEqual(trips(merge(1500, 300)));
  });

  it('falls by 20 km/h a minute to its lowest, on its own road, and ends with its period', () => {
    const settings = { ...UTMOST, gainKmh: 50, leastKmh: 50 };
    const fixed = [
      [360, 420, 90],
      [420, 480, 70],
      [480, 900, 50],
    ].map(([beginS, endS, speedKmh]): Change => {
      return { kind: 'speed-limit', road: LINKS.signs, speedKmh, beginS, endS };
    });
    const trips = (changes: Change[]) => [
      ...new Simulation(applyChanges(merge(1200, 0), changes), { check: true }).runFor(1200).trips(),
    ];
    expect(trips([signs(settings, { beginS: 300, endS: 900 })])).toEqual(trips(fixed));
  });

  it('is lifted again when the traffic has gone from the link that it watches', () => {
    const scenario = merge(300, 1200);
    scenario.demand.flows[1].endS = 600;
    const simulation = new Simulation(applyChanges(scenario, [signs({ targetPercent: 2, gainKmh: 20 })]));
    expect(traffic(simulation, 480, 600)(LINKS.signs).kmh).toBeLessThan(45);
    expect(traffic(simulation, 1500, 1800)(LINKS.signs).kmh).toBeGreaterThan(100);
  });

  it('refuses a setting that it lacks', () => {
    expect(() => applyChanges(merge(1, 1), [signs({ gain: 1 })])).toThrow('no parameter "gain"');
  });
});

describe('a meter and signs together', () => {
  const scenario: Scenario = {
    ...applyChanges(merge(2400, 1000), [signs({ targetPercent: 4 }), meter(UTMOST)]),
    measures: { routes: [{ name: 'main', from: LINKS.entry, to: LINKS.exit }] },
  };
  const measured = (simulation: Simulation, measures: Measures, untilS: number): Measures => {
    simulation.runFor(untilS, { afterStep: () => measures.observe() });
    return measures;
  };

  it('are written to the scenario file, and run the same from it', () => {
    const again = reopened(scenario);
    expect(again.changes).toEqual(scenario.changes);
    expect(new Simulation(again).runFor(600).digest()).toBe(new Simulation(scenario).runFor(600).digest());
  });

  it.each([250, 1010])('go on from a checkpoint at %i s as if unbroken, and so do the measures', (atS) => {
    const whole = new Simulation(scenario);
    const measures = measured(whole, new Measures(whole, scenario.measures), atS);
    const resume = readCheckpoint(whole.checkpoint(measures.save()), 'saved');
    const resumed = new Simulation(scenario, { resume });
    const restored = new Measures(resumed, scenario.measures);
    restored.restore(resume.extra as ReturnType<Measures['save']>);
    const [unbroken, broken] = [measured(whole, measures, 1200), measured(resumed, restored, 1200)].map(
      (one) => one.finish(),
    );
    expect(resumed.digest()).toBe(whole.digest());
    expect([broken.contours, broken.junctions]).toEqual([unbroken.contours, unbroken.junctions]);
  });
});
