import type { JunctionMeasures } from '@cellway/measures';
import { generateScenario } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { blockedTable, worstOf } from './junctions.ts';

const measured = (
  junction: string,
  causedH: number,
  lostH: number,
  blocks: JunctionMeasures['blocks'] = [],
) => ({ junction, causedDelayS: 3600 * causedH, totalDelayS: 3600 * lostH, blocks }) as JunctionMeasures;

it('leaves a victim out of the ranking, and lists it under its cause', () => {
  const { network } = generateScenario('town');
  const worst = worstOf([
    measured('3.3', 12, 3, [{ junction: '6.3', delayS: 9 * 3600 }]),
    measured('6.3', 1, 10),
    measured('3.6', 0.5, 0.5),
  ]);
  expect(worst.map(({ junction }) => junction)).toEqual(['3.3', '3.6']);
  expect(blockedTable(network, worst)[1].markup).toMatch(
    /Canal Street \/ Mill Road.*Canal Street \/ Station Road \(9\.0 h\)/,
  );
  expect(blockedTable(network, worst.slice(1))).toEqual([]);
});
