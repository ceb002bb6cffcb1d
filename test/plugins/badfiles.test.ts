import { describe, expect, it } from 'vitest';
import { knownFaults } from '../../src/operations/audio/verdicts.js';
import { audioBytes } from '../support/audio.js';
import { command, commandIn } from '../support/command.js';
import { testSession } from '../support/session.js';

async function flac(title: string, album = 'Day', isDamaged = false): Promise<Uint8Array> {
  const bytes = await audioBytes('flac', { title, album, artist: 'Ana' });
  if (isDamaged) bytes[bytes.length - 300]! ^= 1;
  return bytes;
}

async function library(config = 'plugins: badfiles') {
  const files = { 'a.flac': await flac('A'), 'b.flac': await flac('B', 'Day', true), 'c.flac': await flac('C') };
  const session = await testSession({ config, files });
  await command(session, 'scan');
  const opened: string[] = [];
  const open = session.host.files.open.bind(session.host.files);
  session.host.files.open = (path) => (opened.push(path), open(path));
  return Object.assign(session, { opened });
}

const names = (lines: string[]) =>
  lines.filter((line) => !line.startsWith(' ')).map((line) => line.replace(/^\S*\//, ''));

describe('bad', () => {
  it('names damaged and missing files, and with -v the sound ones', async () => {
    const session = await library();
    await session.host.files.remove('c.flac');
    const { lines, status, error } = await command(session, 'bad -v');
    expect(names(lines)).toEqual([
      'a.flac: ok',
      expect.stringMatching(/^b.flac: checker found \d errors or warnings$/),
      'c.flac: file does not exist',
    ]);
    expect(lines).toContain('  its audio does not match its MD5 signature');
    expect([status, error]).toEqual([
      1,
      expect.stringContaining('Damage found in 1 of 2 tracks. 1 more could not be checked.'),
    ]);
    expect(await command(session, 'bad title:A')).toMatchObject({ status: 0, out: '' });
    expect(session.changes.history().filter(({ label }) => /damage/.test(label))).toEqual([]);
  });

  it('reads every file again, unless told to take only new ones', async () => {
    const session = await library();
    await command(session, 'bad title:B');
    expect(names((await command(session, 'bad --new')).lines)).toEqual([expect.stringMatching(/^b.flac/)]);
    expect(session.opened.splice(0)).toEqual(['b.flac', 'a.flac', 'c.flac']);
    await command(session, 'bad');
    expect(session.opened).toHaveLength(3);
  });

  it('goes on where it was stopped', async () => {
    const session = await library();
    const stop = new AbortController();
    const open = session.host.files.open;
    session.host.files.open = (path) => (path === 'c.flac' && stop.abort(), open(path));
    await commandIn({ signal: stop.signal }, session, 'bad -t 1');
    session.opened.length = 0;
    expect(names((await command(session, 'bad')).lines)).toEqual([expect.stringMatching(/^b.flac/)]);
    expect(session.opened).toEqual(['c.flac']);
  });

  it("hands a file to the user's own program as one word", async () => {
    const script = 'console.log(process.argv.length, process.argv[1]); process.exit(3)';
    const line = JSON.stringify(`"${process.execPath}" -e "${script}" $(x)`);
    const session = await library(`plugins: badfiles\nbadfiles: {commands: {FLAC: ${line}}}`);
    const { lines } = await command(session, 'bad title:A');
    expect(lines).toEqual([expect.stringMatching(/a.flac: checker exited with status 3$/), '  3 $(x)']);
  });

  it('does not take a program that is missing for damage', async () => {
    const session = await library('plugins: badfiles\nbadfiles: {commands: {flac: no-such-checker}}');
    expect(await command(session, 'bad title:A')).toMatchObject({
      status: 1,
      out: expect.stringContaining('was not found'),
    });
    expect(knownFaults(session.library, session.library.ids('item', 'title:A')[0]!)).toBeUndefined();
  });
});

describe('the finding', () => {
  it('is remembered until the file changes', async () => {
    const session = await library();
    const { files } = session.host;
    expect((await command(session, 'check damaged-audio')).out).toMatch(
      /: 1\n.*b\.flac \(id:\d\): part of its audio fails/,
    );
    session.opened.length = 0;
    expect((await command(session, 'check damaged-audio')).status).toBe(1);
    expect(session.opened).toEqual([]);
    await files.write('b.flac', new Blob([(await flac('Mended')) as BlobPart]), (await files.stat('b.flac'))!);
    expect(await command(session, 'check damaged-audio')).toMatchObject({
      status: 0,
      out: expect.stringContaining('none'),
    });
  });

  it('outlasts a tag write and its undo, but not a write to a file that was replaced', async () => {
    const session = await library();
    const { files } = session.host;
    const id = session.library.ids('item', 'title:B')[0]!;
    await command(session, 'bad');
    for (const line of [`modify -y -M id:${id} bpm=90`, 'undo']) {
      const before = await files.stat('b.flac');
      expect(await command(session, line, 'y')).toMatchObject({ status: 0 });
      expect(await files.stat('b.flac')).not.toEqual(before);
      expect(knownFaults(session.library, id)?.[0]?.level).toBe('error');
    }
    await files.write('b.flac', new Blob([(await flac('B')) as BlobPart]), (await files.stat('b.flac'))!);
    await command(session, 'scan');
    await command(session, `modify -y -M id:${id} bpm=91`);
    expect(knownFaults(session.library, id)).toBeUndefined();
  });

  it('is not listed while nothing has been checked and the plugin is off', async () => {
    expect((await command(await library(''), 'check')).out).not.toContain('damaged-audio');
  });
});

describe('check_on_import', () => {
  async function importing(action: string, line: string, ...answers: string[]) {
    const config = `plugins: badfiles\nbadfiles: {check_on_import: yes, import_action_on_error: ${action}}`;
    const files = {
      'in/1/a.flac': await flac('A', 'One'),
      'in/2/b.flac': await flac('B', 'Two', true),
      'in/3/c.flac': await flac('C', 'Three'),
    };
    const session = await testSession({ config, files });
    const result = await command(session, line, ...answers);
    const titles = session.library.items('title+').map((item) => item.get('title'));
    return { ...result, session, titles: titles.join('') };
  }

  it.each([
    ['skip', 'AC'],
    ['abort', 'A'],
    ['continue', 'ABC'],
  ])('%s imports %s, and names the damage', async (action, expected) => {
    const { titles, error, session } = await importing(action, 'import -A in');
    expect(titles).toBe(expected);
    expect(error + session.logs.join()).toMatch(/b\.flac: its audio does not match its MD5/);
  });

  it('asks about the damaged album alone', async () => {
    const { titles, out, prompts } = await importing('ask', 'import -A in', 's');
    expect([titles, prompts.length]).toEqual(['AC', 1]);
    expect(out).toContain('MD5');
  });

  it('carries on when quiet, and remembers what it found', async () => {
    const { titles, session } = await importing('ask', 'import -A -q in');
    expect(titles).toBe('ABC');
    const counts = session.library.items('title+').map(({ id }) => knownFaults(session.library, id)?.length);
    expect(counts.map(Boolean)).toEqual([false, true, false]);
    expect(counts).not.toContain(undefined);
  });
});
