import { expect, it } from 'vitest';
import { readTags } from '../../src/tags/index.js';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';

const UNTAGGED = ['Ana/Day/01 Dawn.mp3', 'Ana/Day/02 Noon.mp3', 'Bo/Night/01 Moon.mp3', 'Bo/Night/02 Stars.mp3'];

async function open(more: Record<string, Uint8Array> = {}, config = '') {
  const bare = await audioBytes('mp3');
  const session = await testSession({
    config,
    files: { ...Object.fromEntries(UNTAGGED.map((path) => [path, bare])), ...more },
  });
  const scanned = await command(session, 'scan');
  return {
    session,
    scanned,
    run: (line: string, ...answers: string[]) => command(session, line, ...answers),
    titles: (paths = UNTAGGED) =>
      Promise.all(paths.map(async (path) => (await readTags(await session.host.files.open(path))).title || '')),
  };
}

const copies = async () => ({
  'x/1.mp3': await audioBytes('mp3', { title: 'the long road home', artist: 'Cy' }),
  'y/1.flac': await audioBytes('flac', { title: 'the long road home', artist: 'Cy' }),
});

it('is pointed to by the first scan alone', async () => {
  const { scanned, run } = await open();
  expect(scanned.lines.at(-1)).toBe('The tags of 4 tracks can be mended. "tidy" shows how, and asks first.');
  expect((await run('scan')).lines).toHaveLength(1);
});

it('only shows with -p, and with -y does it all in one run and one undo', async () => {
  const { run, titles } = await open();
  expect((await run('tidy -p')).out).toContain('title: (none) -> "Dawn"');
  expect(await titles()).toEqual(['', '', '', '']);
  expect(await run('tidy -y')).toMatchObject({ status: 0, error: '' });
  expect(await titles()).toEqual(['Dawn', 'Noon', 'Moon', 'Stars']);
  expect((await run('tidy')).lines).toEqual(['Nothing to tidy.']);
  await run('undo');
  expect(await titles()).toEqual(['', '', '', '']);
});

it.each(['', '--only names'])('keeps albums of one name apart, and joins the discs of one: %s', async (only) => {
  const bare = await audioBytes('mp3');
  const folders = ['Cy/Hits', 'Di/Hits', 'old/Cy/Hits', 'Ed/Box/CD1', 'Ed/Box/CD2'];
  const titles = (folder: string) => (folder.endsWith('2') ? ['01 Snow', '02 Hail'] : ['01 Rain', '02 Wind']);
  const paths = folders.flatMap((folder) => titles(folder).map((name) => `${folder}/${name}.mp3`));
  const { session, run } = await open(Object.fromEntries(paths.map((path) => [path, bare])));
  await run(`tidy -y ${only}`);
  const albums = session.library.albums('album:Hits , album:Box');
  expect(albums.map((album) => `${album.format('$albumartist')} ${album.items().length}`).sort()).toEqual([
    'Cy 2',
    'Cy 2',
    'Di 2',
    'Ed 4',
  ]);
  expect((await run(`tidy -y ${only}`)).lines[0]).toMatch(/^Nothing/);
});

it('changes case only with --all, and removes a file only when asked', async () => {
  const { session, run, titles } = await open(await copies());
  expect((await run('tidy -y')).lines.at(-1)).toMatch(/^Left \d unsure proposals/);
  expect(await titles(['x/1.mp3'])).toEqual(['the long road home']);
  await run('tidy -y --all');
  expect(await titles(['x/1.mp3'])).toEqual(['The Long Road Home']);
  await run('tidy --only duplicates', '');
  expect(session.library.items('road')).toHaveLength(2);
  await run('tidy --only duplicates', '2');
  expect(session.library.items('road').map(({ path }) => path)).toEqual(['x/1.mp3']);
});

it('asks by album, remembers a rejection, and brings it back', async () => {
  const { run, titles } = await open();
  await run('tidy --only names', 'b', 'r', 'y');
  expect(await titles()).toEqual(['', '', 'Moon', 'Stars']);
  expect((await run('tidy -p --only names')).lines).toEqual(['Nothing to tidy.']);
  expect((await run('tidy --rejected')).lines).toContain('Ana/Day/01 Dawn.mp3 [names] title: (none) -> "Dawn"');
  await run('tidy --bring-back id:1');
  await run('tidy -y');
  expect(await titles()).toEqual(['Dawn', '', 'Moon', 'Stars']);
});

it('takes the user’s own value, and applies what was accepted before a quit', async () => {
  const { session, run } = await open();
  const { error } = await run('tidy --only names id:1', 'o', 'e', 'first', '7', 'q');
  expect(error).toContain('track must be a whole number');
  expect(session.library.item(1)!.format('$track|$title')).toBe('07|');
});

it('changes nothing when input ends', async () => {
  const { run, titles } = await open();
  expect([(await run('tidy', 'y')).status, await titles()]).toEqual([1, ['', '', '', '']]);
});

it('reads paths by a pattern', async () => {
  const { session, run } = await open();
  await run(`tidy -y --pattern '$album/$artist/$track $title' id:1`);
  expect(session.library.items('id+').map((item) => item.format('$artist $album'))).toEqual(['Day Ana', ' ', ' ', ' ']);
});

it('leaves the files alone where the config says so', async () => {
  const { run, titles } = await open({}, 'import: { write: no }');
  expect((await run('tidy -y')).out).toContain('No tags were written');
  expect(await titles()).toEqual(['', '', '', '']);
});

it.each([
  ['--only nams', 'There is no kind of proposal "nams". The kinds are: '],
  ['--all', '--all goes with -y'],
  ['-p nothing', 'No matching items found. To find a track that has no tags, write path::WORD.'],
  ['-p --code-page klingon', 'klingon'],
  [`-p --pattern '$titel'`, 'titel'],
])('refuses %s', async (words, reason) => {
  const { status, error } = await (await open()).run(`tidy ${words}`);
  expect([status > 0, error]).toEqual([true, expect.stringContaining(reason)]);
});
