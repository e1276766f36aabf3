import type { Policy, Study } from '@cellway/experiments';
import { csvLine, workbookBytes } from '@cellway/formats';
import { describeChange } from '@cellway/scenario';
import { caseNotes, studyPage } from './study-page.ts';
import { casesTable, studyTables } from './tables.ts';
import { periodText, type StudyUnits } from './words.ts';

export const STUDY_FILES = [
  'report.html',
  'study.xlsx',
  'study.json',
  'junctions.csv',
  'approaches.csv',
  'movements.csv',
  'phases.csv',
];

/** The page, the workbook and the tables, by their files' names. */
export async function studyFiles(
  cases: readonly Policy[],
  study: Study,
  { units = 'metric' }: { units?: StudyUnits } = {},
): Promise<Record<string, string | Uint8Array>> {
  const tables = studyTables(study, units);
  const notes = cases.flatMap((one, at) => {
    const changes = (one.scenario.changes ?? []).map(describeChange);
    const period = `${periodText(study.cases[at])}, means of ${study.seeds} seeds from ${study.firstSeed}`;
    return [period, ...changes, ...caseNotes(one, study.cases[at])].map((note) => [one.name, note]);
  });
  return {
    'report.html': studyPage(cases, study, units),
    'study.xlsx': await workbookBytes({
      cases: casesTable(study, units),
      ...tables,
      notes: [['case', 'note'], ...notes],
    }),
    'study.json': `${JSON.stringify(study, null, 2)}\n`,
    ...Object.fromEntries(
      Object.entries(tables).map(([name, rows]) => [`${name}.csv`, rows.map(csvLine).join('')]),
    ),
  };
}
