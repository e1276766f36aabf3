import { describe, expect, it } from 'vitest';
import { read, readFiles, sumoFiles } from './test/fixtures.ts';

const sign = (lanes: string, steps: string) =>
  `<variableSpeedSign id="s" lanes="${lanes}">${steps}</variableSpeedSign>`;
const rerouter = (intervals: string, attributes = '') =>
  `<rerouter id="r" edges="-east south" ${attributes}>${intervals}</rerouter>`;
const during = (actions: string, period = 'begin="10" end="90"') =>
  `<interval ${period}>${actions}</interval>`;
const PERIOD = { beginS: 10, endS: 90 };

describe('variable speed signs', () => {
  it('set a limit until the next step, and lift it with no speed or a negative one', () => {
    const steps =
      '<step time="10" speed="4"/><step time="90" speed="-1"/><step time="0:02:00" speed="20"/><step time="150"/><step time="200" speed="0"/>';
    expect(read({ additional: sign('east_0 east_1 east_2', steps) }).restrictions).toEqual([
      { kind: 'speed-limit', link: 'east', speedLimitMs: 4, ...PERIOD },
      { kind: 'speed-limit', link: 'east', speedLimitMs: 20, beginS: 120, endS: 150 },
      { kind: 'speed-limit', link: 'east', speedLimitMs: 1 / 3.6, beginS: 200 },
    ]);
  });

  it('hold on their own lanes, where the latest step of any sign counts', () => {
    const additional =
      sign('east_2', '<step time="90" speed="6"/>') + sign('east_2', '<step time="10" speed="4"/>');
    expect(read({ additional }).restrictions).toMatchObject([
      { lanes: [1], speedLimitMs: 4, ...PERIOD },
      { lanes: [1], speedLimitMs: 6, beginS: 90 },
    ]);
  });
});

describe('rerouters', () => {
  it.each([
    ['<closingReroute id="east" disallow="all"/>', {}],
    ['<closingReroute id="east" allow="bus taxi"/>', { allow: ['bus'] }],
    ['<closingReroute id="east" disallow="truck passenger"/>', { allow: ['van', 'bus', 'emergency'] }],
    ['<closingLaneReroute id="east_2"/>', { lanes: [1] }],
    ['<closingLaneReroute id="east_1"/><closingLaneReroute id="east_2"/>', {}],
  ])('close the road with %s, even when they are off', (actions, closure) => {
    const { restrictions, demand } = read({ additional: rerouter(during(actions), 'off="true"') });
    expect(restrictions).toEqual([{ kind: 'closure', link: 'east', ...PERIOD, ...closure }]);
    expect(demand.diversions).toBeUndefined();
  });

  it.each([
    ['<closingReroute id="-west"/>', { avoid: ['-west'] }],
    [
      '<destProbReroute id="-south" probability="3"/><destProbReroute id="keepDestination"/><destProbReroute id="terminateRoute"/>',
      { targets: [{ weight: 3, to: '-south' }, { weight: 1 }, { weight: 1, ends: true }] },
    ],
    [
      '<closingReroute id="-west"/><destProbReroute id="-south"/>',
      { avoid: ['-west'], targets: [{ weight: 1, to: '-south' }] },
    ],
    [
      '<destProbReroute id="-west"/><routeProbReroute id="left"/>',
      { targets: [{ weight: 1, route: ['-east', '-south'] }] },
    ],
  ])('tell a share of the drivers of %s', (actions, advice) => {
    const additional = `<route id="left" edges="-east -south"/>${rerouter(during(actions), 'probability="0.4"')}`;
    const { restrictions, demand } = read({ additional });
    expect(demand.diversions).toEqual([{ links: ['-east', 'south'], share: 0.4, ...PERIOD, ...advice }]);
    expect(restrictions).toEqual([]);
  });

  it('speak to types and distributions that are defined later', () => {
    const routes =
      '<vType id="a"/><vType id="b"/><vTypeDistribution id="m"><vType id="c"/></vTypeDistribution>';
    const additional = rerouter(during('<closingReroute id="-west"/>'), 'vTypes="a m unknown"');
    expect(read({ routes, additional }).demand.diversions).toMatchObject([{ types: ['a', 'c'] }]);
  });

  it('give the first of overlapping intervals its way', () => {
    const intervals =
      during('<destProbReroute id="-west"/>') + during('<destProbReroute id="-south"/>', 'end="200"');
    const { diversions } = read({ additional: rerouter(intervals) }).demand;
    expect(diversions!.map(({ beginS, endS, targets }) => `${beginS} ${endS} ${targets![0].to}`)).toEqual([
      '10 90 -west',
      '0 10 -south',
      '90 200 -south',
    ]);
  });

  it.each([
    [rerouter('<include href="more.xml"/>'), during('<closingReroute id="-west"/>')],
    [rerouter('', 'file="more.xml"'), `<rerouter>${during('<closingReroute id="-west"/>')}</rerouter>`],
  ])('take their intervals from another file, in form %#', (additional, more) => {
    const { demand } = readFiles({ ...sumoFiles({ additional }), 'in/more.xml': more });
    expect(demand.diversions).toMatchObject([{ avoid: ['-west'], ...PERIOD }]);
  });

  it.each([
    [rerouter(during('<closingReroute id="north"/>')), 'in/a.add.xml, line 1: there is no edge "north"'],
    [rerouter(during('<routeProbReroute id="x"/>')), 'there is no route "x"'],
    ['<closingReroute id="east"/>', 'put it inside an <interval> of a <rerouter>'],
  ])('explain fault %#', (additional, message) => {
    expect(() => read({ additional })).toThrow(message);
  });
});
