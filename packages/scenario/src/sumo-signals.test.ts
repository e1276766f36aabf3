import { Simulation } from '@cellway/engine';
import { describe, expect, it } from 'vitest';
import type { Scenario } from './scenario.ts';
import { diamond, exported, hasSumo, open, saved, sumoLights } from './test/diamond.ts';
import { withController } from './with-controller.ts';

function program(id: string, offsetS: number, phases: string, type = 'static') {
  const elements = phases.split(', ').map((phase) => {
    const [state, duration, ...next] = phase.split(' ');
    return `<phase state="${state}" duration="${duration}" ${next.length ? `next="${next.join(' ')}"` : ''}/>`;
  });
  return `<tlLogic id="B" type="${type}" programID="${id}" offset="${offsetS}">${elements.join('')}</tlLogic>`;
}

function schedule(attributes: string, switches: Record<number, string>) {
  const elements = Object.entries(switches).map(([time, to]) => `<wautSwitch time="${time}" to="${to}"/>`);
  return `${program('a', 7, 'Gr 30, rG 40')}${program('b', 3, 'Gr 11, yr 3, rG 12')}
    <WAUT id="w" ${attributes}>${elements.join('')}</WAUT><wautJunction wautID="w" junctionID="B"/>`;
}

const DAY = schedule('refTime="20" startProg="a"', { 80: 'b', 130: 'off', 160: 'a' });
const period = (beginS: number) => `<begin value="${beginS}"/><end value="${beginS + 250}"/>`;

function lightsOf(scenario: Scenario) {
  const simulation = new Simulation(scenario);
  return Array.from({ length: 250 }, () => {
    simulation.step();
    return simulation.lights.status('B').state;
  });
}

describe.skipIf(!hasSumo)("SUMO's signal programs", () => {
  it.each([
    ['a phase that is passed over', program('n', 0, 'Gr 40, yr 3 0, rG 97'), 0],
    ['phases that run once', program('n', 5, 'Gr 10, yr 3, rG 20, ry 4, rr 7 2 0, GG 50'), 0],
    ['a start inside the cycle', program('n', 5, 'Gr 10, yr 3, rG 20, ry 4, rr 7 2 0, GG 50'), 130],
    ['a schedule with dark lights', DAY, 0],
    ['a start inside a schedule', DAY, 110],
    ['a schedule that repeats', schedule('refTime="20" startProg="0" period="100"', { 10: 'b', 50: 'a' }), 0],
  ])('show what SUMO shows for %s, also when saved and exported', (_, additional, beginS) => {
    const files = diamond({ additional, options: period(beginS) });
    const expected = sumoLights(files);
    const scenario = saved(open(files));
    expect(lightsOf(scenario)).toEqual(expected);
    expect(sumoLights(exported(scenario))).toEqual(expected);
  });

  it('are all dark on request', () => {
    const { signals, network } = open(diamond({ additional: DAY, options: '<tls.all-off value="true"/>' }));
    expect([signals, network.graph.getNodeAttribute('B', 'control')]).toEqual([[], 'priority']);
  });

  it('keep their schedule under fixed plans, and lose it to a controller', () => {
    const scenario = open(diamond({ additional: DAY }));
    const switches = (name?: string) => withController(scenario, name).signals[0].schedule?.switches.length;
    expect([switches(), switches('fixed'), switches('actuated')]).toEqual([3, 3, undefined]);
  });

  it('say where an actuated program would choose its next phase', () => {
    const { notices } = open(
      diamond({ additional: program('n', 0, 'Gr 9, yr 3 2 0, rG 9, ry 3', 'actuated') }),
    );
    expect(notices.at(-1)!.message).toContain('choices of the next phase by demand');
  });

  it.each([
    [program('n', 0, 'Gr 9 2, rG 9'), 'next is "2"; give a phase from 0 to 1'],
    [schedule('startProg="a"', { 9: 'c' }), 'a.xml, line 2: signal "B" has no program "c"'],
  ])('explain fault %#', (additional, message) => {
    expect(() => open(diamond({ additional }))).toThrow(message);
  });
});
