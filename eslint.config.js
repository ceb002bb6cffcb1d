import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** From the bottom up: a folder may run code from its own row and the rows before it. Types may go either way. */
const layers = [
  ['platform', 'regex'],
  ['engine', 'config'],
  ['library', 'mirror', 'query', 'templates', 'paths', 'tags'],
  ['scan', 'changes', 'autotag', 'importer', 'commands', 'sample'],
  ['plugins'],
  ['session'],
  ['hosts'],
  ['ui'],
];

const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});
const folders = (names, message) => ({ regex: `^(\\.\\./)+(${names.join('|')})/`, allowTypeImports: true, message });
const nodeModules = { regex: '^node:', message: 'Only hosts/node may depend on Node.' };
const core = layers.slice(0, -2);

export default defineConfig(
  { ignores: ['dist', '.cache', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
    },
  },
  // AssemblyScript has 64-bit integers, which this rule reads as doubles.
  { files: ['wasm/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  core.map((layer, row) =>
    forbid(
      layer.map((name) => `src/${name}/**`),
      [folders(layers.slice(row + 1).flat(), 'Imports point one way: see docs/architecture.md.'), nodeModules],
    ),
  ),
  forbid(['src/hosts/**'], [folders(['ui'], 'A host does not know the interface.')]),
  forbid(['src/ui/**'], [folders(core.slice(1).flat(), 'The page reaches the core through the worker.'), nodeModules]),
  forbid(
    ['src/plugins/builtin/**'],
    [{ regex: `^(\\.\\./)+(${layers.flat().join('|')})/`, message: 'Built-in plugins use the plugin API alone.' }],
  ),
);
