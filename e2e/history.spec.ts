import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';

const snapshot = ({ music }: App) => ({
  folders: music.folders(),
  files: music.files().map((path) => [path, readFileSync(music.path(path)).toString('base64')]),
});

/** Albums of ten tracks and a log each, in `rips/`. Gives the paths that the default formats want. */
async function writeAlbums({ music }: App, albums: number): Promise<string[]> {
  const wanted = [];
  for (let number = 1; number <= albums; number++) {
    const album = `Album ${number}`;
    music.write(`rips/${number}/rip.log`, `log of ${album}`);
    wanted.push(`Band/${album}/rip.log`);
    for (let track = 10; track < 20; track++) {
      const tags = { artist: 'Band', albumartist: 'Band', album, track, title: `Song ${track}` };
      music.write(`rips/${number}/${track}.mp3`, await audioBytes('mp3', tags));
      wanted.push(`Band/${album}/${track} Song ${track}.mp3`);
    }
  }
  return wanted.sort();
}

async function command({ page }: App, line: string): Promise<void> {
  await page.keyboard.press('Control+k');
  await page
    .getByRole('combobox', { name: /command/i })
    .or(page.getByRole('textbox', { name: /command/i }))
    .fill(line);
  await page.keyboard.press('Enter');
}

/** Kills the browser as soon as files have begun to arrive. */
async function killWhileMoving(app: App, albums: number): Promise<void> {
  await command(app, 'move');
  const arrived = () => (existsSync(app.music.path('Band')) ? readdirSync(app.music.path('Band')).length : 0);
  await expect.poll(arrived, { intervals: [5] }).toBeGreaterThan(albums / 10);
  await app.kill();
  const tracks = app.music.files().filter((path) => path.endsWith('.mp3'));
  expect(new Set(tracks.map((path) => path.split('/')[0]))).toEqual(new Set(['Band', 'rips']));
}

test('a browser that is killed in the middle of moving files recovers, and can undo or finish', async ({ app }) => {
  const albums = 100;
  const wanted = await writeAlbums(app, albums);
  const before = snapshot(app);
  await app.openFolder();
  const prompt = () => app.page.getByRole('dialog', { name: 'A change was interrupted' });

  await killWhileMoving(app, albums);
  await app.restart();
  await expect(prompt()).toContainText('Move 1,000 tracks');
  const moved = app.music.files().filter((path) => path.startsWith('Band/')).length;
  await expect(prompt()).toContainText(`${moved} of 1,`);
  await app.expectAccessible();
  await prompt().getByRole('button', { name: 'Undo it' }).click();
  await expect(app.page.getByText('Undone: Move 1,000 tracks')).toBeVisible();
  expect(snapshot(app)).toEqual(before);

  await killWhileMoving(app, albums);
  await app.restart();
  await prompt().getByRole('button', { name: 'Finish it' }).click();
  await expect(app.page.getByText('Finished: Move 1,000 tracks')).toBeVisible();
  expect(app.music.files()).toEqual(wanted);
  await app.search('path:Band');
  await expect(app.page.getByRole('status').filter({ hasText: /^1,000 tracks/ })).toBeVisible();
});

test('deleted files wait in the trash, and History undoes and redoes across a restart', async ({ app }) => {
  await writeAlbums(app, 1);
  app.music.write('rips/1/10.lrc', 'lyrics');
  const before = snapshot(app);
  await app.openFolder();
  await app.page.getByText('Song 10', { exact: true }).click();
  await app.page.keyboard.press('Delete');
  await app.page.getByRole('radio', { name: /to the trash too/ }).check();
  await expect(app.page.getByRole('list', { name: 'What is removed' })).toContainText('rips/1/10.lrc');
  await app.expectAccessible();
  await app.page.getByRole('button', { name: 'Move to trash' }).click();
  await expect(app.page.getByText('Moved 1 track to the trash')).toBeVisible();
  const trashed = () => app.music.files().filter((path) => path.startsWith('.chard-trash'));
  expect(trashed()).toEqual(['.chard-trash/1/rips/1/10.lrc', '.chard-trash/1/rips/1/10.mp3']);

  const page = await app.restart();
  await app.goTo('History');
  const batch = page.getByRole('listitem').filter({ hasText: 'Delete 1 track' }).first();
  await batch.getByRole('button', { name: /Delete 1 track/ }).click();
  await expect(batch).toContainText('rips/1/10.mp3');
  await app.expectAccessible();
  await batch.getByRole('button', { name: 'Undo' }).click();
  await expect(batch).toContainText('Undone');
  expect(snapshot(app)).toEqual(before);

  await batch.getByRole('button', { name: 'Redo' }).click();
  await expect(page.getByText('Redone: Delete 1 track')).toBeVisible();
  await page.getByRole('button', { name: 'Trash', exact: true }).click();
  await expect(page.getByRole('list', { name: 'Files in the trash' })).toContainText('rips/1/10.mp3');
  await app.expectAccessible();
  await page.getByRole('button', { name: 'Empty trash' }).click();
  await page.getByRole('button', { name: 'Delete for good' }).click();
  await expect(page.getByText('The trash is empty')).toBeVisible();
  expect(app.music.folders()).toEqual(['rips', 'rips/1']);
});

test('History shows a running job, with a produced file and records, and undoes other changes meanwhile', async ({
  app,
}) => {
  await writeAlbums(app, 1);
  const before = snapshot(app);
  await app.openFolder();
  const { page } = app;
  const source = `
    export const manifest = { name: 'maker', version: '1', authors: [], description: 'Makes.', category: 'other' };
    const apply = (to, label, ...steps) => to.apply({ label, steps, notes: [] });
    async function work(job) {
      await apply(job, 'Piece',
        { kind: 'produce', path: 'out/copy.mp3', produce: () => new Blob([new Uint8Array(3_000_000)]).stream() },
        { kind: 'records', records: [{ name: 'settings', key: 'made', after: ['out/copy.mp3'] }] });
      await new Promise((resolve) => job.signal.addEventListener('abort', resolve));
    }
    export const setup = (context) => context.add.command({ name: 'make', help: '', async run() {
      await apply(context.changes, 'Rate a track', { kind: 'rows', rows: [context.library.editing('item', 1, { rating: 5 })] });
      void context.job('Make copies', work);
    } });`;
  await app.goTo('Plugins');
  const choosing = page.waitForEvent('filechooser');
  await app.button('Install a plugin').click();
  await (await choosing).setFiles({ name: 'maker.js', mimeType: 'text/javascript', buffer: Buffer.from(source) });
  await app.button('Run it').click();
  await expect(page.getByRole('switch', { name: 'maker' })).toBeChecked();
  await app.goTo('History');
  await command(app, 'make');

  const [job, rating] = ['Make copies', 'Rate a track'].map((hasText) => page.locator('.batch').filter({ hasText }));
  await expect(job!).toContainText('Running');
  await page.keyboard.press('Escape');
  await job!.getByRole('button', { name: /Make copies/ }).click();
  await expect(job!).toContainText(/out\/copy.mp3.*SHA-256.*plugin:maker\/made/);
  await expect(job!.getByRole('button', { name: 'Undo' })).toBeDisabled();
  expect(readFileSync(app.music.path('out/copy.mp3')).length).toBe(3_000_000);
  await rating!.getByRole('button', { name: 'Undo' }).click();
  await expect(rating!).toContainText('Undone');
  await app.expectAccessible();

  await app.button(/^Cancel/).click();
  await job!.getByRole('button', { name: 'Undo' }).click();
  await expect(job!).toContainText('Undone');
  expect(app.music.files()).toEqual(['.chard-trash/2/out/copy.mp3', ...before.files.map(([path]) => path)]);
});
