// Hides a demand and link parameters in the town, and finds them again from its detectors alone.
import { Simulation } from '@cellway/engine';
import { formatClock } from '@cellway/base';
import { findRuleSet } from '@cellway/lattice';
import { generateScenario } from '@cellway/scenario';
import { expect, it } from 'vitest';
import { calibrate, geh, hiddenTruth, simulatedCounts } from './index.ts';
import { fitOpenRoads, withLinkChanges } from './links/link-speeds.ts';
import { surveyOf } from './survey/survey.ts';

const town = generateScenario('town');
const period = { from: formatClock(town.startS), to: formatClock(town.startS + 3600) };
const linkOf = (id: string) => town.network.graph.getEdgeAttributes(id);

function flowsPerH(scenario) {
  const simulation = new Simulation(scenario, { seed: 99 });
  const before = simulation.runFor(town.startS - scenario.startS).linkTotals().entered;
  return simulation
    .runFor(scenario.durationS)
    .linkTotals()
    .entered.map((count, link) => count - before[link]);
}

it('recovers the flows, on uncounted links too, and the free speeds', { timeout: 120_000 }, async () => {
  const truth = hiddenTruth(town);
  const { scenario, result } = await calibrate(town, simulatedCounts(truth), {
    ...period,
    holdOut: 0.2,
    seeds: 1,
  });
  expect(result.fitted.gehBelow5).toBe(1);
  // Only ten are held out, so the test of all links below is the sharper one.
  expect(result.heldOut.gehBelow5).toBeGreaterThan(0.5);
  expect(result.repairs).toEqual([]);

  const [hidden, found, unfitted] = [truth, scenario, { ...town, durationS: 3600 }].map(flowsPerH);
  const matching = (flows) =>
    hidden.filter((flow, link) => geh(flows[link], flow) < 5).length / hidden.length;
  expect(matching(found)).toBeGreaterThan(Math.max(0.85, matching(unfitted)));

  // Primary roads were hidden at 80% of their limit, and all others at it.
  const shares = (isPrimary: boolean) =>
    Object.entries(result.links)
      .filter(([id]) => (linkOf(id).roadClass === 'primary') === isPrimary)
      .map(([id, { freeSpeedMs }]) => freeSpeedMs / linkOf(id).speedLimitMs)
      .sort((a, b) => a - b);
  for (const [own, share] of [
    [shares(true), 0.8],
    [shares(false), 1],
  ])
    expect(Math.abs(own[own.length >> 1] - share)).toBeLessThan(0.04);
});

it(
  "recovers a motorway's slow-down probability from a morning on which it broke down",
  { timeout: 60_000 },
  async () => {
    const [first, second] = town.detectors.filter(({ link }) => linkOf(link).roadClass === 'motorway');
    const hidden = { freeSpeedMs: 27, slowdownProbability: 0.35 };
    const journeys = [{ weight: 1, journey: { from: first.link, to: second.link } }];
    const flows = [600, 1800, 6000, 6000].map((perHour, i) => {
      const beginS = town.startS + 1800 * i;
      return {
        id: `f${i}`,
        type: 'town',
        beginS,
        endS: beginS + 1800,
        perHour,
        arrivals: 'poisson',
        journeys,
      };
    });
    const truth = {
      ...withLinkChanges(town, { [first.link]: hidden, [second.link]: hidden }),
      demand: { ...town.demand, generated: [], flows },
      restrictions: [{ kind: 'speed-limit', link: second.link, speedLimitMs: 4, beginS: town.startS + 6000 }],
      detectors: [first],
      durationS: 7200,
    };
    const { links, model } = await fitOpenRoads(
      town,
      surveyOf(town, simulatedCounts(truth), period).loops,
      {},
    );
    expect(model.settings).toEqual({ slack: 0, lazy: findRuleSet('street').parameters.lazy.default });
    expect(Math.abs(links[first.link].slowdownProbability - 0.35)).toBeLessThan(0.07);
    expect(Math.abs(links[first.link].freeSpeedMs / 27 - 1)).toBeLessThan(0.05);
  },
);
