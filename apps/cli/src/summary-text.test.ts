import { Simulation } from '@cellway/engine';
import { generateScenario } from '@cellway/scenario';
import { expect, test } from 'vitest';
import { summaryText } from './summary-text.ts';

test('emergency stops are told only where there are some', () => {
  const scenario = generateScenario('corridor');
  const summary = new Simulation(scenario).summary();
  const textWith = (emergencyStops: number | null) =>
    summaryText(scenario, { ...summary, emergencyStops }, scenario.startS);
  expect(textWith(3)).toMatch(/braking +3 emergency stops/);
  expect(textWith(0) + textWith(null)).not.toContain('emergency');
});
