// Compares the library's declarations with the report in the repository, so that a change to them shows in review.
// With --write it renews the report. Either way it fails if the types promise what the library lacks, or show its insides.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import * as library from '../dist/index.js';

const REPORT = 'docs/api-report.d.ts';
const INSIDES = ['Run', 'World', 'WorldState', 'Kernel', 'Roads', 'RunState'];

const file = ts.createSourceFile(
  'index.d.ts',
  readFileSync('dist/index.d.ts', 'utf8'),
  ts.ScriptTarget.Latest,
);
const printer = ts.createPrinter({ removeComments: true });
const nameOf = (node) => (node.name ?? node.declarationList?.declarations[0].name)?.text ?? '';

const values = file.statements
  .filter((node) => ts.isExportDeclaration(node) && !node.isTypeOnly)
  .flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));
assert.deepEqual(
  values.toSorted(),
  Object.keys(library).sort(),
  'the types and the library export different values',
);
const shown = file.statements.map(nameOf).filter((name) => INSIDES.includes(name.replace(/\$\d+$/, '')));
assert.deepEqual(shown, [], "the types show the engine's insides; mark what leads to them @internal");

/** In order of name and with an export on each line, so that a change shows as itself and no more. */
function print(node) {
  const text = printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/^ *private .*\n/gm, '');
  return ts.isExportDeclaration(node) ? text.replace(/([{,]) /g, '$1\n    ') : text;
}
const sorted = file.statements.toSorted((a, b) =>
  nameOf(a) < nameOf(b) ? -1 : Number(nameOf(a) > nameOf(b)),
);
const report = `// Made by \`npm run api\`. What stands here is promised to programs that use the library.\n${sorted.map(print).join('\n')}\n`;

/** The compiler lists an inferred type's members in an order that differs from build to build. */
function unordered(text) {
  const partsOf = (declaration) =>
    declaration
      .split(/\s*[\n|]\s*|(?<=:) |;/)
      .sort()
      .join(' ');
  return text.split(/\n(?=\S)/).map(partsOf);
}

if (process.argv.includes('--write')) writeFileSync(REPORT, report);
else
  assert.deepEqual(
    unordered(report),
    unordered(readFileSync(REPORT, 'utf8')),
    `${REPORT} is not current; run "npm run api", and read what changes`,
  );
