import { describe, expect, it } from 'vitest';
import { lightsAt, planOf, runsOf, SHAPES, star } from './test/fixtures.ts';

const site = star(SHAPES['mid-block']);
const plan = planOf('Gr 10, rG 10');
const other = { ...planOf('GG 6, yy 3, rr 6'), offsetS: 2 };

describe('a schedule of plans', () => {
  it("switches at once, to where the other plan's cycle stands", () => {
    const { watch } = lightsAt(site, { plan, schedule: { switches: [{ fromS: 15, plan: other }] } });
    expect(runsOf(watch(32)).join(' ')).toBe('Gr,10 rG,5 rr,2 GG,6 yy,3 rr,6');
  });

  it('comes again after its period, also for a run that begins later', () => {
    const switches = [
      { fromS: 10, plan: planOf('GG 99') },
      { fromS: 30, plan: planOf('rr 99') },
    ];
    const signal = { plan, schedule: { switches, periodS: 50 } };
    expect(runsOf(lightsAt(site, signal).watch(100)).join(' ')).toBe('Gr,10 GG,20 rr,30 GG,20 rr,20');
    expect(runsOf(lightsAt(site, signal).watch(20, 500)).join(' ')).toBe('rr,10 GG,10');
  });

  it('hands over to the controller of the plan, and goes on from a saved state', () => {
    const actuated = { fromS: 15, plan: planOf('Gr 9, yr 3, rG 9, ry 3'), controller: 'actuated' };
    const signal = { plan, schedule: { switches: [actuated, { fromS: 60, plan: other }] } };
    const [whole, resumed] = [lightsAt(site, signal), lightsAt(site, signal)];
    whole.watch(40);
    expect(whole.lights.status('x').controller).toBe('actuated');
    resumed.lights.restore(whole.lights.save());
    expect(resumed.watch(50, 40)).toEqual(whole.watch(50, 40));
    expect(whole.lights.status('x').controller).toBe('fixed');
  });

  it('waits while a phase is held', () => {
    const { lights, watch } = lightsAt(site, {
      plan,
      schedule: { switches: [{ fromS: 15, plan: planOf('GG 9') }] },
    });
    lights.holdPhase('x', 0);
    expect(new Set(watch(30))).toEqual(new Set(['Gr']));
    lights.holdPhase('x');
    expect(watch(1, 30)).toEqual(['GG']);
  });
});
