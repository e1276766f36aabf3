import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import globals from 'globals';
import ts from 'typescript-eslint';

/** From the bottom up. A package may import only from the rows before its own. */
const layers = [
  ['base'],
  ['lattice'],
  ['lanes', 'network'],
  ['demand', 'signals'],
  ['engine', 'lab', 'formats'],
  ['measures'],
  ['scenario'],
  ['experiments'],
  ['calibration'],
  ['report'],
  ['cli', 'web'],
];

const tag = (name) => `layer:${name}`;
const depConstraints = layers.flatMap((row, height) =>
  row.map((name) => ({
    sourceTag: tag(name),
    onlyDependOnLibsWithTags: layers.slice(0, height).flat().map(tag),
  })),
);

export default ts.config(
  {
    ignores: [
      '**/dist',
      '**/out',
      '**/.turbo',
      '.nx',
      '**/*.generated.js',
      '**/coverage',
      'docs/api-report.d.ts',
    ],
  },
  js.configs.recommended,
  ts.configs.recommended,
  { files: ['**/*.js', '**/*.mjs'], languageOptions: { globals: globals.node } },
  {
    files: ['{packages,apps}/**/*.{ts,tsx}'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': ['error', { depConstraints }],
      eqeqeq: 'error',
    },
  },
  {
    files: ['{packages,apps}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', '**/test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // The browser runs everything here; what needs Node lives in the command line or in a `node` folder.
    files: ['{packages,apps/web}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', '**/test/**', '**/node/**'],
    rules: { 'no-restricted-imports': ['error', { paths: builtinModules, patterns: ['node:*'] }] },
  },
  {
    // The library's callers have no command line.
    files: ['packages/*/src/**/*.ts'],
    ignores: ['**/*.test.ts', '**/test/**', 'packages/base/src/caller.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        ...['Literal[value', 'TemplateElement[value.raw'].map((text) => ({
          selector: `${text}=/(?<!var)[ (]--[a-z][a-z-]*(?![a-z:-])/]`,
          message: 'Name a flag with optionName or forCaller.',
        })),
      ],
    },
  },
  {
    // AssemblyScript needs every rule family to take the same arguments.
    files: ['packages/lattice/assembly/*.ts'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    // In AssemblyScript a namespace is how imports and globals are grouped, and only `let` makes a variable global.
    files: ['packages/{engine,network}/assembly/**/*.ts'],
    rules: { '@typescript-eslint/no-namespace': 'off', 'prefer-const': 'off' },
  },
);
