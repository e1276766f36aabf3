import type { Command } from 'commander';
import { addCalibrateCommand } from './calibrate.ts';
import { addAssignCommand } from './assign.ts';
import { addCountsCommand } from './counts.ts';
import { addFitCommand } from './fit.ts';
import { addFollowCommand } from './follow.ts';
import { addValidateCommand } from './validate.ts';
import { addEnvCommand } from './env.ts';
import { addExportCommand } from './export.ts';
import { addImportCommand, addNewCommand } from './import.ts';
import { addRunCommand } from './run.ts';
import { addCompareCommand } from './compare.ts';
import { addRetimeCommand } from './retime.ts';
import { addStudyCommand } from './study.ts';
import { addSweepCommand } from './sweep.ts';
import { addWorkerCommand } from './worker.ts';
import { addLabCommand } from './lab/index.ts';
import { addViewCommand } from './view/index.ts';

/** In the order that the help lists them. */
export const commands: ((program: Command) => void)[] = [
  addNewCommand,
  addImportCommand,
  addRunCommand,
  addAssignCommand,
  addExportCommand,
  addViewCommand,
  addStudyCommand,
  addCompareCommand,
  addRetimeCommand,
  addSweepCommand,
  addEnvCommand,
  addCountsCommand,
  addCalibrateCommand,
  addValidateCommand,
  addFitCommand,
  addFollowCommand,
  addLabCommand,
  addWorkerCommand,
];
