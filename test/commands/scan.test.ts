import { expect, it, vi } from 'vitest';
import { lastScan } from '../../src/operations/refresh/report.js';
import { planUpdate } from '../../src/operations/refresh/update.js';
import { FileError } from '../../src/platform/file-system.js';
import { audioBytes } from '../support/audio.js';
import { command } from '../support/command.js';
import { testSession } from '../support/session.js';

const song = (title: string, track: number) => audioBytes('mp3', { title, track, artist: 'Ana', album: 'Day' });

async function open(more: Record<string, string | Uint8Array> = {}) {
  const files = { 'a/1.mp3': await song('Dawn', 1), 'a/2.mp3': await song('Noon', 2), ...more };
  const session = await testSession({ config: 'directory: /music', files });
  const run = (line: string) => command(session, line);
  return { session, library: session.library, files: session.host.files, run };
}

it('says what became of everything, and how to get back what it left out', async () => {
  const { run } = await open({ 'a/bad.mp3': 'no audio', '.old/3.mp3': await song('Dusk', 3) });
  expect((await run('scan')).lines[0]).toBe('Scan finished: 2 added, 0 changed, 0 moved, 0 removed.');
  await run('rm -f noon');
  expect(await run('scan')).toMatchObject({
    status: 1,
    error: expect.stringMatching(/^error: a\/bad.mp3: /),
    lines: [
      'Scan finished: 0 added, 0 changed, 0 moved, 0 removed.',
      'Left out 1 file removed from the library. "scan --include-removed" adds such files:',
      '  a/2.mp3',
      'Left out 1 folder, by "ignore" or "ignore_hidden" in the config:',
      '  .old',
      'Could not read 1 of the files and folders.',
    ],
  });
  expect((await run('scan --include-removed')).lines[0]).toContain('1 added');
  expect((await run('scan a')).status).toBe(2);
});

it('leaves out the files of an import in place that was undone, and knows a track whose removal was', async () => {
  const { library, run } = await open();
  await run('import -A -C a');
  await run('rm -f noon');
  await run('undo');
  expect((await run('scan')).lines).toEqual(['Scan finished: 0 added, 0 changed, 0 moved, 0 removed.']);
  await run('undo');
  await run('scan');
  expect([library.count('item'), lastScan(library)?.dismissed]).toEqual([0, ['a/1.mp3', 'a/2.mp3']]);
});

it('leaves out a removed track that only beets had seen', async () => {
  const { library, files, run } = await open();
  const mtime = Math.floor((await files.stat('a/1.mp3'))!.mtime / 1000);
  library.apply([library.adding('item', { path: 'a/1.mp3', title: 'Dawn', mtime })]);
  await run('rm -f dawn');
  await run('scan');
  expect(library.items().map(({ path }) => path)).toEqual(['a/2.mp3']);
});

it('remembers a removal through a scan that could not list its folder', async () => {
  const { library, files, run } = await open();
  await run('scan');
  await run('rm -f noon');
  const { list } = files;
  const spy = vi
    .spyOn(files, 'list')
    .mockImplementation((path) =>
      path ? Promise.reject(new FileError('denied', { message: 'No access' })) : list(path),
    );
  await run('scan');
  spy.mockRestore();
  await run('scan');
  expect(library.count('item')).toBe(1);
});

it('leaves a track outside the music folder alone, though a file inside is just like it', async () => {
  const { library, run } = await open();
  await run('scan');
  library.apply([library.editing('item', 1, { path: '/away/1.mp3' })!]);
  expect((await run('scan')).lines).toEqual([expect.stringContaining('1 added'), expect.anything(), '  /away/1.mp3']);
  expect(library.item(1)!.path).toBe('/away/1.mp3');
});

it('brings back, with their data, the tracks that update dropped while their files were away', async () => {
  const { library, files, run } = await open();
  await run('scan');
  await run('modify -y -W -M rating=5');
  for (const n of [1, 2]) await files.move(`a/${n}.mp3`, `.away/${n}.mp3`);
  await run('update');
  expect([library.count('item'), library.count('album')]).toEqual([0, 0]);
  for (const n of [1, 2]) await files.move(`.away/${n}.mp3`, `a/${n}.mp3`);
  await run('scan');
  expect((await run("ls -f '$id $album_id $rating'")).lines).toEqual(['1 1 5', '2 1 5']);
});

it('has update print the album artist that it stores for a file that names none', async () => {
  const { library, files, run } = await open();
  await run('scan');
  for (const track of [1, 2]) {
    const path = `a/${track}.mp3`;
    const bytes = await audioBytes('mp3', { title: 'Renamed', track, artist: 'Anabel', album: 'Day' });
    await files.write(path, new Blob([new Uint8Array(bytes)]), (await files.stat(path))!);
  }
  expect((await run('update -M')).lines).toContain('  albumartist: Ana -> Anabel');
  expect(library.item(1)?.get('albumartist')).toBe('Anabel');
});

it('does not take a folder for empty whose tracks all lie under a hidden name', async () => {
  const session = await testSession({ config: 'directory: /music', files: { '.a/1.mp3': await song('Dawn', 1) } });
  await command(session, 'import -A -C .a');
  expect(await command(session, 'update')).toMatchObject({ status: 0, error: '' });
});

it('does not let update drop a track that was moved while it read', async () => {
  const { session, library, run } = await open();
  await run('scan');
  const checkpoint = vi.fn(async () => {}).mockImplementationOnce(async () => void (await run('move')));
  const { plan } = await planUpdate(session, [1, 2], { checkpoint });
  expect([library.item(2)!.path, plan.steps]).toEqual(['Ana/Day/02 Noon.mp3', []]);
});

it("shows the first release's stored report", async () => {
  const { library, run } = await open();
  await run('scan');
  library
    .records('scan')
    .set('report', { ...lastScan(library), problems: [{ path: 'x.mp3', reason: 'It is {odd}.' }] });
  expect(lastScan(library)?.problems).toMatchObject([{ path: 'x.mp3', code: 'other', message: 'It is {odd}.' }]);
});

it.each(['backup', 'restore'])('points %s to Settings where it cannot reach a file', async (name) => {
  const { run } = await open();
  expect(await run(`${name} x.zip`)).toMatchObject({ status: 1, error: expect.stringContaining('in Settings') });
});
