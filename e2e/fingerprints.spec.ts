import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { FakeServices, HARBOUR } from '../test/support/musicbrainz.js';
import { tune, wavBytes } from '../test/support/waves.js';
import { expect, test } from './support/app.js';

const SLOW = { timeout: 60_000 };

function song(seed: number, seconds: number, silence = 0): Buffer {
  const wave = tune(seed);
  const late = (time: number): number => (time < silence ? 0 : wave(time - silence, 0));
  return wavBytes({ wave: late, seconds: seconds + silence, rate: 8000, channels: 1 });
}

test('fingerprints are taken with no config, and Tidy shows the copy that starts late', async ({ app }) => {
  test.slow();
  const { page, music } = app;
  music.write('first.wav', song(1, 20));
  music.write('late.wav', song(1, 20, 11));
  music.write('other.wav', song(2, 20));
  await app.openFolder();
  await page.getByRole('grid').focus();
  await page.keyboard.press('Control+a');
  await app.button('Audio').click();
  await app.button('Take fingerprints').click();
  await expect(page.locator('.toast', { hasText: 'Fingerprinted 3 tracks' })).toBeVisible(SLOW);
  await app.goTo('Tidy');
  await page.getByRole('button', { name: /^Duplicates/ }).click();
  await expect(page.getByRole('main')).toContainText('late.wav', SLOW);
  await expect(page.getByRole('main')).toContainText('first.wav');
  await expect(page.getByRole('main')).not.toContainText('other.wav');
});

test('an import finds the release of untagged files through AcoustID', async ({ app }) => {
  test.slow();
  const keys: (string | null)[] = [];
  const acoustid = createServer(async (request, response) => {
    const form = new URLSearchParams(await text(request));
    keys.push(form.get('client'));
    const id = HARBOUR.media?.[0]?.tracks?.[Number(form.get('duration')) - 10]?.recording?.id;
    const results = [{ id: 'sound', score: 1, recordings: [{ id, releases: [{ id: HARBOUR.id }] }] }];
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end(JSON.stringify({ status: 'ok', results }));
  });
  await new Promise<void>((resolve) => acoustid.listen(0, '127.0.0.1', resolve));
  const musicBrainz = await new FakeServices().listen();
  try {
    const [configs, downloads] = [app.folder('Configs'), app.folder('Downloads')];
    const chroma = `chroma: {host: "127.0.0.1:${(acoustid.address() as AddressInfo).port}", application_key: mine}`;
    configs.write('config.yaml', `plugins: musicbrainz chroma\n${chroma}\n${FakeServices.config(musicBrainz.origin)}`);
    for (const n of [0, 1, 2]) downloads.write(`rip/${'cab'[n]}.wav`, song(n, 10 + n));
    app.music.write('old.wav', song(9, 1));
    await app.openFolder();
    await app.drop(configs.path('config.yaml'));
    await expect(app.page.getByRole('textbox', { name: 'Config' })).toContainText('chroma');
    await app.goTo('Import');
    await app.offerFolder(downloads);
    await app.button('Choose a folder to import').click();
    const allow = app.page.getByRole('dialog').getByRole('button', { name: /^Allow/ });
    await expect(allow).toBeVisible(SLOW);
    expect(keys).toEqual([]);
    await app.page.addLocatorHandler(allow, () => allow.click());
    await expect(app.page.getByRole('group', { name: 'Candidates' })).toContainText('Harbour Lights', SLOW);
    expect(keys).toEqual(['mine', 'mine', 'mine']);
  } finally {
    acoustid.close();
    acoustid.closeAllConnections();
    await musicBrainz.stop();
  }
});
