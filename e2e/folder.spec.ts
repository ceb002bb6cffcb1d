import { renameSync } from 'node:fs';
import { audioBytes } from '../test/support/audio.js';
import { expect, test } from './support/app.js';
import { writeMessyFolder } from './support/messy-folder.js';

const HIDDEN = ['R.E.M./Murmur/1.mp3', 'R.E.M./Murmur/2.mp3', 'What?.mp3'];

for (const way of ['dropped', 'picked']) {
  test(`music that the browser hides is reported for a ${way} folder`, async ({ app }) => {
    for (const path of ['plain.mp3', ...HIDDEN]) app.music.write(path, await audioBytes('mp3', { title: path }));
    const { page } = app;
    const check = async (button: string) => {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.button(button).click()]);
      await chooser.setFiles(app.music.root);
    };
    if (way === 'dropped') {
      await expect(app.button('Open folder')).toBeVisible();
      await app.drop(app.music.root);
      await app.scanned();
      await app.button('See which').click();
    } else {
      await app.openFolder();
      await app.button('Check').click();
      await check('Check for hidden names');
    }
    await expect(page.getByRole('heading', { name: '3 music files hidden by the browser' })).toBeVisible();
    await expect(page.getByRole('cell')).toHaveText(['R.E.M.', 'R.E.M_', 'What?.mp3', 'What_.mp3']);
    await app.expectAccessible();

    renameSync(app.music.path('R.E.M.'), app.music.path('REM'));
    renameSync(app.music.path('What?.mp3'), app.music.path('What.mp3'));
    await check('Check again');
    await app.scanned();
    await expect(page.getByText('The browser hid no music')).toBeVisible();
    await app.goTo('Tracks');
    await expect(app.summary).toHaveText('4 tracks');
  });
}

test('outside changes appear by themselves', async ({ app }) => {
  await writeMessyFolder(app.music);
  await app.openFolder();
  app.music.write('inbox/new.mp3', await audioBytes('mp3', { title: 'Newcomer' }));
  await expect(app.page.getByText('The folder changed: 1 added')).toBeVisible();
  await expect(app.column('title').filter({ hasText: 'Newcomer' })).toBeVisible();
});

test('a scan shows tracks as it goes, can be cancelled, and the next reads the rest', async ({ app }) => {
  const bytes = await audioBytes('mp3', { title: 'Same' });
  for (let n = 0; n < 3000; n++) app.music.write(`${n % 100}/${n}.mp3`, bytes);
  await app.offerFolder(app.music);
  await app.button('Open folder').click();
  await expect(app.column('title').first()).toBeVisible();
  await expect(app.page.getByRole('progressbar', { name: 'Scanning' })).toBeVisible();
  await app.button('Cancel').click();
  expect(await app.scanned()).toMatch(/^Scan stopped/);
  await expect(app.summary).not.toHaveText('3,000 tracks');
  await app.button('Rescan').click();
  await app.scanned();
  await expect(app.summary).toHaveText('3,000 tracks');
});

test('each folder has a library of its own, which can be forgotten', async ({ app }) => {
  await writeMessyFolder(app.music);
  const other = app.folder('Other');
  other.write('a.mp3', await audioBytes('mp3', { title: 'Elsewhere' }));
  await app.openFolder();
  await app.offerFolder(other);
  await app.button('Music').click();
  await app.button('Open another folder').click();
  await app.scanned();
  await expect(app.column('title')).toHaveText(['Elsewhere']);

  await app.button('Other').click();
  await app.button('Close this folder').click();
  await app.button('Forget Other').click();
  await app.button('Forget').click();
  await expect(app.button('Forget Other')).toBeHidden();
  expect(other.files()).toEqual(['a.mp3']);
  await app.offerFolder(app.music);
  await app.button('Open folder').click();
  expect(await app.scanned()).toContain('nothing has changed');
  await expect(app.summary).toHaveText('8 tracks');
});

test("the console's scan is the app's, and leaves out what was removed until it is asked back", async ({ app }) => {
  for (const title of ['Dawn', 'Noon']) app.music.write(`${title}.mp3`, await audioBytes('mp3', { title }));
  app.music.write('broken.mp3', new Uint8Array(100));
  await app.openFolder();
  await app.page.keyboard.press('Control+k');
  const drawer = app.page.getByRole('region', { name: 'Console' });
  for (const [line, shown] of [
    ['remove -f noon', 'remove -f noon'],
    ['scan', 'Left out 1 file removed from the library'],
    ['backup a.zip', 'in Settings, under Backup'],
  ] as const) {
    await drawer.getByRole('textbox').fill(line);
    await drawer.getByRole('textbox').press('Enter');
    await expect(drawer.locator('.console-run').last()).toContainText(shown);
    await expect(drawer.getByRole('button', { name: 'Clear' })).toBeVisible();
  }
  await app.button('See which').click();
  await expect(app.page.getByRole('heading', { name: '1 file could not be read' })).toBeVisible();
  await app.button('Add them again').click();
  await expect(app.page.getByText('Scan finished: 1 added. 1 file could not be read')).toBeVisible();
});
