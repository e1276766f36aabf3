import { Notices } from '@cellway/base';
import { createDemand } from '@cellway/demand';
import { cycleS, isGreen, type Plan, ringSignal, crossingAt } from '@cellway/signals';
import { describe, expect, it } from 'vitest';
import { read as readUtdf, withRows } from '../utdf/test/fixtures.ts';
import { read, readFiles, signalNet } from './test/fixtures.ts';
import { elementsOf, hasSumo, runPeer } from './test/peer.ts';
import { writeSumo } from './write/write-sumo.ts';

function nema(parameters: Record<string, string> = {}, attributes = 'programID="0" offset="10"') {
  const phases = [
    [2, 'GGGrrr', 40],
    [1, 'rrrrGs', 10],
    [6, 'rrrGgr', 55],
    [4, 'rrrrrG', 25],
  ].map(
    ([name, state, maxDur]) =>
      `<phase duration="99" name="${name}" state="${state}" minDur="6" maxDur="${maxDur}" vehext="2.5" yellow="3" red="2"/>`,
  );
  const all = {
    ring1: '1,2,0,4',
    ring2: '0,6,0,4',
    barrierPhases: '4,4',
    barrier2Phases: '2,6',
    ...parameters,
  };
  const params = Object.entries(all).map(([key, value]) => `<param key="${key}" value="${value}"/>`);
  return `<tlLogic id="lights" type="NEMA" ${attributes}>${params.join('')}${phases.join('')}</tlLogic>`;
}

const COORDINATED = { 'coordinate-mode': 'true', 'total-cycle-length': '90' };

describe('a NEMA program', () => {
  it("is read as rings, with SUMO's defaults", () => {
    const { signals, notices } = read({ net: signalNet(nema()) });
    const [{ controller, rings }] = signals;
    expect([controller, rings!.coordination, rings!.turnOnRed]).toEqual(['dual-ring', undefined, [5]]);
    expect(rings!.phases.map(({ number, barrier, ring }) => [number, barrier, ring].join(''))).toEqual([
      '111',
      '211',
      '612',
      '421',
    ]);
    expect(rings!.phases[2]).toMatchObject({
      protects: [3],
      permits: [4],
      minGreenS: 6,
      maxGreenS: 55,
      amberS: 3,
      allRedS: 2,
      passageS: 2.5,
      recall: 'min',
      floats: true,
      loops: [{ group: 3, lengthM: 20 }],
    });
    expect(notices.map(({ message }) => message).join()).not.toMatch(/NEMA|vehext|ring1/);
  });

  it('takes its parameters, also from a file that is loaded over the network', () => {
    const parameters = {
      ...COORDINATED,
      controllerType: 'Type 170',
      minRecall: '',
      maxRecall: '2',
      fixForceOff: 'true',
      latchingDetectors: '4',
      'detector-length-leftTurnLane': '8',
      novelty: '1',
    };
    const { signals, notices } = read({
      net: signalNet(),
      additional: nema(parameters, 'programID="1" offset="10"'),
    });
    const [{ rings, plan }] = signals;
    expect(rings!.phases.map(({ recall, floats, locks }) => [recall, floats, locks].join())).toEqual([
      ',,',
      'max,,',
      ',,',
      ',,true',
    ]);
    expect(rings!.phases[0].loops).toEqual([{ group: 4, setbackM: 0, lengthM: 8 }]);
    // The coordinated phases turn amber 55 s into the cycle, which the offset marks.
    expect([cycleS(plan), plan.offsetS]).toEqual([90, 45]);
    expect(notices.map(({ message }) => message).join()).toContain('param "novelty"');
  });

  it('runs as a fixed plan, with its ambers, within a schedule', () => {
    const waut =
      '<WAUT id="w" refTime="0" startProg="0"><wautSwitch time="100" to="1"/></WAUT><wautJunction wautID="w" junctionID="lights"/>';
    const { signals, notices } = read({
      net: signalNet(),
      additional: nema(COORDINATED, 'programID="1"') + waut,
    });
    const { plan } = signals[0].schedule!.switches[0];
    expect([cycleS(plan), plan.stages[1].state]).toEqual([90, 'rrrGgs']);
    expect(notices.map(({ message }) => message).join()).toContain('NEMA programs in a schedule');
  });

  it.each([
    [{ ring1: '1,2,3,4' }, 'ring1 names phase 3, which it lacks'],
    [{ ring1: '', ring2: '' }, 'its rings are missing'],
    [{ ...COORDINATED, 'total-cycle-length': '60' }, 'its splits take 90 s of a cycle of 60 s'],
    [{ 'detector-length': 'long' }, 'detector-length is "long"'],
  ])('is refused with %j', (parameters, problem) => {
    expect(() => read({ net: signalNet(nema(parameters)) })).toThrow(problem);
  });
});

describe('rings', () => {
  function exported(...rows: string[]) {
    const { network, signals } = readUtdf(withRows(...rows));
    const notices = new Notices();
    const files = writeSumo(
      { network, signals, demand: createDemand(), detectors: [], startS: 0, durationS: 400 },
      notices,
    );
    return {
      network,
      signal: signals[0],
      files,
      notes: notices
        .list()
        .map(({ message }) => message)
        .join('\n'),
    };
  }

  function stateAt(plan: Plan, timeS: number) {
    let leftS = (timeS - plan.offsetS) % cycleS(plan);
    return plan.stages.find(({ durationS }) => (leftS -= durationS) < 0)!.state;
  }

  const EVEN = [
    'BRP,1,111,112,211,212,121,122,221,222',
    'Yield,1,',
    'AllRed,1,1,1,,1.5,1,1,,1.5',
    'MaxGreen,1,10.5,40,,25,8,43,,25',
  ];

  it('come back from SUMO with the same plan', () => {
    const { signal, files } = exported(...EVEN);
    const [again] = readFiles(files, 'scenario.sumocfg').signals;
    const timed = ({ plan }: typeof signal) => [
      plan.offsetS,
      plan.stages.map(({ state, durationS }) => [state, durationS]),
    ];
    expect(timed(again)).toEqual(timed(signal));
    expect(
      again.rings!.phases.map(({ recall, minGreenS, passageS }) => [recall, minGreenS, passageS]),
    ).toEqual(signal.rings!.phases.map(({ recall, minGreenS, passageS }) => [recall, minGreenS, passageS]));
  });

  it('tell what SUMO cannot hold, and go as a fixed plan where they have a third barrier', () => {
    expect(exported().notes).toMatch(/lagging turn[^]*walk times/);
    const { network, signal } = exported();
    const phases = signal.rings!.phases.map((phase) =>
      phase.number === 8 ? { ...phase, barrier: 3 } : phase,
    );
    const signals = [ringSignal('1', { phases }, crossingAt([network.graph.getNodeAttributes('1')], '1'))];
    const notices = new Notices();
    const files = writeSumo({ network, signals, demand: createDemand(), detectors: [], startS: 0 }, notices);
    expect(Object.values(files).join()).toContain('type="static"');
    expect(notices.list()[0].message).toContain('exported with their fixed plan');
  });

  it.skipIf(!hasSumo).each([
    ['leading lefts', EVEN],
    ['a lagging left, and clearances that differ', []],
    [
      'one ring',
      [
        'BRP,1,112,111,211,211,121,113,221,212',
        'MaxGreen,1,,40,,17,,,,18',
        'Phase1,1,,8,,,4,,,2,,,2',
        'PermPhase1,1,8,,8,4,,,2,,2,2',
        'Yield,1,',
      ],
    ],
  ])('run in SUMO as they do here, on maximum recall, with %s', (_, rows) => {
    const { signal, files } = exported(...rows, 'Recall,1,3,3,,3,3,3,,3');
    const log = '<additional><timedEvent type="SaveTLSStates" dest="lights.xml"/></additional>';
    const run = runPeer(
      'sumo',
      { ...files, 'log.xml': log },
      '-c scenario.sumocfg -a log.xml --step-length 0.5',
    );
    const shown = elementsOf(run.files['lights.xml'], 'tlsState').filter(({ time }) => Number(time) >= 200);
    const pairs = shown.flatMap(({ time, state }) =>
      [...stateAt(signal.plan, Number(time) + 0.25)].map(
        (letter, i) => isGreen(letter) === isGreen(state[i]),
      ),
    );
    // SUMO breaks an overlap's green, and ends both greens at a barrier together. That is about 1% of the time.
    expect(pairs.filter(Boolean).length / pairs.length).toBeGreaterThan(0.975);
  });
});
