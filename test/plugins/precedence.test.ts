import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { complete } from '../../src/commands/shell/complete.js';
import type { Command, ShellCommand } from '../../src/commands/types.js';
import { findPlugin } from '../../src/hosts/node/find-plugin.js';
import type { Plugin } from '../../src/plugins/api/index.js';
import { checkConflicts, Contributions } from '../../src/plugins/runtime/contributions.js';
import { namesOf, pluginCommands, replacedCommands } from '../../src/plugins/runtime/precedence.js';
import { command, commandIn } from '../support/command.js';
import { testSession } from '../support/session.js';
import { configure, manifestOf, sessionWith, shown, warningsOf } from './support.js';

const tracks = [{ title: 'One', artist: 'The Ghost', path: 'a.mp3' }];
const adding =
  (name: string, ...aliases: string[]): Plugin['setup'] =>
  ({ add }) =>
    add.command({ name, aliases, help: 'mine', run: ({ console }) => console.print(`my ${name}`) });

describe("a user's plugin with a built-in's name", () => {
  const replaced = 'Your plugin the is used in place of the built-in one of that name.';

  test('wins once it is installed, until it is uninstalled', async () => {
    const session = await sessionWith(
      { the: ({ add }) => add.templateFunction('the', { call: () => 'mine' }) },
      { tracks },
    );
    expect(shown(session, '%the{$artist}')).toEqual(['mine']);
    expect(warningsOf(session)).toEqual([replaced]);
    const listed = (await session.plugins.available()).filter(({ name }) => name === 'the');
    expect(listed).toMatchObject([{ origin: 'installed' }]);

    await session.plugins.uninstall('the');
    await configure(session, 'plugins: the');
    expect([shown(session, '%the{$artist}'), warningsOf(session)]).toEqual([['Ghost, The'], []]);
  });

  test.each([
    [
      `${manifestOf('the')} export const setup = ({ add }) => add.templateFunction('the', { call: () => 'mine' });`,
      'mine',
      replaced,
    ],
    ['export const helper = 1;', 'Ghost, The', 'is no plugin, so the built-in one is used'],
    [
      `${manifestOf('the')} export function setup() { throw new Error('oops'); }`,
      '%the{The Ghost}',
      'not loaded: oops',
    ],
  ])('in pluginpath: %s', async (source, text, warning) => {
    const folder = mkdtempSync(join(tmpdir(), 'chard-plugins-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFileSync(join(folder, 'the.mjs'), source);
    const config = `plugins: the\npluginpath: ${JSON.stringify([folder])}`;
    const session = await testSession({ config, tracks, host: { findPlugin } });
    expect(shown(session, '%the{The Ghost}')).toEqual([text]);
    expect(warningsOf(session).at(-1)).toContain(warning);
  });
});

describe("a user's command", () => {
  test.each(['scan', 'check', 'backup', 'restore'])('wins over %s in dispatch, help and completion', async (name) => {
    const session = await sessionWith({ mine: adding(name) });
    expect(warningsOf(session)).toEqual([`mine: its command "${name}" is used in place of Chard's own`]);
    expect((await command(session, name)).lines).toEqual([`my ${name}`]);
    for (const line of [`help ${name}`, `${name} --help`])
      expect((await command(session, line)).lines).toContain('mine');
    const listed = (await command(session, 'help')).lines.filter((line) => line.startsWith(`  ${name} `));
    expect(listed).toEqual([expect.stringMatching(/ mine$/)]);
    expect(complete(session, name).options).toEqual([{ text: `${name} `, help: 'mine' }]);
  });

  test('wins by its alias too', async () => {
    const session = await sessionWith({ mine: adding('look', 'scan') });
    expect((await command(session, 'scan')).lines).toEqual(['my look']);
  });

  test.each([
    ['import', '', 'Chard has a command "import" of its own'],
    ['miss', 'missing', 'missing and mine both define the command "miss"'],
  ])("still loses to the first release's %s", async (name, builtIn, warning) => {
    expect(warningsOf(await sessionWith({ mine: adding(name) }, { builtIn }))).toEqual([
      expect.stringContaining(warning),
    ]);
  });

  test.each([
    ['serve', "the host's"],
    ['later', 'my later'],
  ])("and the host's %s: %s answers", async (name, answer) => {
    const session = await sessionWith({ mine: adding(name) });
    const own: ShellCommand = { name, help: '', runInShell: ({ console }) => console.print("the host's") };
    const { lines, error } = await commandIn({ commands: [own] }, session, name);
    expect(lines).toEqual([answer]);
    expect(error.includes('is used in place')).toBe(name === 'later');
  });

  test.each([false, true])("wins over a built-in plugin's later command (listed first: %s)", async (isFirst) => {
    function plugin(name: string, isBuiltIn: boolean, ...names: [string, ...string[]]): Contributions {
      const added = Object.assign(new Contributions(name), { isBuiltIn });
      const definition = { name: names[0], aliases: names.slice(1), help: name, run() {} };
      for (const each of names) added.claim('command', each, definition, definition);
      return added;
    }
    const both = [plugin('theirs', true, 'lyrics', 'ly'), plugin('mine', false, 'lyrics')];
    if (isFirst) both.reverse();
    checkConflicts(both.slice(0, 1), both[1]!);
    const commands = pluginCommands(both).map((each) => [each.help, ...namesOf(each)]);
    expect(commands).toEqual([
      ['mine', 'lyrics'],
      ['theirs', 'ly'],
    ]);
    expect(await replacedCommands(both, async () => [])).toMatchObject([{ key: 'mine', code: 'command-replaced' }]);
  });
});

describe("to look for a user's command", () => {
  async function opened(line: string, failing = '') {
    const session = await testSession();
    const needs: string[] = [];
    const run: Command['run'] = ({ console }) => console.print('ran');
    const commands = [{ name: 'mend', help: '', runInShell: run } as ShellCommand];
    async function open(need: string) {
      needs.push(need);
      if (failing.includes(need)) throw new Error('damaged');
      return session;
    }
    const { status } = await commandIn({ open, commands }, session, line);
    return [status, ...needs];
  }

  test('the library is opened once', async () => {
    expect(await opened('check')).toEqual([0, 'library']);
  });

  test('a command that does without the library leaves it shut', async () => {
    expect(await opened('check --help', 'library')).toEqual([0, 'settings']);
    expect(await opened('mend', 'library')).toEqual([0, 'settings']);
    expect(await opened('mend', 'library settings')).toEqual([0, 'settings']);
  });

  test("nothing is opened for one of the first release's", async () => {
    expect(await opened('ls --help')).toEqual([0]);
  });
});
