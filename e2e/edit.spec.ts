import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { audioBytes, coverImage } from '../test/support/audio.js';
import { canRun } from '../test/support/programs.js';
import { expect, test, type App } from './support/app.js';
import { fillEditor } from './support/editor.js';

test.skip(!canRun('ffprobe', '-version'), 'ffprobe reads the edited files back.');

const ALBUM = { album: 'Tide', albumartist: 'Ember', artist: 'Ember', year: 1999 };
const FILES = ['Ember/Tide/01 one.mp3', 'Ember/Tide/02 two.flac', 'Ember/Tide/03 three.m4a', 'Ember/Tide/09 four.ogg'];

async function openAlbum(app: App): Promise<void> {
  for (const [n, format] of (['mp3', 'flac', 'aac', 'ogg'] as const).entries()) {
    const [, track, title] = /(\d+) (\w+)/.exec(FILES[n]!)!;
    const genres = n === 0 ? ['Folk', 'Pop'] : ['Folk'];
    app.music.write(FILES[n]!, await audioBytes(format, { ...ALBUM, title, track: Number(track), genres }));
  }
  await app.openFolder();
}

/** A file's tags as ffprobe sees them, by lower-case name, and whether it has a picture. */
function probe(app: App, file: string): Record<string, string | boolean> {
  const options = ['-v', 'error', '-of', 'json', '-show_format', '-show_streams', app.music.path(file)];
  const { format, streams } = JSON.parse(String(execFileSync('ffprobe', options)));
  const tags = Object.entries<string>({ ...streams[0].tags, ...format.tags });
  return {
    ...Object.fromEntries(tags.map(([name, value]) => [name.toLowerCase(), value])),
    picture: streams.length > 1,
  };
}

async function editAll(app: App, tab?: string) {
  await app.column('title').first().click();
  await app.page.keyboard.press('Control+a');
  await expect(app.page.getByText('4 selected')).toBeVisible();
  await app.page.keyboard.press('e');
  const dialog = app.page.getByRole('dialog', { name: 'Edit 4 tracks' });
  await expect(dialog.getByLabel('Title', { exact: true })).toBeFocused();
  if (tab) await dialog.getByRole('button', { name: tab }).click();
  return dialog;
}

const saved = (app: App, text: RegExp) => expect(app.page.locator('.toast', { hasText: text }).last()).toBeVisible();

test('a cell is edited in place, written, and undone to the very bytes', async ({ app }) => {
  await openAlbum(app);
  const { page } = app;
  const before = readFileSync(app.music.path(FILES[0]!));

  await app.column('year').first().dblclick();
  await page.getByRole('textbox', { name: 'Year' }).fill('soon');
  await page.keyboard.press('Enter');
  await expect(page.getByText('year must be a whole number')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(app.column('year').first()).toHaveText('1999');

  await app.column('title').first().dblclick();
  await page.getByRole('textbox', { name: 'Title' }).fill('<b>Één</b> 夜');
  await expect(page.locator('.cell-note')).toContainText('one → <b>Één</b> 夜');
  await app.expectAccessible();
  await page.keyboard.press('Enter');
  await saved(app, /Edited title of 1 track/);
  await expect(app.column('title').first()).toHaveText('<b>Één</b> 夜');
  expect(probe(app, FILES[0]!)).toMatchObject({ title: '<b>Één</b> 夜', album: 'Tide' });
  await expect(app.button('Move…')).toBeVisible();

  await app.button('Undo').click();
  await saved(app, /Undone/);
  expect(readFileSync(app.music.path(FILES[0]!)).equals(before)).toBe(true);
});

test('many tracks are edited at once, and the moves that follow are offered', async ({ app }) => {
  await openAlbum(app);
  const dialog = await editAll(app);
  await expect(dialog.getByLabel('Title', { exact: true })).toHaveAttribute('placeholder', 'Mixed');
  await expect(dialog.getByRole('button', { name: /1 of 4 have Pop/ })).toBeVisible();
  await dialog.getByLabel('Album', { exact: true }).fill('Low Tide');
  await dialog.getByRole('button', { name: 'Remove Folk' }).click();
  await dialog.getByLabel('Genres', { exact: true }).fill('Jazz');
  await dialog.getByLabel('Another field').fill('mood');
  await app.page.keyboard.press('Enter');
  await dialog.getByLabel('mood', { exact: true }).fill('calm');
  await expect(dialog.getByRole('region', { name: 'Before and after' })).toContainText('Folk; Pop → Pop; Jazz');
  await app.expectAccessible();
  await app.button('Save').click();

  await expect(app.page.getByRole('list', { name: 'Moves' })).toContainText('Ember/Low Tide/02 two.flac');
  await app.expectAccessible();
  await app.button('Move 4 files').click();
  await saved(app, /Moved 4 files/);
  expect(app.music.files()).toEqual(FILES.map((file) => file.replace('Tide', 'Low Tide')));
  const genres = app.music
    .files()
    .map((file) => probe(app, file))
    .map(({ album, genre }) => `${album}: ${genre}`);
  expect(genres).toEqual([expect.stringMatching(/^Low Tide: Pop/), ...Array(3).fill('Low Tide: Jazz')]);
  await app.search('mood:calm');
  await expect(app.column('title')).toHaveCount(4);
});

test('a template, find and replace, and numbering each write what they show', async ({ app }) => {
  await openAlbum(app);
  const saveAndStay = async (count: string) => {
    await expect(app.page.getByRole('heading', { name: `${count} will change` })).toBeVisible();
    await app.expectAccessible();
    await app.button('Save').click();
    await app.button('Not now').click();
  };

  let dialog = await editAll(app, 'From a template');
  await fillEditor(dialog.getByRole('textbox', { name: 'Template' }), '%title{$title} ($year)');
  await expect(dialog).toContainText('four → Four (1999)');
  await saveAndStay('4 tracks');

  dialog = await editAll(app, 'Find and replace');
  await dialog.getByLabel('Find', { exact: true }).fill('e (1999)');
  await dialog.getByLabel('Replace with').fill('e!');
  await expect(dialog).toContainText('One (1999) → One!');
  await saveAndStay('2 tracks');

  await editAll(app, 'Number tracks');
  await saveAndStay('4 tracks');
  const found = FILES.map((file) => probe(app, file)).map(({ title, track }) => `${track} ${title}`);
  expect(found).toEqual(['1/4 One!', '2 Two (1999)', '3/4 Three!', '4 Four (1999)']);
});

test("an album's cover is chosen, embedded and removed", async ({ app }) => {
  await openAlbum(app);
  const { page } = app;
  await app.goTo('Albums');
  await page.getByRole('link', { name: /Tide/ }).click();
  const openCover = async () => {
    await page.getByRole('button', { name: /^Edit/ }).first().click();
    await page.getByRole('dialog', { name: 'Edit “Tide”' }).getByRole('button', { name: 'Cover' }).click();
  };

  await openCover();
  const choosing = page.waitForEvent('filechooser');
  await app.button('Choose an image…').click();
  await (await choosing).setFiles({ name: 'art.png', mimeType: 'image/png', buffer: Buffer.from(coverImage(1, 300)) });
  await expect(page.getByText('300 × 300')).toBeVisible();
  await expect(page.getByText('Ember/Tide/cover.png will be saved.')).toBeVisible();
  await app.expectAccessible();
  await app.button('Save').click();
  await saved(app, /Changed the cover/);
  expect(FILES.map((file) => probe(app, file).picture)).toEqual([true, true, true, true]);
  expect(readFileSync(app.music.path('Ember/Tide/cover.png')).equals(coverImage(1, 300))).toBe(true);

  await openCover();
  await page.getByRole('dialog').getByRole('button', { name: 'Remove', exact: true }).click();
  await app.button('Save').click();
  await expect.poll(() => app.music.files()).not.toContain('Ember/Tide/cover.png');
  await expect.poll(() => FILES.map((file) => probe(app, file).picture)).toEqual([false, false, false, false]);
});
