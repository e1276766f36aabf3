import type { Count } from '@cellway/formats';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addUpLanes, observe, screenCounts, timeInCountsS, typicalWeekday } from '../index.ts';

const [HOUR, DAY] = [3600, 86_400];
const MONDAY = '2024-03-11';

function series(values: (number | null)[], { detector = 'A', fromS = 8 * HOUR, minutes = 15 } = {}): Count[] {
  return values.map((count, at) => ({
    detector,
    startS: fromS + at * minutes * 60,
    minutes,
    count,
    speedKmh: null,
    occupancy: null,
  }));
}

const kinds = (counts: Count[], date = MONDAY, lanes?: number) =>
  screenCounts({ date, counts }, [{ id: 'A', lanes }]).counts.map(({ flag }) => flag?.split(':')[0] ?? '');

describe('screening', () => {
  it.each([
    ['a dead loop', [90, 0, 0, 95], ['', 'dead', 'dead', '']],
    ['a quiet road', [3, 0, 0, 2], ['', '', '', '']],
    ['a blank', [90, null, 95], ['', 'missing', '']],
    ['a stuck loop', [90, ...Array(7).fill(120)], ['', ...Array(7).fill('stuck')]],
    ['small repeats', [2, ...Array(7).fill(1)], Array(8).fill('')],
    ['planned flows', Array(8).fill(120), Array(8).fill('')],
    ['a spike', [20, 25, 400, 22, 21], ['', '', 'spike', '', '']],
  ])('judges %s', (_, values, expected) => expect(kinds(series(values))).toEqual(expected));

  it('flags a loop that is silent all day', () => {
    expect(new Set(kinds(series(Array(24).fill(0), { fromS: 0, minutes: 60 })))).toEqual(new Set(['dead']));
  });

  it('lets a turn be empty all day or between a few vehicles, but not between many', () => {
    const turn = (values: number[]) => new Set(kinds(series(values, { detector: 'J/NBU' })));
    expect(turn([2, ...Array(40).fill(0), 2])).toEqual(new Set(['']));
    expect(turn([90, 0, 0, 95])).toEqual(new Set(['', 'dead']));
  });

  it('knows what lanes can carry', () => {
    expect([kinds(series([900]), MONDAY, 1), kinds(series([900]), MONDAY, 2)]).toEqual([
      ['impossible'],
      [''],
    ]);
  });

  it('tells repeats, conflicts and the autumn clock change apart', () => {
    const twice = (second: number) =>
      [10, second].flatMap((value) => series([value], { fromS: 2 * HOUR, minutes: 60 }));
    expect(kinds(twice(10))).toEqual(['', 'repeated']);
    expect(kinds(twice(12))).toEqual(['conflict', 'conflict']);
    expect(kinds(twice(12), '2024-10-27')).toEqual(['clock change', 'clock change']);
  });

  it('tells a gap from the spring clock change', () => {
    const counts = series([5, 6, 7], { fromS: HOUR, minutes: 60 }).toSpliced(1, 1);
    const found = (date: string) => screenCounts({ date, counts }).findings;
    expect(found(MONDAY)).toEqual([{ message: 'gap', count: 1, examples: ['A at 2024-03-11T02:00:00'] }]);
    expect(found('2024-03-31')[0].message).toBe('clock change');
  });

  it('changes no figure, and finds nothing new the second time', () => {
    const holds = fc.property(
      fc.array(fc.constantFrom(null, 0, 0, 7, 300, 9000), { maxLength: 40 }),
      (values) => {
        const once = screenCounts({ counts: series(values) });
        expect(once.counts.map(({ count }) => count)).toEqual(values);
        expect(screenCounts(once)).toEqual(once);
      },
    );
    fc.assert(holds, { seed: 1 });
  });
});

describe('a typical weekday', () => {
  it('leaves out the weekend, a holiday and a blank', () => {
    const counts = [100, 110, null, 30, 120, 500, 500].flatMap((value, day) =>
      series([value], { fromS: day * DAY + 8 * HOUR }),
    );
    const typical = typicalWeekday({ date: MONDAY, counts });
    expect(typical.counts).toEqual(series([110]));
    expect(typical.notices.map(({ examples }) => examples)).toEqual([
      ['2024-03-14'],
      ['2024-03-16', '2024-03-17'],
      ['A'],
    ]);
  });

  it('needs a weekday', () => {
    expect(() => typicalWeekday({ date: '2024-03-10', counts: series([1]) })).toThrow(/Monday to Friday/);
  });
});

describe('observing a period', () => {
  const hour = (values: (number | null)[]) =>
    observe(screenCounts({ counts: series(values) }), 8 * HOUR, 9 * HOUR).get('A');

  it('gives hourly flows from quarters, and reads no blank as zero', () => {
    expect(hour([100, 110, 120, 130, 999])).toMatchObject({ flowPerH: 460, coverage: 1, leftOut: null });
    expect(hour([100, null, 120, 110])).toMatchObject({ flowPerH: 440, coverage: 0.75 });
    expect(hour([100, null, null, 110])).toMatchObject({ flowPerH: null, leftOut: 'missing: not measured' });
  });

  it('shares out intervals that jut out, and weighs speeds by vehicles', () => {
    const counts = series([100, 300], { minutes: 60 }).map((count, at) => ({
      ...count,
      speedKmh: [80, 40][at],
    }));
    expect(observe({ counts }, 8.5 * HOUR, 9.5 * HOUR).get('A')).toMatchObject({
      flowPerH: 200,
      speedKmh: 50,
    });
  });

  it("reads times on the counts' clock", () => {
    expect(timeInCountsS({ date: MONDAY, counts: [] }, '2024-03-12T08:00')).toBe(DAY + 8 * HOUR);
    expect(timeInCountsS({ counts: [] }, '2024-03-12T08:00')).toBe(8 * HOUR);
    expect(() => timeInCountsS({ counts: [] }, '2024-02-30T08:00')).toThrow(/calendar/);
  });

  it('adds up lanes only where all have a count', () => {
    const counts = [...series([10, 20]), ...series([5], { detector: 'B' })];
    const sums = addUpLanes({ counts }, [{ id: 'A+B', members: ['A', 'B'] }]).counts;
    expect(sums).toMatchObject([
      { detector: 'A+B', count: 15 },
      { count: null, flag: 'missing: not measured (B)' },
    ]);
  });
});
