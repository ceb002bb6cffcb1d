import { expect, it } from 'vitest';
import { BUILT_IN } from '../../src/commands/built-in.js';
import { serveCommand } from '../../src/hosts/node/serve-command.js';
import { splitWords } from '../../src/syntax/shell-words.js';
import { Home } from '../support/chard-program.js';
import { codeBlocks, tableRows } from '../support/doc-examples.js';

const PAGE = 'docs/commands.md';

it('prints what the manual shows', async () => {
  const home = new Home();
  await home.addAlbum('Downloads/Day', 'Day', ['Dawn', 'Noon']);
  for (const step of codeBlocks(PAGE, 'console').join('').split('$ chard ').slice(1)) {
    const [line = '', ...shown] = step.trimEnd().split('\n');
    const { status, lines } = home.chard(...splitWords(line));
    expect(status, line).toBe(0);
    if (shown.length > 0) expect(lines).toEqual(shown);
  }
});

it('has the commands, aliases and options that the manual lists', () => {
  const commands = [...BUILT_IN, serveCommand];
  const rows = tableRows(PAGE, 'command', 'also', 'options');
  expect(rows.map(([name]) => name).sort()).toEqual(commands.map(({ name }) => name).sort());
  for (const [name, also, listed = ''] of rows) {
    const { aliases = [], options = [] } = commands.find((command) => command.name === name)!;
    expect(aliases.join(', ')).toBe(also);
    const known = options.flatMap((option) => [`-${option.short}`, `--${option.name}`]);
    expect(known).toEqual(expect.arrayContaining(listed.split(' ').filter(Boolean)));
  }
});
