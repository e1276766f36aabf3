import { join } from 'node:path';
import { compare, type Comparison, DEFAULT_SEEDS, type Policy } from '@cellway/experiments';
import { InputError } from '@cellway/base';
import { compareReport, comparisonRows, intervalsText, runsCsv, verdicts } from '@cellway/report';
import { assumptionsOf } from '@cellway/scenario';
import { listControllers } from '@cellway/signals';
import type { Command } from 'commander';
import { addInputOptions, INPUT_MEANING, type InputFlags, loadInput } from '../input.ts';
import { commaList, durationS } from '../options.ts';
import { addOutputOptions, type OutputFlags, OutputFolder } from '../output-folder.ts';
import {
  addRunnerOptions,
  addSeedsOptions,
  type RunnerFlags,
  type SeedsFlags,
  withRunner,
} from '../runner.ts';
import { signalChange } from '../signal-options.ts';
import { formatTable, print, printJson, printNotices, showProgress } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags, RunnerFlags, SeedsFlags {
  signals?: string[];
  amber?: number;
  out?: string;
  json?: boolean;
}

/** Each input under each controller. */
async function loadPolicies(inputs: readonly string[], flags: Flags): Promise<Policy[]> {
  const controllers = flags.signals ?? [undefined];
  const changes = await Promise.all(
    controllers.map((signals) => signalChange({ signals, amber: flags.amber })),
  );
  return inputs.flatMap((input) => {
    const scenario = loadInput(input, flags);
    printNotices(scenario.notices);
    return controllers.map((controller, n) => ({
      name: [inputs.length > 1 || !controller ? input : '', controller].filter(Boolean).join(' '),
      scenario: changes[n](scenario),
    }));
  });
}

export function printRunNotices({ policies }: Comparison): void {
  for (const { name, notices } of policies)
    printNotices(
      notices.map((notice) => ({ ...notice, message: `${name}, over all seeds: ${notice.message}` })),
    );
}

/** The details are for pages. */
export function withoutDetails(comparison: Comparison): Comparison {
  return {
    ...comparison,
    policies: comparison.policies.map((policy) => ({ ...policy, details: undefined })),
  };
}

export function comparisonText(comparison: Comparison): string {
  return `${formatTable(comparisonRows(comparison))}\n${intervalsText(comparison)}\n`;
}

async function comparePolicies(inputs: string[], flags: Flags): Promise<void> {
  if (inputs.length === 1 && !flags.signals)
    throw new InputError(
      'there is nothing to compare; name a second scenario, or controllers as in --signals fixed,actuated',
    );
  const out = flags.out === undefined ? undefined : new OutputFolder(flags.out, flags);
  out?.claim(['compare.json', 'runs.csv', 'report.html']);
  const [policies, comparison] = await withRunner(flags, async (runner) => {
    const loaded = await loadPolicies(inputs, flags);
    const options = {
      seeds: flags.seeds,
      firstSeed: flags.seed,
      details: out !== undefined,
      progress: showProgress,
    };
    return [loaded, await compare(runner, loaded, options)] as const;
  });
  printRunNotices(comparison);
  out?.commit({
    'compare.json': `${JSON.stringify(withoutDetails(comparison), null, 2)}\n`,
    'runs.csv': runsCsv(comparison),
    'report.html': compareReport(policies, comparison),
  });
  if (flags.json) return printJson(withoutDetails(comparison));
  const assumed = new Set(policies.flatMap(({ scenario }) => assumptionsOf(scenario)));
  print([comparisonText(comparison), ...verdicts(comparison), ...assumed].join('\n'));
  if (out) print(`The report is ${join(out.path, 'report.html')}`);
}

export function addCompareCommand(program: Command): void {
  const names = listControllers().map(({ name }) => name);
  const command = program
    .command('compare')
    .description('run controllers or what-if scenarios on the same seeds; the first is the baseline')
    .argument('<input...>', INPUT_MEANING)
    .option('--signals <names>', `any of ${names.join(', ')}, or your own .js or .ts files`, commaList)
    .option('--amber <time>', "in place of the plans' ambers, except under fixed", durationS);
  addRunnerOptions(addInputOptions(addSeedsOptions(command, DEFAULT_SEEDS)));
  addOutputOptions(command, "write report.html and every run's figures here")
    .option('--json', 'print the comparison as JSON')
    .addHelpText(
      'after',
      '\nExamples:\n  cellway compare town --signals fixed,actuated,adaptive --out results\n  cellway compare today with-bus-lane --seeds 20',
    )
    .action(comparePolicies);
}
