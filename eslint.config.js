import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { BARE_ENGLISH, READING_PROSE } from './scripts/messages/lint-rules.js';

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
      'no-restricted-imports': [
        'error',
        { name: 'preact/hooks', importNames: ['useId'], message: 'Its ids repeat in dialogs: use ui/shared/use-id.' },
      ],
      'no-restricted-syntax': ['error', ...BARE_ENGLISH, ...READING_PROSE],
    },
  },
  // AssemblyScript has 64-bit integers, which this rule reads as doubles.
  { files: ['wasm/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
);
