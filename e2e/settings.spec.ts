import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { audioBytes } from '../test/support/audio.js';
import { canRun } from '../test/support/programs.js';
import { expect, test, type App } from './support/app.js';

async function openTwoTracks(app: App) {
  for (const [n, title] of ['Canada', 'Tonight'].entries()) {
    app.music.write(
      `Trust/${title}.mp3`,
      await audioBytes('mp3', { title, artist: 'Low', album: 'Trust', track: n + 1 }),
    );
  }
  await app.openFolder();
}

async function downloaded(app: App, button: string, name: string) {
  const waiting = app.page.waitForEvent('download');
  await app.page.getByRole('button', { name: button, exact: true }).click();
  const path = app.folder('Downloads').path(name);
  await (await waiting).saveAs(path);
  return path;
}

async function expectFound(app: App, query: string, count: string) {
  await app.goTo('Tracks');
  await app.search(query);
  await expect(app.page.getByText(count, { exact: true })).toBeVisible();
}

test('a dropped config is taken up, edited with its comments kept, and saved out', async ({ app }) => {
  await openTwoTracks(app);
  const { page } = app;
  const files = app.folder('Beets');
  const text = '\ufeff# Mine\r\ninclude: [more.yaml]\r\nasciify_path: yes\r\ndiscogs:\r\n  user_token: hunter2\r\n';
  files.write('config.yaml', Buffer.from(text, 'utf16le'));
  files.write('more.yaml', 'id3v23: yes');
  await app.drop(files.path('config.yaml'));
  await expect(page.getByRole('listitem').filter({ hasText: /line 3.*asciify_paths/ })).toBeVisible();
  await app.expectAccessible();

  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Add an included file' }).click();
  await (await choosing).setFiles(files.path('more.yaml'));
  await expect(page.getByLabel('ID3v2.3')).toBeChecked();

  await page.getByLabel('first release').click();
  await expect(page.getByRole('textbox', { name: 'Config' })).toContainText('original_date');
  expect(readFileSync(await downloaded(app, 'Download', 'own.yaml'), 'utf8')).toMatch(
    /^# Mine\n[^]*hunter2[^]*original_date/,
  );
  expect(readFileSync(await downloaded(app, 'Download to share', 'shared.yaml'), 'utf8')).toContain(
    'user_token: REDACTED',
  );

  files.write('broken.yaml', 'paths:\n\tdefault: $title');
  await app.drop(files.path('broken.yaml'));
  await expect(page.getByRole('alert').filter({ hasText: /Not saved.*line 2.*tab/i })).toBeVisible();
  await page.reload();
  await expect(page.getByLabel('first release')).toBeChecked();
});

test("beets' library comes in, and goes back to beets", async ({ app }) => {
  test.skip(!canRun('beet', 'version'));
  await openTwoTracks(app);
  const home = app.folder('Beets');
  home.write('config.yaml', `directory: ${app.music.root}\nimport: {copy: no, write: no}`);
  const beet = (...args: string[]) =>
    execFileSync('beet', args, { env: { ...process.env, BEETSDIR: home.root }, encoding: 'utf8', stdio: 'pipe' });
  beet('import', '-A', app.music.root);
  beet('modify', '-yWM', 'Tonight', 'mood=calm', 'genre=Slowcore');
  const listing = ['ls', '-f', '$id $added $path $genre $mood'];

  home.write('notes.db', 'no database');
  await app.drop(home.path('notes.db'));
  await expect(app.page.getByText('not a beets library')).toBeVisible();
  await app.drop(home.path('library.db'));
  await expect(app.page.getByRole('dialog')).toContainText('The files of 2 are in');
  await app.page.getByRole('button', { name: 'Bring in', exact: true }).click();
  await expect(app.page.getByText('Brought in 2 tracks')).toBeVisible();
  await app.page.getByRole('button', { name: 'Rescan' }).click();
  expect(await app.scanned()).toContain('nothing has changed');
  await expectFound(app, 'mood:calm genre:slowcore', '1 of 2 tracks');

  await app.goTo('Settings');
  expect(beet('-l', await downloaded(app, 'Export library.db', 'library.db'), ...listing)).toBe(beet(...listing));

  await app.page.getByRole('button', { name: 'Go back to it' }).click();
  await app.scanned();
  await expectFound(app, 'genre:slowcore', '0 of 2 tracks');
});

test('a backup restores the library and its settings', async ({ app }) => {
  await openTwoTracks(app);
  await app.goTo('Settings');
  const option = app.page.getByLabel('plain ASCII');
  await option.click();
  await expect(app.page.getByRole('textbox', { name: 'Config' })).toContainText('asciify_paths');
  const backup = await downloaded(app, 'Save a backup', 'backup.zip');
  await option.click();
  await expect(option).not.toBeChecked();

  await app.drop(backup);
  await app.page.getByRole('button', { name: 'Restore', exact: true }).click();
  expect(await app.scanned()).toContain('nothing has changed');
  await expect(option).toBeChecked();
  await expectFound(app, 'Canada', '1 of 2 tracks');
});
