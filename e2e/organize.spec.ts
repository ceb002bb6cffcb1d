import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { audioBytes, coverImage } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';
import { editor, fillEditor } from './support/editor.js';

const TIDE = { artist: 'Air Low', albumartist: 'Air Low', album: 'Tide', year: 1998, genres: ['Jazz'] };

async function openOrganize(app: App, more: Record<string, object> = {}): Promise<Page> {
  const tracks = {
    'inbox/a.mp3': { ...TIDE, track: 1, title: 'Salt' },
    'inbox/b.mp3': { ...TIDE, track: 2, title: 'Who <b>Knows?' },
    'loose.mp3': { artist: 'Tin', title: 'Wick' },
    ...more,
  };
  for (const [path, tags] of Object.entries(tracks)) app.music.write(path, await audioBytes('mp3', tags));
  await app.openFolder();
  await app.goTo('Organize');
  return app.page;
}

const newPaths = (page: Page) => page.locator('.move-to .difference');
const summary = (page: Page) => page.locator('.screen-header').getByRole('status');
const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

test('a typed format is previewed, applied with the other files of the album, saved and undone', async ({ app }) => {
  app.music.write('inbox/cover.png', coverImage());
  app.music.write('inbox/a.lrc', '[00:01] salt');
  const page = await openOrganize(app);
  const before = app.music.files();
  await expect(summary(page)).toHaveText('3 tracks to move');

  await fillEditor(editor(page, 'Default path format'), '$year/%upper{$album}/$track $title');
  await expect(newPaths(page)).toHaveText([
    '1998/TIDE/01 Salt.mp3',
    '1998/TIDE/02 Who _b_Knows_.mp3',
    'Non-Album/Tin/Wick.mp3',
    '1998/TIDE/01 Salt.lrc',
    '1998/TIDE/cover.png',
  ]);
  await expect(page.locator('.move ins').first()).toContainText('1998');
  expect(app.music.files()).toEqual(before);
  await app.expectAccessible();

  await button(page, 'Folders').click();
  const folder = page.getByRole('button', { name: /^TIDE 4 files/ });
  await expect(button(page, '01 Salt.mp3')).toBeVisible();
  await folder.click();
  await expect(button(page, '01 Salt.mp3')).toBeHidden();
  await app.expectAccessible();

  await button(page, 'Apply').click();
  await expect(summary(page)).toHaveText('3 tracks, all in place');
  await expect(page.locator('.toast')).toContainText('Moved 3 tracks');
  expect(app.music.files()).toEqual([
    '1998/TIDE/01 Salt.lrc',
    '1998/TIDE/01 Salt.mp3',
    '1998/TIDE/02 Who _b_Knows_.mp3',
    '1998/TIDE/cover.png',
    'Non-Album/Tin/Wick.mp3',
  ]);
  expect(app.music.folders()).not.toContain('inbox');
  await expect(button(page, 'Apply')).toBeDisabled();

  await button(page, 'Undo').click();
  await expect(summary(page)).toHaveText('3 tracks to move');
  expect(app.music.files()).toEqual(before);

  await app.restart({ folderAccess: false });
  await app.goTo('Organize');
  await expect(newPaths(app.page).first()).toHaveText('1998/TIDE/01 Salt.mp3');
});

test('tracks that clash are held back, explained, and numbered on request', async ({ app }) => {
  app.music.write('Non-Album/Tin/Wick.mp3', 'not audio, so not a track');
  const twin = { artist: 'Tin', title: 'Echo' };
  const page = await openOrganize(app, { 'x.mp3': twin, 'y.mp3': twin });
  await expect(summary(page)).toHaveText('2 tracks to move · 3 held back');

  await button(page, 'Show them').click();
  await expect(page.locator('.move')).toHaveCount(3);
  await page.locator('.move', { hasText: 'x.mp3' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('Single tracks, because it belongs to no album');
  await expect(dialog.getByRole('listitem')).toHaveText(['y.mp3']);
  await expect(dialog.getByRole('row', { name: '$title Echo' })).toBeVisible();
  await app.expectAccessible();
  await page.keyboard.press('Escape');

  await button(page, 'Apply').click();
  await expect(summary(page)).toHaveText('0 tracks to move · 3 held back · 2 in place');
  expect(app.music.files()).toEqual(expect.arrayContaining(['loose.mp3', 'x.mp3', 'y.mp3']));

  await button(page, 'Number them').click();
  await expect(summary(page)).toHaveText('3 tracks to move · 2 in place');
  await button(page, 'Apply').click();
  await expect(summary(page)).toHaveText('5 tracks, all in place');
  const singles = app.music.files().filter((path) => path.startsWith('Non-Album/Tin/'));
  expect(singles.map((path) => path.slice(14))).toEqual(['Echo.1.mp3', 'Echo.mp3', 'Wick.1.mp3', 'Wick.mp3']);
  expect(readFileSync(app.music.path('Non-Album/Tin/Wick.mp3'), 'utf8')).toBe('not audio, so not a track');
});

test('a file with no tags keeps its name unless the user insists', async ({ app }) => {
  const page = await openOrganize(app, { 'voice memo.mp3': {} });
  await expect(summary(page)).toHaveText('3 tracks to move · 1 held back');
  await expect(page.locator('.move.failed')).toContainText('It has no title');
  await button(page, 'Move it anyway').click();
  await expect(summary(page)).toHaveText('4 tracks to move');
  await button(page, 'Hold them back').click();
  await expect(summary(page)).toHaveText('3 tracks to move · 1 held back');
  await button(page, 'Apply').click();
  await expect(page.locator('.toast')).toContainText('Moved 3 tracks');
  expect(app.music.files()).toContain('voice memo.mp3');
});

test('a layout, a rule and the search shape the plan, which can be saved as CSV', async ({ app }) => {
  const page = await openOrganize(app);
  await button(page, 'Choose a layout').click();
  await button(page, /^No folders/).click();
  await expect(newPaths(page).last()).toHaveText('Tin - Wick.mp3');

  await button(page, 'Add a rule').click();
  await page.keyboard.type('title:salt ');
  await fillEditor(editor(page, 'Path format for title:salt'), '=Best/$title');
  await app.search('tide');
  await expect(newPaths(page)).toHaveText(['=Best/Salt.mp3', 'Air Low - Tide - 02 Who _b_Knows_.mp3']);

  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save as CSV').click()]);
  const lines = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\r\n');
  expect(lines).toHaveLength(3);
  expect(lines[1]).toMatch(/^inbox\/a.mp3,"?'=Best\/Salt.mp3"?,moves,title:salt,$/);

  await button(page, 'Revert').click();
  await expect(newPaths(page).first()).toHaveText('Air Low/Tide/01 Salt.mp3');
});

test('the editors complete names and underline mistakes, which Apply asks about', async ({ app }) => {
  const page = await openOrganize(app);
  const before = app.music.files();
  const format = editor(page, 'Default path format');
  await fillEditor(format, '');
  await expect(button(page, 'Apply')).toBeDisabled();
  await format.pressSequentially('$albuma');
  await page.getByRole('option', { name: /^albumartist ?Air Low/ }).click();
  await format.pressSequentially('/$titel');
  await expect(format.locator('.token-field').first()).toHaveText('$albumartist');
  await expect(format.locator('.cm-lintRange')).toHaveText('$titel');
  await expect(page.getByText('There is no field $titel. Did you mean title?')).toBeVisible();

  await button(page, 'Apply').click();
  await expect(page.getByRole('dialog')).toContainText('$titel');
  await button(page, 'Cancel').click();
  expect(app.music.files()).toEqual(before);

  await page.getByRole('searchbox').click();
  await editor(page, 'Search tracks').pressSequentially('artist:a');
  await page.getByRole('option', { name: /^Air Low/ }).click();
  await expect(page.getByRole('searchbox')).toHaveText(/^artist:['"]Air Low['"]$/);
  await page.keyboard.type(' year:soon');
  await expect(page.getByRole('searchbox').locator('.cm-lintRange-error')).toContainText('soon');
  await expect(button(page, 'Apply')).toBeDisabled();
});

test('the config editor marks a bad format, and Organize saves formats with the comments kept', async ({ app }) => {
  const page = await openOrganize(app);
  await app.goTo('Settings');
  const config = page.locator('.config-editor').getByRole('textbox');
  await fillEditor(config, '# My setup\npaths:\n    default: $album/$titel # short\n');
  await expect(config.locator('.cm-lintRange')).toHaveText('$titel');
  await button(page, 'Save').click();
  await expect(button(page, 'Save')).toBeDisabled();

  await app.goTo('Organize');
  await fillEditor(editor(page, 'Default path format'), '$album/$title');
  await button(page, 'Save formats').click();
  await expect(button(page, 'Save formats')).toBeHidden();
  await app.goTo('Settings');
  await expect(config.locator('.cm-line').first()).toHaveText('# My setup');
  await expect(config.locator('.cm-line', { hasText: 'default' })).toHaveText(/\$album\/\$title['"]? +# short/);
});
