import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { canRun } from '../test/support/programs.js';
import { sine, tune, wavBytes, type Sound } from '../test/support/waves.js';
import { expect, test, type App } from './support/app.js';

test.skip(!canRun('ffmpeg', '-version'), 'Install ffmpeg.');

/** The file's name is its title. `words` are FFmpeg's options for the output. */
function record(app: App, file: string, sound: Sound, words = ''): void {
  const tags = ['-metadata', `title=${file.split('.')[0]}`, '-metadata', 'album=Tones', '-metadata', 'artist=Low'];
  const options = [...tags, ...words.split(' ').filter(Boolean), app.music.path(file)];
  execFileSync('ffmpeg', ['-v', 'error', '-i', '-', ...options], { input: wavBytes(sound) });
}

interface Spied {
  audio: HTMLAudioElement;
  amplifier?: GainNode;
  ended: string[];
}
declare const spied: Spied;

/** The player's element is not in the document, so it is caught as it starts. */
const spy = (page: Page): Promise<void> =>
  page.evaluate(() => {
    const found: Partial<Spied> = { ended: [] };
    const { play } = HTMLMediaElement.prototype as { play: () => Promise<void> };
    HTMLMediaElement.prototype.play = function (this: HTMLAudioElement) {
      if (!found.audio)
        this.addEventListener('ended', () => found.ended!.push(navigator.mediaSession.metadata?.title ?? ''), true);
      found.audio = this;
      return play.call(this);
    };
    window.GainNode = new Proxy(GainNode, {
      construct: (Node, [context]: [AudioContext]) => (found.amplifier = new Node(context)),
    });
    Object.assign(window, { spied: found });
  });

const playerOf = ({ page }: App): Locator => page.getByRole('region', { name: 'Player' });
const timeOf = ({ page }: App): Promise<number> => page.evaluate(() => spied.audio?.currentTime ?? 0);
const SLOW = { timeout: 60_000 };

async function selectAll({ page }: App): Promise<void> {
  await page.getByRole('grid').focus();
  await page.keyboard.press('Control+a');
}

test('the player plays what the browser cannot, seeks in it, and passes over a bad track', async ({ app }) => {
  test.slow();
  const short = { wave: sine(440), seconds: 1 };
  record(app, 'A.m4a', { wave: sine(440), seconds: 200, rate: 8000, channels: 1 }, '-c:a alac');
  record(app, 'B.flac', { ...short, seconds: 30 });
  const flac = readFileSync(app.music.path('B.flac'));
  app.music.write('B.flac', flac.fill(0, flac.indexOf(Buffer.from([0xff, 0xf8]), 100)));
  record(app, 'C.wma', short);
  record(app, 'D.wv', { ...short, rate: 96_000, channels: 6 });
  record(app, 'E.mp3', short);
  await app.openFolder();
  const { page } = app;
  await spy(page);
  await selectAll(app);
  await page.getByTitle('Play (Enter)').click();

  await expect.poll(() => timeOf(app), SLOW).toBeGreaterThan(0.2);
  const position = playerOf(app).getByRole('slider', { name: 'Position' });
  await expect(playerOf(app)).toContainText('3:20');
  for (const time of [120, 30]) {
    await position.fill(String(time));
    await expect.poll(() => timeOf(app), SLOW).toBeGreaterThan(time + 0.2);
    const held = await page.evaluate(() => [spied.audio.buffered.start(0), spied.audio.buffered.length]);
    expect(held).toEqual([expect.closeTo(time, 1), 1]);
  }
  await expect.poll(() => page.evaluate(() => spied.audio.buffered.end(0)), SLOW).toBeGreaterThan(54);
  expect(await page.evaluate(() => spied.audio.buffered.end(0) - spied.audio.currentTime)).toBeLessThan(33);

  await position.fill('199');
  await expect(page.getByRole('alert')).toContainText('“B” could not be played', SLOW);
  await expect
    .poll(() => page.evaluate(() => spied.ended.filter((title) => /[ACDE]/.test(title))), SLOW)
    .toEqual(['A', 'C', 'D', 'E']);
});

test('loudness is measured with no config, the player uses it, and a tapped tempo is an edit', async ({ app }) => {
  test.slow();
  const headOf = (file: string): string => readFileSync(app.music.path(file), 'latin1').slice(0, 500);
  record(app, 'A.flac', { wave: sine(1000, -12), seconds: 60, rate: 16_000 });
  record(app, 'B.flac', { wave: sine(1000, -24), seconds: 60, rate: 16_000 });
  await app.openFolder();
  const { page } = app;
  await spy(page);
  await selectAll(app);
  await app.button('Audio').click();
  await expect(app.button('Measure loudness')).toBeVisible();
  await app.expectAccessible();
  await app.button('Measure loudness').click();
  await expect(page.locator('.toast')).toContainText('Measured the loudness of 2 tracks', SLOW);
  expect(headOf('A.flac')).toMatch(/REPLAYGAIN_ALBUM_GAIN=-3\.\d\d dB/);
  await app.button('Dismiss').click();

  const level = (): Promise<number> =>
    page.evaluate(() => Math.round(20 * Math.log10(spied.audio?.volume * (spied.amplifier?.gain.value ?? 1))) + 0);
  await page.getByTitle('Play (Enter)').click();
  await expect.poll(level).toBe(-3);
  await app.button('Next').click();
  await expect(playerOf(app).locator('strong')).toHaveText('B');
  await app.button('Loudness and tempo').click();
  await app.button('Off').click();
  await expect.poll(level).toBe(0);
  await app.button('By track').click();
  await expect.poll(level).toBe(6);
  await app.expectAccessible();

  await app.button('Tap').evaluate((button) => {
    for (const timeStamp of [1000, 9000, 9500, 10_010, 10_500])
      button.dispatchEvent(Object.defineProperty(new PointerEvent('pointerdown'), 'timeStamp', { value: timeStamp }));
  });
  await expect(playerOf(app)).toContainText('120 BPM');
  await app.button('Save').click();
  await expect.poll(() => headOf('B.flac')).toContain('BPM=120');
  await app.button('Undo').click();
  await expect.poll(() => headOf('B.flac')).not.toContain('BPM=120');
  // The file under the player has been written twice.
  await playerOf(app).getByRole('slider', { name: 'Position' }).fill('50');
  await expect.poll(() => timeOf(app), SLOW).toBeGreaterThan(50.2);
});

test('a track’s details show its waveform, its loudness and an encoder’s cut-off', async ({ app }) => {
  test.slow();
  record(app, 'A.mp3', { wave: tune(), seconds: 8 }, '-b:a 192k -cutoff 16000');
  record(app, 'B.flac', { wave: sine(1000, -23), seconds: 4 });
  await app.openFolder();
  const { page } = app;
  await selectAll(app);
  await app.button('Audio').click();
  await app.button('Show the sound').click();
  const dialog = page.getByRole('dialog');
  const spectrum = dialog.getByRole('img', { name: /next to nothing above 1[56](\.\d)? kHz/ });
  await expect(spectrum).toBeVisible(SLOW);
  await expect(dialog.getByRole('img')).toHaveCount(3);
  const lightAt = (kHz: number): Promise<number> =>
    spectrum.evaluate((canvas: HTMLCanvasElement, share) => {
      const row = canvas.getContext('2d')!.getImageData(0, canvas.height * (1 - share), canvas.width, 1);
      return row.data.reduce((sum, part, n) => (n % 4 < 3 ? sum + part : sum), 0) / canvas.width;
    }, kHz / 22.05);
  expect(await lightAt(14)).toBeGreaterThan((await lightAt(18)) + 100);
  await app.expectAccessible();

  await page.setViewportSize({ width: 420, height: 800 });
  await app.button('Next track').click();
  await expect(dialog.getByRole('definition')).toHaveText(['-23.0 LUFS', '0.0 LU', '-23.0 dBTP', 'None'], SLOW);
  expect(await dialog.locator('.dialog-body').evaluate((body) => body.scrollWidth - body.clientWidth)).toBe(0);
  await page.keyboard.press('Escape');

  await app.button('Select none').click();
  await app.column('title').nth(1).click();
  await page.keyboard.press('e');
  await app.button('Sound').click();
  await expect(dialog).toContainText('-23.0 LUFS', SLOW);
});

test('tracks that cannot be measured are each named, and a narrow selection bar keeps to one line', async ({ app }) => {
  for (const name of 'ABCDEFGHIJ') record(app, `${name}.flac`, { wave: sine(440), seconds: 1, rate: 8000 });
  for (const file of ['A.flac', 'B.flac']) app.music.write(file, readFileSync(app.music.path(file)).subarray(0, -200));
  await app.openFolder();
  const { page } = app;
  await selectAll(app);
  await app.button('Audio').click();
  await app.button('Measure loudness').click();
  await expect(page.getByRole('alert')).toContainText(/A\.flac: .*\(and 1 more\)/, SLOW);
  await app.button('See all').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^A\.flac: /, /^B\.flac: /]);
  await app.button('Done').click();

  await page.setViewportSize({ width: 420, height: 800 });
  const [first, last] = await Promise.all(['Edit', 'Select none'].map((name) => app.button(name).boundingBox()));
  expect(last!.y).toBeCloseTo(first!.y, -1);
  expect(last!.x + last!.width).toBeLessThanOrEqual(420);
});
