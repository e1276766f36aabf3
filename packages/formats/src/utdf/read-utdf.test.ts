import { InputError, Purpose, uniformStream } from '@cellway/base';
import { piecesOf } from '@cellway/network';
import { ringCycle } from '@cellway/signals';
import { describe, expect, it } from 'vitest';
import { isUtdf } from './tables.ts';
import { MILL_ROAD, read, withRows } from './test/fixtures.ts';

const FOOT_M = 0.3048;
const plain = read();

const lanesOf = (connectors: { fromLane: number }[]) => [
  ...new Set(connectors.map(({ fromLane }) => fromLane)),
];

describe('the streets', () => {
  const { network, connectorsOf } = plain;

  it('give each movement its lanes, shared ones included', () => {
    const [east, west, north] = [
      [12, 2, 13].map((to) => connectorsOf(11, 1, to)),
      [13, 11, 12].map((to) => connectorsOf(2, 1, to)),
      [11, 12, 2].map((to) => connectorsOf(13, 1, to)),
    ];
    expect(east.map(lanesOf)).toEqual([[3], [1, 2], [0]]);
    expect(west.map(lanesOf)).toEqual([[2], [0, 1], [0]]);
    expect(north.map(lanesOf)).toEqual([[1], [1], [0]]);
    expect(plain.notes).not.toContain('no lane');
  });

  it('begin each bay its storage before the stop line', () => {
    const pieces = piecesOf(network, '11_1');
    expect(pieces.map(({ lanes }) => lanes.length)).toEqual([2, 3, 4]);
    expect(pieces[2].lengthM).toBeCloseTo(200 * FOOT_M, 0);
    expect(Math.abs(pieces[1].lengthM + pieces[2].lengthM - 300 * FOOT_M)).toBeLessThan(4);
  });

  it('take a bay of more lanes than its turn has from the lanes beside it', () => {
    const { network } = read(withRows('StLanes,1,,,1,,,,2,,1,1'));
    expect(piecesOf(network, '11_1').map(({ lanes }) => lanes.length)).toEqual([1, 2, 4]);
  });

  it('keep the distance from centre to centre, and the speed', () => {
    const wayM = ['1_2', '2_3'].map((id) => network.graph.getEdgeAttribute(id, 'lengthM'));
    const acrossM =
      connectorsOf(1, 2, 3)[0].lengthM +
      connectorsOf(11, 1, 2)[0].lengthM / 2 +
      connectorsOf(2, 3, 15)[0].lengthM / 2;
    expect(Math.abs(wayM[0] + wayM[1] + acrossM - 1500 * FOOT_M)).toBeLessThan(2);
    expect(network.graph.getEdgeAttribute('1_2', 'speedLimitMs')).toBe(17.88);
  });

  it('are in metres and km/h where the file is metric', () => {
    const { network } = read(MILL_ROAD.replace('Metric,0', 'Metric,1'));
    expect(network.graph.getEdgeAttribute('1_2', 'speedLimitMs')).toBe(11.11);
    expect(piecesOf(network, '11_1')[2].lengthM).toBeCloseTo(200, 0);
  });

  it('stop the side road, or all roads', () => {
    expect([connectorsOf(14, 2, 1)[0].stop, connectorsOf(1, 2, 3)[0].stop]).toEqual([true, undefined]);
    expect(read(withRows('SignControl,2,1,,,,,,,1,,,1')).network.graph.getNodeAttribute('2', 'control')).toBe(
      'all-way-stop',
    );
  });

  it('make a roundabout a ring', () => {
    const { network } = read(MILL_ROAD.replace('2,3,6000', '2,4,6000'));
    expect(network.graph.filterEdges((_, link) => link.roundabout)).toHaveLength(3);
  });

  it('give a slip lane no light, and the lanes that it adds to itself', () => {
    expect(connectorsOf(11, 1, 13)[0].signal).toBeUndefined();
    const free = read(withRows('Right Channeled,1,,,2', 'Add Lanes,1,,,1'));
    expect(
      [free.connectorsOf(13, 1, 2), free.connectorsOf(12, 1, 2)].map((own) =>
        own.map(({ toLane }) => toLane),
      ),
    ).toEqual([[0], [1]]);
  });

  it('are worked out where the file has only its last three sections', () => {
    const { signals, turning, notes } = read(MILL_ROAD.slice(MILL_ROAD.indexOf('[Lanes]')));
    expect(signals[0].plan).toEqual(plain.signals[0].plan);
    expect(turning!.volumes.map(({ perHour }) => perHour)).toEqual(
      plain.turning!.volumes.map(({ perHour }) => perHour),
    );
    expect(notes).toContain('lacks [Nodes] or [Links]');
  });
});

describe('the signal', () => {
  const { rings, connectorsOf } = plain;
  const phase = (number: number, of = rings) => of.phases.find((one) => one.number === number)!;
  const group = (from: number, to: number) => connectorsOf(from, 1, to)[0].group!;

  it("orders its phases by BRP, and meets the file's own starts", () => {
    const { slots, originS } = ringCycle(rings);
    expect(slots.map(({ phase, startS }) => `${phase.number}@${(originS + startS) % 90}`).join(' ')).toBe(
      '2@8 1@53 5@8 6@20 4@68 8@68',
    );
    expect(plain.notes).not.toContain('disagree');
  });

  it("follows the phases' times where the offset disagrees with them", () => {
    const { rings, notes } = read(withRows('Offset,1,50'));
    expect(rings.coordination!.offsetS).toBe(20);
    expect(notes).toContain('offset disagrees');
  });

  it('has the settings of each phase', () => {
    expect(phase(8)).toMatchObject({
      minGreenS: 6,
      maxGreenS: 25,
      amberS: 3.5,
      allRedS: 1.5,
      passageS: 2.5,
      dualEntry: true,
    });
    expect([2, 4, 8].map((number) => phase(number).crossing?.callsPerHour)).toEqual([0, undefined, 12]);
    expect([2, 4, 8].map((number) => [phase(number).recall, phase(number).floats])).toEqual([
      ['max', undefined],
      [undefined, true],
      [undefined, undefined],
    ]);
  });

  it('protects, permits and overlaps movements, and lets one with no phase go with its lane', () => {
    expect(phase(1).protects).toEqual([group(13, 2), group(2, 13)]);
    expect(phase(2)).toMatchObject({ protects: [group(11, 2)], permits: [group(11, 12)] });
    expect(phase(4).permits).toEqual([group(12, 2), group(12, 11)]);
    expect(rings.turnOnRed).toEqual([group(13, 2), group(2, 12)]);
  });

  it('lets a turn in a shared lane go with that lane, whatever its own phase', () => {
    const { rings, notes } = read(withRows('Phase1,1,,8,1,5,4,,5,2,,1,6', 'PermPhase1,1,8,,8,,,,2,,2'));
    expect(phase(4, rings).permits).toContain(group(12, 2));
    expect(notes).toContain("go in the lane's too: 1 (1 SBL)");
  });

  it('has the loops of each phase, and one at the line where a movement could not call', () => {
    const north = group(13, 12);
    expect(phase(8).loops.filter(({ group }) => group === north)).toEqual([
      { group: north, setbackM: 0, lengthM: 6.1 },
      { group: north, setbackM: 30.48, lengthM: 3.05, only: 'extends' },
    ]);
    const blind = read(withRows('numDetects,1,,0,1,,1,,1,0,0,1,0', 'DetectPos1,1,,0,0,,60,,0,,,0'));
    expect([8, 4].map((number) => phase(number, blind.rings).loops[0].setbackM)).toEqual([0, 0]);
    expect(blind.notes).toMatch(/no detector.*1 NBT/);
    expect(blind.notes).toMatch(/could not call.*1 SBT/);
  });

  it('is pretimed, or runs free, by its control type', () => {
    expect(read(withRows('Control Type,1,0')).rings.phases.every(({ recall }) => recall === 'max')).toBe(
      true,
    );
    expect(read(withRows('Control Type,1,1')).rings.coordination).toBeUndefined();
  });

  it('runs the other nodes that its plan names', () => {
    const text = withRows('Node 1,1,2')
      .replace('2,3,6000', '2,0,6000')
      .replace(/^SignControl.*$/m, 'Phase1,2,4,,,,,,,2,,,6');
    const { signals, connectorsOf } = read(text);
    expect([signals.length, connectorsOf(14, 2, 1)[0].signal]).toEqual([1, '1']);
    expect(phase(4, signals[0].rings).protects).toContain(connectorsOf(14, 2, 1)[0].group);
  });

  it('gets a generated plan where the file has no timings', () => {
    const { signals, notes } = read(MILL_ROAD.slice(0, MILL_ROAD.indexOf('[Timeplans]')));
    expect(signals).toMatchObject([{ id: '1', guessed: true }]);
    expect(notes).toContain('signals with no timings');
  });
});

describe('the volumes', () => {
  it('are grown, and cover the hour from the time of the scenario', () => {
    expect(plain).toMatchObject({ date: '2024-05-14', turning: { beginS: 59_400, endS: 63_000 } });
    const [atSignal, atSigns] = plain.turning!.volumes.filter(({ name }) => name === 'EBT');
    expect(atSignal).toEqual({
      from: '11_1',
      to: '1_2',
      name: 'EBT',
      perHour: 660,
      peakHourFactor: 0.9,
      heavyShare: 0.06,
    });
    expect(atSigns).toMatchObject({ perHour: 740, peakHourFactor: 0.92, heavyShare: 0.02 });
  });

  it('are left to be predicted at a junction that has none', () => {
    const { volumes } = read(withRows('Volume,2,0,,0')).turning!;
    expect(volumes.filter(({ predicted }) => predicted)).toHaveLength(6);
  });

  it('are kept, and flagged, where no lanes could carry them', () => {
    const { turning, notes } = read(withRows('Volume,2,20,,30,,,,,7700'));
    expect(turning!.volumes.some(({ perHour }) => perHour === 7700)).toBe(true);
    expect(notes).toMatch(/beyond what their lanes could carry.*2 EBT/);
  });

  it('use the nearest lane where they have none, and are counted where they have no road', () => {
    expect(lanesOf(read(withRows('Shared,2,0,,,,,,,2,,0,1')).connectorsOf(14, 2, 3))).toEqual([0]);
    expect(read(withRows('Lanes,14,,0')).notes).toContain('has no lane or no road: 50 (2 EBR, 2 WBL');
  });
});

describe('a file', () => {
  it('tells of what is not simulated, and of what is not known', () => {
    const { notes } = read(
      `${withRows('Peds,1,,,30', 'Width,1,12,10', 'Colour,1,3', 'SatFlow,1,1770')}\n[Parking]\na,b\n`,
    );
    for (const part of [
      'walkers in the way of turns, which are not simulated: 1 (1 NBR)',
      'lane widths, which are not simulated: 1 (1 NBT)',
      '(Lanes: Colour)',
      'SatFlow',
      '(Parking)',
    ])
      expect(notes).toContain(part);
  });

  it('takes the later of two rows, passes over a remark, and says so', () => {
    const { rings, notes } = read(`${MILL_ROAD}checked on site\nMinGreen,1,7,10,,6,5,10,,6\n`);
    expect(rings.phases[1]).toMatchObject({ number: 1, minGreenS: 7 });
    expect(notes).toContain('name no node: 2 (line 114, line 100)');
  });

  it.each<[string, (text: string) => string]>([
    ['padded by a spreadsheet', (text) => text.replaceAll('\n', ',,,,\r\n')],
    [
      'with stars and decimals',
      (text) =>
        text.replace('Lanes,1,0,1,1', 'Lanes,1.0,0,*1,1.0').replace('Dest Node,1,11,', 'Dest Node,1,11.0,'),
    ],
    [
      'with semicolons and decimal commas',
      (text) => text.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2'),
    ],
    ['with true and false', (text) => text.replace('DualEntry,1,0,1', 'DualEntry,1,false,TRUE')],
    ['with a value past its last header', (text) => text.replace(/^MinGreen.*$/m, '$&,99')],
  ])('reads the same %s', (_, alter) => {
    const { signals, turning } = read(alter(MILL_ROAD));
    expect([signals, turning]).toEqual([plain.signals, plain.turning]);
    expect(isUtdf(new TextEncoder().encode(alter(MILL_ROAD)))).toBe(true);
  });

  it.each([
    [withRows('Volume,2,many'), 'mill.csv, line 82: Volume under NBL is "many"; give a number'],
    [withRows('Recall,1,7'), 'Recall under D1 is "7"; give a number from 0 to 4'],
    [withRows('Up ID,11,,,,77'), '[Nodes] has no node 77'],
    [MILL_ROAD.replace('11,1,4000,5000', '11,1,,5000'), 'X is blank'],
    [MILL_ROAD.replace('RECORDNAME,INTID,NB,SB,EB,WB\n', ''), '[Links] has no header'],
    ['[Network]\nRECORDNAME,DATA\nMetric,0\n', 'it has no link with a lane'],
  ])('is refused with its place and the remedy: %#', (text, problem) => {
    expect(() => read(text)).toThrow(problem);
  });

  it('is read, or refused as bad input, however it is damaged', () => {
    const random = uniformStream(1, Purpose.Layout);
    const pick = <T>(items: T[]) => items[Math.floor(random() * items.length)];
    for (let round = 0; round < 150; round++) {
      const rows = MILL_ROAD.split('\n').map((row) => row.split(','));
      for (let i = 0; i < 3; i++) {
        const row = pick(rows);
        if (random() < 0.2) row.length = 0;
        else
          row[Math.floor(random() * row.length)] = pick([
            '',
            '0',
            '1',
            '2',
            '3',
            '4',
            '-1',
            '11',
            '0.01',
            '900',
          ]);
      }
      try {
        const { network } = read(rows.join('\n'));
        expect(
          network.graph.everyEdge((_, link) => link.lengthM > 0 && link.shape.flat().every(Number.isFinite)),
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });
});
