import { audioBytes } from '../test/support/audio.js';
import { tableRows } from '../test/support/doc-examples.js';
import { expect, test } from './support/app.js';
import { writeMessyFolder } from './support/messy-folder.js';

test('sorts, browses, chooses columns, and keeps the view in the URL', async ({ app }) => {
  await writeMessyFolder(app.music);
  await app.openFolder();
  const { page } = app;

  await app.button('Title').click();
  await expect(app.column('title').first()).toHaveText('Driftwood');
  await app.button('Title').click();
  await expect(app.column('title').first()).toHaveText('Wick');

  const browse = page.getByRole('group', { name: 'Browse' });
  await browse.getByRole('button', { name: 'Year' }).click();
  await browse.getByRole('button', { name: /^1990s/ }).click();
  await expect(app.summary).toHaveText('4 of 8 tracks');
  await browse.getByRole('button', { name: 'Artist' }).click();
  await app.expectAccessible();
  await browse.getByRole('button', { name: /^Blue Harbour/ }).click();
  await expect(page.getByRole('searchbox')).toHaveText('year:1990..1999 artist:="Blue Harbour"');

  await app.button('Choose columns').click();
  await page.getByRole('checkbox', { name: 'Path' }).check();
  await page.keyboard.press('Escape');
  await app.button('Save this search').click();
  await page.getByLabel('Name').fill('Nineties folk');
  await page.keyboard.press('Enter');

  await page.reload();
  await expect(app.column('title')).toHaveText(['Salt', 'Night Ferry', 'Driftwood']);
  await expect(app.column('path').first()).toHaveText('rips/lowtide/a.mp3');
  await page.goBack();
  await expect(app.summary).toHaveText('4 of 8 tracks');
  await page.getByRole('link', { name: 'Nineties folk' }).click();
  await expect(app.summary).toHaveText('3 of 8 tracks');

  await app.search('year:soon');
  await expect(app.summary).toContainText('soon');
  await expect(app.column('title')).toHaveCount(3);
  await app.search('artst:kite');
  await expect(page.locator('.empty-state')).toContainText('artist');
});

test('a long list renders only what is in view, and is selected by keyboard', async ({ app }) => {
  for (let n = 1; n <= 200; n++) {
    app.music.write(
      `${n}.mp3`,
      await audioBytes('mp3', { title: `Song ${n}`, artist: 'Kite', album: 'All', track: n }),
    );
  }
  await app.openFolder();
  const { page } = app;
  const selected = page.getByRole('group', { name: 'Selected tracks' }).getByRole('status');
  await expect(app.summary).toHaveText('200 tracks');
  expect(await page.getByRole('row').count()).toBeLessThan(40);

  await page.getByRole('grid').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'Shift+ArrowDown']) await page.keyboard.press(key);
  await expect(page.getByRole('row', { selected: true })).toContainText(['Song 2', 'Song 3']);
  await page.keyboard.press('Shift+End');
  await expect(selected).toHaveText('199 selected');
  await expect(page.getByText('Song 200')).toBeInViewport();
  await page.keyboard.press('Space');
  await expect(selected).toHaveText('198 selected');
  await page.keyboard.press('Control+a');
  await expect(selected).toHaveText('200 selected');
  await app.expectAccessible();

  await app.button('Look up').click();
  await expect(app.button('Look up the selection (200 tracks)')).toBeVisible();
  await app.goTo('Tracks');
  await expect(selected).toHaveText('200 selected');

  // A command must never reach a track that the search has hidden.
  await page.keyboard.press('/');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('track:7..9', { delay: 20 });
  await expect(app.column('title')).toHaveText(['Song 7', 'Song 8', 'Song 9']);
  await expect(selected).toBeHidden();
  await app.column('title').first().click();
  await page.keyboard.press('e');
  await expect(page.getByRole('dialog').getByLabel('Title', { exact: true })).toHaveValue('Song 7');
});

test('tags that hold HTML show as text', async ({ app }) => {
  const html = '<img src=x onerror=alert(1)><b>bold</b>';
  app.music.write('a.mp3', await audioBytes('mp3', { title: html, artist: html, album: html, genres: [html] }));
  await app.openFolder();
  for (const screen of ['Tracks', 'Albums', 'Overview', 'Organize']) {
    await app.goTo(screen);
    await expect(app.page.getByRole('main')).toContainText(screen === 'Organize' ? 'onerror' : html);
    await expect(app.page.locator('img[src=x], b:text-is("bold")')).toHaveCount(0);
  }
});

test('the searches in the getting-started page find tracks in the sample', async ({ app }) => {
  await app.openSample();
  for (const [query] of tableRows('docs/getting-started.md', 'Search')) {
    await app.search('');
    await expect(app.summary).toHaveText(/^\d+ tracks$/);
    await app.search(query!);
    await expect(app.summary, query).toHaveText(/^[1-9]\d* of \d+ tracks$/);
  }
});
