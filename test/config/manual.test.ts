import { expect, it } from 'vitest';
import { defaultConfig, readConfig } from '../../src/config/config.js';
import { diagnoseConfig } from '../../src/config/diagnose.js';
import { codeBlocks, tableRows } from '../support/doc-examples.js';

const PAGE = 'docs/configuration.md';

it.each([...codeBlocks(PAGE, 'yaml'), ...codeBlocks(PAGE, 'ini')])('example %# reads with no warning', (text) => {
  expect(readConfig(text).warnings).toEqual([]);
});

it.each(tableRows(PAGE, 'option', 'default'))('%s is %s by default', (option, value) => {
  expect(readConfig(`${option.replace('.', ':\n  ')}: ${value}`)).toEqual(defaultConfig());
});

it.each(tableRows(PAGE, 'config', 'kind', 'the message includes'))('%s gives the %s shown', (text, severity, words) => {
  expect(diagnoseConfig(text)).toMatchObject([{ severity, message: expect.stringContaining(words) }]);
});
