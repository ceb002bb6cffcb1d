import { readFileSync, rmSync } from 'node:fs';
import { audioBytes, coverImage } from '../test/support/audio.js';
import { expect, test } from './support/app.js';
import { writeMessyFolder } from './support/messy-folder.js';

test('albums show covers from files and tags, also before access is granted again', async ({ app }) => {
  await writeMessyFolder(app.music);
  const tags = { title: 'One', artist: 'Tin', album: 'Embedded' };
  app.music.write('tin/1.flac', await audioBytes('flac', tags, { cover: coverImage(2) }));
  await app.openFolder();
  await app.goTo('Albums');
  const covered = () => app.page.getByRole('listitem').filter({ has: app.page.locator('img') });
  await expect(covered()).toContainText(['Low Tide', 'Embedded']);

  await app.restart({ folderAccess: false });
  await app.goTo('Albums');
  await expect(covered()).toContainText(['Low Tide', 'Embedded']);
  await app.page.getByRole('link', { name: /Lantern/ }).click();
  await expect(app.page.getByRole('heading', { level: 1 })).toHaveText('Lantern');
  await expect(app.column('title')).toHaveText(['Wick', 'Night Light']);
  await app.expectAccessible();
});

test('each finding of the overview leads to its fix', async ({ app }) => {
  await writeMessyFolder(app.music);
  app.music.write('copy/z.opus', readFileSync(app.music.path('inbox/z.opus')));
  app.music.write('untagged.mp3', await audioBytes('mp3'));
  await app.openFolder();
  const { page } = app;
  const follow = async (name: string, count: number) => {
    await app.goTo('Overview');
    const finding = page.getByRole('region', { name: 'Health' }).getByRole('listitem').filter({ hasText: name });
    await expect(finding.locator('.badge')).toHaveText(String(count));
    await finding.getByRole('button').filter({ hasNotText: 'Tidy' }).click();
  };

  await follow('No title or artist', 1);
  await expect(app.summary).toHaveText('1 of 10 tracks');
  await follow('No genre', 5);
  await expect(app.summary).toHaveText('5 of 10 tracks');
  await follow('Unreadable files', 1);
  await expect(page.getByRole('cell', { name: 'inbox/broken.mp3' })).toBeVisible();
  // The untagged track keeps its place.
  await follow('Misplaced files', 9);
  await expect(page.getByRole('heading', { name: 'Organize', exact: true })).toBeVisible();
  await follow('Incomplete albums', 1);
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText(/Bro.*1 of 4 tracks/);
  await app.button('Done').click();
  await follow('No cover', 3);
  await expect(page.getByRole('dialog').getByRole('listitem')).toContainText(['String', 'Lantern', 'Bro']);
  await app.button('Done').click();
  await follow('Duplicates', 1);
  await expect(page.getByRole('dialog')).toContainText('copy/z.opus');
  await app.expectAccessible();
  await app.button('Done').click();

  await page.getByRole('region', { name: 'Formats' }).getByRole('link', { name: /FLAC/ }).click();
  await expect(app.column('title')).toHaveText(['Wick', 'Night Light']);
});

test('the player plays through its queue and tells the system what is on', async ({ app }) => {
  // In a watched folder, a rescan could drop the deleted track before its row is clicked.
  await app.restart({ flags: ['--disable-blink-features=FileSystemObserver'] });
  await writeMessyFolder(app.music);
  await app.openFolder();
  const { page } = app;
  const player = page.getByRole('region', { name: 'Player' });
  await app.search('low tide');
  await expect(app.summary).toHaveText('3 of 8 tracks');
  await page.getByRole('grid').focus();
  await page.keyboard.press('Control+a');
  await page.keyboard.press('q');
  await expect(player).toContainText('Salt');
  await app.button('Show the queue').click();
  await expect(player.getByRole('listitem')).toContainText(['Driftwood', 'Night Ferry']);
  await app.expectAccessible();
  await app.button('Take Driftwood out of the queue').click();
  await page.keyboard.press('Escape');

  await player.getByRole('button', { name: 'Play', exact: true }).click();
  await expect.poll(() => page.evaluate(() => navigator.mediaSession.metadata?.title)).toBe('Night Ferry');
  await expect(app.button('Next')).toBeDisabled();

  rmSync(app.music.path('rips/lowtide/a.mp3'));
  await page.getByRole('row', { name: /Salt/ }).getByRole('button').click();
  await expect(page.getByRole('alert')).toContainText('a.mp3');
});

test('axe finds nothing serious on any screen, wide or narrow', async ({ app }) => {
  test.slow();
  const { page } = app;
  await expect(page.getByText('Your files stay on this device.')).toBeVisible();
  await app.expectAccessible();
  await app.openSample();
  const screens = await page.getByRole('navigation').getByRole('link').allInnerTexts();
  expect(screens).toHaveLength(10);
  for (const width of [1280, 390]) {
    await page.setViewportSize({ width, height: 800 });
    for (const screen of screens) {
      await app.goTo(screen);
      await expect(page.locator('.loading')).toHaveCount(0);
      await app.expectAccessible();
    }
  }
  await app.button('Help').click();
  await expect(page.getByRole('dialog')).toBeVisible();
  await app.expectAccessible();
});
