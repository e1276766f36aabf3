import { Notices } from '@cellway/base';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CountStream, Follower } from '../index.ts';
import { counted, road } from '../test/road.ts';

it('adds and removes what the counts differ by, and loses no vehicle', () => {
  const { sites, counts } = counted({
    up: ['a', 500, 250, 250, 50, null],
    down: ['c', 250, 250, 150, 50, 50],
  });
  const follower = new Follower(road([1000, 500, 500], { perHour: 600 }), { sites });
  const intervals = [...follower.receive(counts), ...follower.finish()];
  const upstream = intervals.slice(0, 3).map(({ detectors }) => detectors.find(({ id }) => id === 'up'));
  // The scenario sends 150 a quarter of an hour, and the count may lag by 45 s.
  [100, 100, -100].forEach((net, i) =>
    expect(Math.abs(upstream[i].added - upstream[i].removed - net)).toBeLessThan(20),
  );
  for (const { observed, simulated } of intervals.flatMap(({ detectors }) => detectors))
    expect(Math.abs(simulated - observed)).toBeLessThan(25);
  expect(intervals[3].detectors.map(({ id }) => id)).toEqual(['down']);

  const { simulation } = follower;
  const [up, down] = ['up', 'down'].map((name) => follower.totals().find(({ id }) => id === name));
  const { demanded, waiting, removed } = simulation.summary().vehicles;
  const { entered, left } = simulation.linkTotals();
  expect(entered[0]).toBe(demanded - waiting - down.added);
  expect(removed).toBe(up.removed + down.removed);
  // The rest are inside the two junctions.
  const onLinks = entered.reduce((sum, count, link) => sum + count - left[link], 0);
  expect([0, 1, 2]).toContain(simulation.driving - onLinks);
});

it('waits for every detector or a later row, and counts the rows that come too late', () => {
  const { sites, counts } = counted({ one: ['a', 200, 100], two: ['a', 800, 100] });
  const follower = new Follower(road([1000], { leadS: 0 }), { sites });
  const ends = (...rows: number[]) =>
    [...follower.receive(rows.map((row) => counts[row]))].map(({ endS }) => endS / 900 - 32);
  expect([ends(0), ends(4), ends(1), ends(2), ends(5)]).toEqual([[], [1], [], [2], []]);
  expect(follower.notices.list()).toEqual([
    expect.objectContaining({ message: expect.stringMatching(/passed/), count: 1 }),
  ]);
});

it('reads the same rows wherever the text is cut, and notes a bad one', () => {
  const text =
    'detector,start,minutes,count\r\n"a,b",2024-01-11T23:55,5,7\r\nc,soon,5,1\r\nc,2024-01-12T00:00,5,';
  const holds = (cut: number) => {
    const notices = new Notices();
    const stream = new CountStream('feed.csv', notices);
    expect([
      ...stream.read(text.slice(0, cut)),
      ...stream.read(text.slice(cut)),
      ...stream.end(),
    ]).toMatchObject([
      { detector: 'a,b', startS: 86_100, count: 7 },
      { detector: 'c', startS: 86_400, count: null },
    ]);
    expect(notices.list()[0].examples).toEqual(['line 3']);
  };
  fc.assert(fc.property(fc.nat(text.length), holds), { seed: 1, numRuns: 30 });
  expect(() => new CountStream('feed.csv', new Notices()).read('id,n\n')).toThrow(/feed.csv, line 1/);
});
