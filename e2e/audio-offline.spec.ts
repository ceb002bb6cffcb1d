import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { canRun } from '../test/support/programs.js';
import { tune, wavBytes } from '../test/support/waves.js';
import { expect, test, type App } from './support/app.js';

test.skip(!canRun('ffmpeg', '-version'), 'Install ffmpeg.');

const SLOW = { timeout: 90_000 };

function record(app: App, file: string, seed: number): void {
  const tags = [`title=${file.split('.')[0]}`, 'album=Day', 'artist=Ana'].flatMap((tag) => ['-metadata', tag]);
  const input = wavBytes({ wave: tune(seed), seconds: 4 });
  execFileSync(
    'ffmpeg',
    ['-v', 'error', '-i', '-', ...tags, ...(file.endsWith('m4a') ? ['-c:a', 'alac'] : []), app.music.path(file)],
    { input },
  );
}

const probe = (path: string, entry: string): string =>
  execFileSync('ffprobe', ['-v', 'error', '-show_entries', entry, '-of', 'default=nk=1:nw=1', path], {
    encoding: 'utf8',
  }).trim();

async function choose(app: App, query: string, count: number, action: string): Promise<void> {
  await app.search(query);
  await expect(app.column('title')).toHaveCount(count);
  await app.page.getByRole('grid').focus();
  await app.page.keyboard.press('Control+a');
  await app.button('Audio').click();
  await app.button(action).click();
}

const toast = ({ page }: App, text: string | RegExp) => page.locator('.toast', { hasText: text });

test('after its first use, a folder is analysed and converted offline', async ({ app }) => {
  test.slow();
  const { page, server } = app;
  const fetched: string[] = [];
  app.context.on('request', (request) => void fetched.push(request.url()));
  ['Dawn.flac', 'Noon.m4a', 'Torn.flac'].forEach((file, seed) => record(app, file, seed));
  app.music.write('Torn.flac', readFileSync(app.music.path('Torn.flac')).fill(0, 50_000, 51_000));
  await app.openFolder();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  expect(fetched.filter((url) => url.includes('ffmpeg-core'))).toEqual([]);

  await app.goTo('Tracks');
  await choose(app, 'title:Dawn', 1, 'Check for damage');
  await expect(toast(app, 'No damage found in 1 track')).toBeVisible(SLOW);

  await server.stop();
  // The browser's own cache must not be what keeps it.
  await (await app.context.newCDPSession(page)).send('Network.clearBrowserCache');
  await page.reload();
  await choose(app, 'album:Day', 3, 'Check for damage');
  await expect(toast(app, 'Damage found in 1 of 3 tracks')).toBeVisible(SLOW);

  await choose(app, '^title:Torn', 2, 'Measure loudness');
  await expect(toast(app, /loudness of .*2 tracks/)).toBeVisible(SLOW);

  const out = app.folder('Out');
  await app.offerFolder(out);
  await choose(app, '^title:Torn', 2, 'Convert…');
  await app.button('Choose a folder and convert').click();
  await expect(toast(app, 'Converted 2 tracks')).toBeVisible(SLOW);
  expect(out.files().map((file) => probe(out.path(file), 'stream=codec_name:format_tags=title'))).toEqual([
    'mp3\nDawn',
    'mp3\nNoon',
  ]);
  for (const file of out.files()) {
    expect(Number(probe(out.path(file), 'format=duration'))).toBeCloseTo(4, 0);
    expect(probe(out.path(file), 'format_tags=REPLAYGAIN_TRACK_GAIN')).toMatch(/^-?\d+\.\d\d dB$/);
  }

  await app.goTo('Overview');
  await expect(page.getByRole('listitem').filter({ hasText: 'Damaged audio' })).toContainText('1');
  await app.goTo('Settings');
  const notice = await page
    .getByRole('link', { name: 'Notice' })
    .evaluate(async ({ href }: HTMLAnchorElement) => (await fetch(href)).text());
  expect(notice).toContain('GNU General Public License');
});

test('without a connection at its first use, FFmpeg is named as missing and no file as damaged', async ({ app }) => {
  record(app, 'Dawn.flac', 0);
  await app.openFolder();
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  await app.server.stop();
  await app.page.reload();
  await app.goTo('Tracks');
  await choose(app, '', 1, 'Check for damage');
  await expect(toast(app, 'FFmpeg could not be loaded')).toBeVisible(SLOW);
});
