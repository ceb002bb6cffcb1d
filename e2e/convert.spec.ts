import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, renameSync } from 'node:fs';
import type { Locator } from '@playwright/test';
import { canRun } from '../test/support/programs.js';
import { tune, wavBytes } from '../test/support/waves.js';
import { expect, test, type App } from './support/app.js';
import type { MusicFolder } from './support/music-folder.js';

test.skip(!canRun('ffmpeg', '-version'), 'These compare with ffmpeg.');

/** FFmpeg is fetched and compiled on first use. */
const SLOW = { timeout: 90_000 };

async function openMusic(app: App): Promise<void> {
  for (const [n, file] of ['One.flac', 'Two?.flac', 'Three.mp3'].entries()) {
    const tags = [`title=${file.split('.')[0]}`, 'album=Day', 'artist=Ana', `track=${n + 1}`].flatMap((tag) => [
      '-metadata',
      tag,
    ]);
    const input = wavBytes({ wave: tune(n), seconds: 2 });
    execFileSync('ffmpeg', ['-v', 'error', '-i', '-', ...tags, app.music.path(file.replace('?', ''))], { input });
  }
  app.music.write('best.m3u', 'Three.mp3\nOne.flac\n');
  await app.openFolder();
}

async function choose(app: App, action: string): Promise<void> {
  await app.page.getByRole('grid').focus();
  await app.page.keyboard.press('ControlOrMeta+a');
  await app.button('Audio').click();
  await app.button(action).click();
}

const probe = (folder: MusicFolder, file: string): string =>
  execFileSync(
    'ffprobe',
    [
      '-v',
      'error',
      '-show_entries',
      'stream=codec_name:stream_tags=title:format_tags=title',
      '-of',
      'default=nk=1:nw=1',
      folder.path(file),
    ],
    {
      encoding: 'utf8',
    },
  )
    .replace(/\s+/g, ' ')
    .trim();

const toast = ({ page }: App, text: string): Locator => page.locator('.toast', { hasText: text });

test('converts a selection into a folder and in place, and undoes both', async ({ app }) => {
  test.slow();
  await openMusic(app);
  const { page, music } = app;
  const [out, original] = [app.folder('Out'), readFileSync(music.path('One.flac'))];
  await app.offerFolder(out);
  await choose(app, 'Convert…');
  await page.getByRole('combobox', { name: 'Format' }).selectOption('opus');
  await expect(page.getByRole('dialog')).toContainText('2 to convert, 1 to copy');
  await app.expectAccessible();
  await app.button('Choose a folder and convert').click();
  await expect(toast(app, 'Converted 2 tracks, copied 1')).toBeVisible(SLOW);
  expect(out.files()).toEqual(['Ana/Day/01 One.opus', 'Ana/Day/02 Two_.opus', 'Ana/Day/03 Three.mp3']);
  expect(probe(out, 'Ana/Day/02 Two_.opus')).toBe('opus Two?');
  await app.button('Undo').click();
  await expect(toast(app, 'Undone')).toBeVisible();
  expect(out.files().filter((path) => !path.startsWith('.chard-trash/'))).toEqual([]);

  await choose(app, 'Convert…');
  await page.getByRole('combobox', { name: 'Format' }).selectOption('alac');
  await page.getByRole('radio', { name: 'In place of the originals' }).check();
  await page.getByRole('dialog').getByRole('button', { name: 'Convert', exact: true }).click();
  await expect(toast(app, 'Converted 2 tracks, skipped 1')).toBeVisible(SLOW);
  expect(music.files().filter((path) => !path.startsWith('.'))).toEqual([
    'One.m4a',
    'Three.mp3',
    'Two.m4a',
    'best.m3u',
  ]);
  expect([probe(music, 'One.m4a'), readFileSync(music.path('best.m3u'), 'utf8')]).toEqual([
    'alac One',
    'Three.mp3\nOne.m4a\n',
  ]);
  await toast(app, 'Converted').getByRole('button', { name: 'Undo' }).click();
  await expect
    .poll(() => music.files().filter((path) => !path.startsWith('.')))
    .toEqual(['One.flac', 'Three.mp3', 'Two.flac', 'best.m3u']);
  expect(readFileSync(music.path('One.flac'))).toEqual(original);

  await app.search('title:Three');
  await expect(app.column('title')).toHaveCount(1);
  await choose(app, 'Convert…');
  await expect(page.getByRole('dialog')).toContainText('To convert lossy files too');
});

test('runs a config’s ffmpeg command, and says why it cannot run another program', async ({ app }) => {
  test.slow();
  await openMusic(app);
  const { page } = app;
  const formats = `{speech: {command: 'ffmpeg -i $source -y -ac 1 $dest', extension: ogg}, lame: 'lame $source $dest'}`;
  const settings = app.folder('Beets');
  settings.write('config.yaml', `convert: {formats: ${formats}}`);
  await app.drop(settings.path('config.yaml'));
  await expect(page.getByLabel('Config', { exact: true }).first()).toContainText('speech');
  await app.goTo('Tracks');
  const out = app.folder('Out');
  await app.offerFolder(out);
  await choose(app, 'Convert…');
  await page.getByRole('combobox', { name: 'Format' }).selectOption('lame (from your config)');
  await expect(page.getByRole('dialog')).toContainText('a browser cannot start programs');
  await expect(app.button('Choose a folder and convert')).toBeDisabled();
  await page.getByRole('combobox', { name: 'Format' }).selectOption('speech (from your config)');
  await app.button('Choose a folder and convert').click();
  await expect(toast(app, 'Converted 2 tracks')).toBeVisible(SLOW);
  expect(probe(out, 'Ana/Day/01 One.ogg')).toBe('vorbis One');
});

test('keeps a device in step, remembers it, and outlasts its absence', async ({ app }) => {
  test.slow();
  await openMusic(app);
  const { page } = app;
  const device = app.folder('Player');
  device.write('Mine/song.mp3', 'mine');
  await choose(app, 'Copy to a device…');
  await app.offerFolder(device);
  await app.button('Choose its folder').click();
  const plan = page.getByRole('region', { name: 'What will happen' });
  await expect(plan).toContainText('2 to convert, 1 to copy, 0 to remove');
  await app.button('Copy to the device').click();
  await expect(plan).toContainText('The device is in step. 3 tracks are up to date.', SLOW);
  const copies = ['Ana/Day/01 One.mp3', 'Ana/Day/02 Two_.mp3', 'Ana/Day/03 Three.mp3'];
  expect(device.files()).toEqual(['.chard-device', ...copies, 'Chard.m3u8', 'Mine/song.mp3']);
  expect(probe(device, copies[0]!)).toBe('mp3 One');

  renameSync(device.root, `${device.root}-away`);
  await page.reload();
  await expect(plan).toContainText('"Player" cannot be reached');
  renameSync(`${device.root}-away`, device.root);
  appendFileSync(device.path(copies[2]!), 'changed');
  await app.button('A playlist').click();
  await expect(plan).toContainText('0 to convert, 0 to copy, 1 to remove');
  await expect(plan).toContainText('03 Three.mp3" was changed on the device');
  await app.expectAccessible();
  await app.button('Copy to the device').click();
  await app.button('Remove and copy').click();
  await expect(plan).toContainText('The device is in step');
  expect(device.files()).toEqual(['.chard-device', copies[0], copies[2], 'Chard.m3u8', 'Mine/song.mp3']);
  expect(readFileSync(device.path('Chard.m3u8'), 'utf8').match(/^Ana.*/gm)).toEqual([copies[2], copies[0]]);
});
