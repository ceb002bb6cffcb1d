import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Locator } from '@playwright/test';
import { parseFile } from 'music-metadata';
import { expect, test, type App } from './support/app.js';
import { digestsOf, writeCopies, writeTrack, writeUntagged, writeUntidyFolder } from './support/untidy-folder.js';

const list = (app: App): Locator => app.page.getByRole('treegrid', { name: 'Proposals' });
const row = (app: App, text: string | RegExp): Locator => list(app).getByRole('row').filter({ hasText: text });
const kind = (app: App, name: RegExp): Locator =>
  app.page.getByRole('group', { name: 'Kinds of proposal' }).getByRole('button', { name });
const toast = (app: App, text: RegExp): Locator => app.page.locator('.toast', { hasText: text });

/** As another program reads them. */
async function tagsOf({ music }: App, path: string): Promise<object> {
  const { title, artist, album, year, track } = (await parseFile(music.path(path))).common;
  return { title, artist, album, year, track: track.no };
}

/** The files that a playlist names, from the music folder. */
function entriesOf({ music }: App, playlist: string): string[] {
  const lines = readFileSync(music.path(playlist), 'utf8').split(/\r?\n/);
  return lines.filter((line) => /^[^#]/.test(line)).map((line) => join(dirname(playlist), line.replaceAll('\\', '/')));
}

async function undoInHistory(app: App, label: RegExp): Promise<void> {
  const batch = app.page.getByRole('listitem').filter({ hasText: label });
  await batch.getByRole('button', { name: 'Undo' }).click();
  await expect(batch.getByRole('button', { name: 'Redo' })).toBeEnabled();
}

test('a messy folder goes from its first scan to tidy and organised, and back, byte for byte', async ({ app }) => {
  const { page, music } = app;
  await writeUntidyFolder(music);
  const [bytes, folders] = [digestsOf(music), music.folders()];
  await app.openFolder();
  await expect(page.getByText(/^\d+ tracks can be tagged from their names/)).toBeVisible();
  await app.expectAccessible();
  await app.button('See the proposals').click();
  await expect(list(app)).toBeFocused();
  await expect(row(app, 'Зимний сад').first()).toBeVisible();
  await app.expectAccessible();
  expect(digestsOf(music)).toEqual(bytes);

  await page.keyboard.press('Control+a');
  await expect(app.summary).toHaveText(/^(\d+) proposals · \1 ticked$/);
  await page.keyboard.press('Control+Enter');
  await page
    .getByRole('dialog', { name: 'Move 3 tracks to the trash?' })
    .getByRole('button', { name: 'Apply' })
    .click();
  await expect(toast(app, /^Tidied \d+ tracks/)).toBeVisible();
  await expect(page.getByRole('heading', { name: 'All tidy' })).toBeVisible();

  await app.button('Go on to Organize').click();
  await expect(app.summary).toHaveText('26 tracks to move');
  await app.button('Apply').click();
  await expect(toast(app, /^Moved 26 tracks/)).toBeVisible();
  const expected = {
    'Nora Vale/Tin Roofs/02 Stand by Me.flac': { title: 'Stand by Me', artist: 'Nora Vale', year: 1998, track: 2 },
    'Зимний сад/Песни у окна/01 Старый дом.mp3': { title: 'Старый дом', artist: 'Зимний сад', album: 'Песни у окна' },
    'Sam Okoro/Kiln/02 Glaze.mp3': { title: 'Glaze', artist: 'Sam Okoro' },
    'Grey Heron/Sketches/03 Last Orders.mp3': { title: 'Last Orders', year: 2006 },
    'Non-Album/Ola Brink/Paper Boats.opus': { title: 'Paper Boats', artist: 'Ola Brink' },
    'The Harbour Pilots/Soundings/02 Lead Line.mp3': { title: 'Lead Line' },
    'The Harbour Pilots/Soundings/04 Ebb.mp3': { year: 1993 },
    'The Harbour Pilots/Beacons/01 Red Light.m4a': { artist: 'The Harbour Pilots' },
    'Rust Belt/Foundry/01 Part II (Live at the BBC).ogg': { title: 'Part II (Live at the BBC)' },
  };
  expect(music.files()).toEqual(expect.arrayContaining(Object.keys(expected)));
  for (const [path, tags] of Object.entries(expected)) expect(await tagsOf(app, path), path).toMatchObject(tags);

  const chosen = [
    'Nora Vale/Tin Roofs/02 Stand by Me.flac',
    'The Harbour Pilots/Soundings/02 Lead Line.mp3',
    // It named the MP3, which went to the trash.
    'Fen Light/Spring Tide/01 Thaw.flac',
  ];
  expect(entriesOf(app, 'best.m3u')).toEqual(chosen);
  expect(entriesOf(app, 'Lists/drive.m3u8')).toEqual([...chosen, 'Зимний сад/Песни у окна/01 Старый дом.mp3']);
  const ofAlbum = entriesOf(app, 'The Harbour Pilots/Soundings/album.m3u');
  expect([...chosen, ...ofAlbum].filter((path) => existsSync(music.path(path)))).toHaveLength(8);

  await app.goTo('History');
  await undoInHistory(app, /Move 26/);
  await undoInHistory(app, /Tidy \d+ tracks/);
  expect(digestsOf(music)).toEqual(bytes);
  expect(music.folders()).toEqual(folders);
});

test('proposals are ticked, edited and rejected from the keyboard, and the decisions outlast a change', async ({
  app,
}) => {
  const { page, music } = app;
  const [slate, stand, gutter] = await writeUntagged(music);
  await writeTrack(music, 'other/x', 'mp3', { title: 'Spaced  Out ', artist: 'Kite' });
  await app.openFolder();
  await app.goTo('Tidy');
  await expect(row(app, 'x.mp3')).toContainText('Spaced␣␣Out␣');
  await expect(row(app, /4 tracks\s*Artist/)).toContainText('Nora Vale');
  const title = (text: string): Locator => row(app, new RegExp(`Title.*becomes ${text}`));

  await title('Slate').getByText('Title').click();
  await page.keyboard.press('Enter');
  await page.getByRole('textbox', { name: 'New value of Title' }).fill('Blue Slate');
  await page.keyboard.press('Enter');
  await expect(title('Blue Slate')).toContainText('Edited');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await page.getByRole('textbox', { name: 'New value of Track' }).fill('second');
  await page.keyboard.press('Enter');
  await expect(list(app).getByRole('alert')).toContainText('track');
  await page.keyboard.press('Escape');
  for (const key of ['ArrowDown', 'Space', 'ArrowDown', 'ArrowDown', 'Delete']) await page.keyboard.press(key);
  await expect(title('Stand by Me').getByRole('checkbox')).not.toBeChecked();
  await expect(title('Gutter Song')).toBeHidden();

  await writeTrack(music, 'other/y', 'mp3', { title: ' Late', artist: 'Kite' });
  await app.button('Rescan').click();
  await expect(row(app, 'y.mp3')).toBeVisible();
  await expect(title('Blue Slate').getByRole('checkbox')).toBeChecked();
  await expect(title('Stand by Me').getByRole('checkbox')).not.toBeChecked();

  await app.search('path::Roofs');
  await expect(row(app, 'x.mp3')).toBeHidden();
  await app.button(/^Apply \d+$/).click();
  await expect(toast(app, /^Tidied 4 tracks/)).toBeVisible();
  await expect(app.button('Go on to Organize')).toBeVisible();
  expect(await tagsOf(app, slate!)).toMatchObject({ title: 'Blue Slate', album: 'Tin Roofs', track: 1 });
  expect(await tagsOf(app, stand!)).toMatchObject({ title: undefined, track: 2 });
  expect(await tagsOf(app, gutter!)).toMatchObject({ title: undefined, track: 3 });
  expect(await tagsOf(app, 'other/x.mp3')).toMatchObject({ title: 'Spaced  Out ' });

  await page.reload();
  await expect(title('Stand by Me')).toBeVisible();
  await expect(title('Gutter Song')).toBeHidden();
  await app.button('Rejected 1').click();
  await expect(page.getByRole('listitem')).toContainText('Gutter Song');
  await app.expectAccessible();
  await page.getByRole('listitem').getByRole('button', { name: 'Bring back' }).click();
  await app.button(/^All \d+$/).click();
  await expect(title('Gutter Song')).toBeVisible();
});

test('Overview leads to duplicates, where another copy than the best can be kept', async ({ app }) => {
  const { page, music } = app;
  const { lossless, lossy } = await writeCopies(music);
  await app.openFolder();
  await app.goTo('Overview');
  await page.getByRole('listitem').filter({ hasText: 'Duplicates' }).getByRole('button', { name: 'Tidy' }).click();
  await expect(kind(app, /^Duplicates/)).toHaveAttribute('aria-pressed', 'true');
  await expect(app.button('Apply')).toBeDisabled();
  const copy = (text: string): Locator => row(app, text).filter({ has: page.getByRole('radio') });
  await expect(copy('Lossless/Fen Light')).toContainText('Best');
  await copy('player backup').getByRole('radio').check();
  await expect(copy('Lossless/Fen Light')).toContainText('To the trash');
  await app.expectAccessible();

  await app.button('Apply 1').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Apply' }).click();
  await expect(toast(app, /^Tidied/)).toBeVisible();
  const kept = (): string[] => music.files().filter((path) => !path.startsWith('.'));
  expect(kept()).toEqual(lossy);
  await app.button('Undo').click();
  await expect(toast(app, /^Undone/)).toBeVisible();
  expect(kept()).toEqual([...lossless, ...lossy]);
  await expect(copy('player backup')).toBeVisible();
  await expect(app.button('Go on to Organize')).toBeHidden();
});

test('tracks that Organize holds back are mended by a pattern, and a selection by a code page', async ({ app }) => {
  const { page, music } = app;
  await writeTrack(music, 'tapes/Harbour~1~Ada Moss', 'mp3');
  await writeTrack(music, 'tapes/Lantern~2~Ada Moss', 'mp3');
  // Slovene in Windows-1250, which reads as good Italian.
  await writeTrack(music, 'east/a', 'mp3', { title: 'Noè', artist: 'Duo' });
  await app.openFolder();
  await app.goTo('Organize');
  await app.button('Tidy them').click();
  await expect(page.getByText('Only the 2 tracks that you chose.')).toBeVisible();

  await app.button('Pattern…').click();
  const dialog = page.getByRole('dialog');
  const pattern = dialog.getByRole('textbox', { name: 'Pattern' });
  await expect(dialog.getByRole('listitem')).toHaveText([/Harbour~1/, /Lantern~2/]);
  await pattern.fill('$titel');
  await expect(pattern).toHaveAccessibleDescription(/titel/);
  await expect(dialog.getByRole('button', { name: 'Apply' })).toBeDisabled();
  await pattern.fill('$title~$track~$artist');
  await expect(dialog.getByRole('listitem').first()).toContainText(/Artist.*Ada Moss/);
  await app.expectAccessible();
  await app.button('Apply to 2 tracks').click();
  await expect(toast(app, /^Tidied 2 tracks/)).toBeVisible();
  expect(await tagsOf(app, 'tapes/Lantern~2~Ada Moss.mp3')).toMatchObject({ title: 'Lantern', artist: 'Ada Moss' });

  await app.goTo('Tracks');
  await app.column('artist').getByText('Duo').click();
  await app.button('Tidy').click();
  await app.button('Code page…').click();
  await dialog.getByRole('combobox').selectOption('windows-1250');
  await expect(dialog.getByRole('listitem')).toContainText('Noč');
  await app.button('Apply to 1 track').click();
  await expect(toast(app, /^Tidied 1 track/)).toBeVisible();
  expect(await tagsOf(app, 'east/a.mp3')).toMatchObject({ title: 'Noč' });
});

test('a pattern for all tracks fills in what is missing, in the folders that are ticked', async ({ app }) => {
  const { page, music } = app;
  const wanted = await writeTrack(music, 'tapes/Harbour~Ada Moss', 'mp3');
  const unticked = await writeTrack(music, 'memos/Monday~draft', 'mp3');
  const tagged = await writeTrack(music, 'tapes/b~side', 'mp3', { title: 'Lantern', artist: 'Ada Moss' });
  await app.openFolder();
  await app.goTo('Tidy');
  await app.button('Pattern…').click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Pattern', { exact: true }).fill('$title~$artist');
  await dialog.getByRole('checkbox', { name: /^memos/ }).uncheck();
  await app.expectAccessible();
  await app.button('Apply to 1 track').click();
  await expect(toast(app, /^Tidied 1 track/)).toBeVisible();
  const tags = await Promise.all([wanted, unticked, tagged].map((path) => tagsOf(app, path)));
  expect(tags).toMatchObject([{ title: 'Harbour' }, { title: undefined }, { title: 'Lantern' }]);
});

test('a folder that can only be read is tidied in the library alone', async ({ app }) => {
  const { page, music } = app;
  await writeUntagged(music);
  const bytes = digestsOf(music);
  await page.evaluate(() => Object.assign(window, { showDirectoryPicker: undefined }));
  const chooser = page.waitForEvent('filechooser');
  await app.button('Open folder').click();
  await (await chooser).setFiles(music.root);
  await app.scanned();
  await app.button('See the proposals').click();
  await expect(page.getByText('Apply mends tags in the library only.')).toBeVisible();
  await app.button(/^Apply \d+$/).click();
  await expect(toast(app, /^Tidied 4 tracks, in the library only/)).toBeVisible();
  await app.goTo('Tracks');
  await expect(app.column('title')).toHaveText(['Slate', 'Stand by Me', 'Gutter Song', 'Attic']);
  expect(digestsOf(music)).toEqual(bytes);
});
