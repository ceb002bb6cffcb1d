import { expect, it } from 'vitest';
import { defaultConfig, readConfig } from '../../src/config/config.js';
import { command } from '../support/command.js';
import { codeBlocks, tableRows } from '../support/doc-examples.js';
import { harbour, setUp } from './support.js';

const PAGE = 'docs/importing.md';

it('has a config that reads without warnings', () => {
  for (const text of codeBlocks(PAGE, 'yaml')) expect(readConfig(text).warnings).toEqual([]);
});

it('gives the true defaults of import', () => {
  const { import: defaults } = defaultConfig();
  const rows = tableRows(PAGE, 'Option', 'Default').filter(([name, value]) => name! in defaults && value);
  expect(rows.length).toBeGreaterThan(20);
  for (const [name, value] of rows) expect(readConfig(`import: {${name}: ${value}}`).import).toEqual(defaults);
});

it.each(tableRows(PAGE, 'Command'))('runs %s', async (line) => {
  const isRetag = line.includes('-L');
  const { session, library } = await setUp({ music: await harbour(isRetag ? 'old' : 'new') });
  expect(await command(session, line.replace(/^chard /, ''))).toMatchObject({ status: 0, error: '' });
  expect(library.items('path::Herons')).toHaveLength(line.includes('--pretend') ? 0 : 3);
});
