import { readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';
import { editor, fillEditor } from './support/editor.js';
import { writeMessyFolder } from './support/messy-folder.js';

const contents = ({ music }: App) => music.files().map((path) => readFileSync(music.path(path), 'hex'));
const times = ({ music }: App) => music.files().map((path) => [path, statSync(music.path(path)).mtimeMs]);
const newPaths = ({ page }: App) => page.locator('.move-to .difference');

async function typeFormat({ page }: App, template: string): Promise<void> {
  await fillEditor(editor(page, 'Default path format'), template);
}

const storedForOffline = ({ page }: App) => page.waitForFunction(() => navigator.serviceWorker.controller);

test('with the server stopped: open, search, preview, apply, restart and rescan', async ({ app }) => {
  test.slow();
  await writeMessyFolder(app.music);
  const [bytesBefore, timesBefore] = [contents(app).sort(), times(app)];

  await test.step('it can be installed, and then needs no server', async () => {
    await storedForOffline(app);
    const devtools = await app.context.newCDPSession(app.page);
    expect(await devtools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });
    await app.server.stop();
    await app.restart();
  });

  await test.step('the scan reads five formats, groups albums and changes no file', async () => {
    await app.openFolder();
    await expect(app.summary).toHaveText('8 tracks');
    expect(new Set(await app.column('format').allInnerTexts())).toEqual(new Set(['MP3', 'FLAC', 'AAC', 'OGG', 'Opus']));
    await app.button('See which').click();
    await expect(app.page.getByRole('row', { name: /^inbox\/broken\.mp3 \w+/ })).toBeVisible();
    await app.goTo('Albums');
    await expect(app.page.locator('.album-card strong')).toHaveText(['Low Tide', 'String', 'Lantern', 'Bro']);
    expect(times(app)).toEqual(timesBefore);
  });

  await test.step('each key narrows the search', async () => {
    await app.goTo('Tracks');
    await app.page.getByRole('searchbox').pressSequentially('night');
    await expect(app.summary).toHaveText('2 of 8 tracks');
    await app.page.keyboard.type(' year:2000..');
    await expect(app.column('title')).toHaveText(['Night Light']);
  });

  await test.step('the preview follows the search and the format, and holds clashes back', async () => {
    await app.goTo('Organize');
    await expect(newPaths(app)).toHaveText(['Paper Moth/Lantern/01 Night Light.flac']);
    await app.button('Clear the search').click();
    await typeFormat(app, '$albumartist/$year $album/$track');
    await expect(app.summary).toHaveText('6 tracks to move · 2 held back');
    await app.button('Number them').click();
    await expect(app.summary).toHaveText('8 tracks to move');
    expect(times(app)).toEqual(timesBefore);
  });

  await test.step('Apply moves the files and removes the emptied folders', async () => {
    await app.button('Apply').click();
    await expect(app.page.getByText('Moved 8 tracks')).toBeVisible();
    expect(app.music.files()).toEqual([
      'Blue Harbour/1994 Low Tide/01.mp3',
      'Blue Harbour/1994 Low Tide/02.mp3',
      'Blue Harbour/1994 Low Tide/03.mp3',
      'Blue Harbour/1994 Low Tide/cover.png',
      'Kite/1999 String/01.ogg',
      'Non-Album/Kite/Loose End.opus',
      'Paper Moth/2003 Lantern/01.1.flac',
      'Paper Moth/2003 Lantern/01.flac',
      'inbox/broken.mp3',
      'Øresund/2011 Bro/01.m4a',
    ]);
    expect(app.music.folders().filter((path) => /^(rips|lantern)/.test(path))).toEqual([]);
    expect(contents(app).sort()).toEqual(bytesBefore);
  });

  await test.step('after a restart it searches and previews before access is granted', async () => {
    await app.restart({ folderAccess: false });
    await expect(app.button('Allow access')).toBeVisible();
    await app.search('salt');
    await expect(app.summary).toHaveText('1 of 8 tracks');
    await app.goTo('Organize');
    await typeFormat(app, '%upper{$title}');
    await expect(newPaths(app).first()).toHaveText('SALT.mp3');
  });

  await test.step('Rescan finds added, changed, moved and deleted files', async () => {
    await app.context.close();
    app.music.write('new.mp3', await audioBytes('mp3', { title: 'Newcomer' }));
    app.music.write('Non-Album/Kite/Loose End.opus', await audioBytes('opus', { artist: 'Kite', title: 'Tied Up' }));
    renameSync(app.music.path('Blue Harbour/1994 Low Tide/01.mp3'), app.music.path('wandered.mp3'));
    rmSync(app.music.path('Kite'), { recursive: true });

    const page = await app.restart();
    await app.button('Choose columns').click();
    await page.getByLabel('Find any other field').fill('id');
    await page.getByRole('checkbox', { name: 'id', exact: true }).check();
    await page.keyboard.press('Escape');
    await app.search('salt');
    await expect(app.column('id')).toHaveCount(1);
    const id = await app.column('id').innerText();

    await app.button('Rescan').click();
    expect(await app.scanned()).toContain('1 added, 1 changed, 1 moved, 1 removed');
    await app.search(`id:${id} path::wandered , tied , newcomer , updraft`);
    await expect(app.column('title')).toHaveText(['Newcomer', 'Salt', 'Tied Up']);
  });
});

test('a new version is offered, and taken only when asked', async ({ app }) => {
  const { page } = app;
  await app.openSample();
  await storedForOffline(app);
  const version = () => page.locator('html').getAttribute('data-version');
  app.server.patches.set('index.html', (html) => html.replace('<html', '<html data-version="next"'));
  app.server.patches.set('sw.js', (script) => script.replace(/("index\.html",revision:")/, '$1next'));
  await page.reload();
  await expect(app.button('Update now')).toBeVisible();
  await app.search('night');
  await expect(app.summary).toHaveText(/ of /);
  await expect(page).toHaveURL(/night/);
  expect(await version()).toBeNull();

  await app.button('Update now').click();
  await expect(page.locator('html')).toHaveAttribute('data-version', 'next');
  await expect(app.summary).toHaveText(/ of /);
  await expect(app.button('Update now')).toBeHidden();
});

test('without the File System Access API, a folder opens read-only', async ({ app }) => {
  await writeMessyFolder(app.music);
  app.music.write('R.E.M./What?.mp3', await audioBytes('mp3', { title: 'Seen here', artist: 'Zed' }));
  const before = times(app);
  const { page } = app;
  await page.addInitScript(() => {
    Reflect.deleteProperty(window, 'showDirectoryPicker');
    Reflect.deleteProperty(DataTransferItem.prototype, 'getAsFileSystemHandle');
  });
  await page.reload();
  await expect(page.getByText('This browser can only read a folder')).toBeVisible();
  const chooser = page.waitForEvent('filechooser');
  await app.button('Open folder').click();
  await (await chooser).setFiles(app.music.root);
  await app.scanned();
  await app.search('salt , seen');
  await expect(app.summary).toHaveText('2 of 9 tracks');
  await app.column('title').first().dblclick();
  await page.getByRole('textbox', { name: 'Title' }).fill('Sea Salt');
  await page.keyboard.press('Enter');
  await expect(app.column('title').first()).toHaveText('Sea Salt');
  await app.button('Undo').click();
  await expect(app.column('title').first()).toHaveText('Salt');

  await app.goTo('Organize');
  await expect(newPaths(app).first()).toHaveText('Blue Harbour/Low Tide/01 Salt.mp3');
  await expect(app.button('Apply')).toBeDisabled();
  await expect(page.getByText('This browser can read a folder but not change it')).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent('download'), app.button('Save as CSV').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('rips/lowtide/a.mp3,Blue Harbour/Low Tide/01 Salt.mp3');
  await app.expectAccessible();

  await page.reload();
  await expect(newPaths(app).first()).toHaveText('Blue Harbour/Low Tide/01 Salt.mp3');
  await expect(app.button('Choose it again')).toBeVisible();
  await app.drop(app.music.root);
  expect(await app.scanned()).toContain('nothing has changed');
  await expect(app.button('Choose it again')).toBeHidden();
  expect(times(app)).toEqual(before);
});
