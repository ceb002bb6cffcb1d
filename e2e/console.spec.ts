import { readFileSync } from 'node:fs';
import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';

async function openConsole(app: App) {
  const album = { artist: 'Low Tide', albumartist: 'Low Tide', album: 'Day' };
  app.music.write('a.mp3', await audioBytes('mp3', { ...album, title: 'Dawn', track: 1 }));
  app.music.write('b.mp3', await audioBytes('mp3', { ...album, title: '<b>Noon</b>', track: 2 }));
  await app.openFolder();
  await app.page.keyboard.press('Control+k');
  const drawer = app.page.getByRole('region', { name: 'Console' });
  const input = drawer.getByRole('textbox');
  const last = drawer.locator('.console-run').last();
  await expect(input).toBeFocused();
  const enter = async (line: string) => {
    await input.fill(line);
    await input.press('Enter');
  };
  const run = async (line: string) => {
    await enter(line);
    await expect(last).toContainText(line);
    await expect(drawer.getByRole('button', { name: 'Clear' })).toBeVisible();
  };
  return { drawer, input, last, enter, run };
}

test('commands change the real folder, ask first, and can be stopped and undone', async ({ app }) => {
  const { drawer, input, last, enter, run } = await openConsole(app);
  await run('beet ls -f $title');
  await expect(last.locator('pre')).toHaveText('Dawn\n<b>Noon</b>\n');
  await run('ls year:soon');
  await expect(last).toContainText('failed');

  await enter('modify dawn title=Never');
  await expect(drawer).toContainText('Really modify');
  await input.press('Control+c');
  await expect(last).toContainText('stopped');

  await enter('modify dawn title=Dusk');
  await expect(drawer.getByRole('textbox', { name: 'Answer' })).toBeFocused();
  await expect(last).toContainText('title: Dawn -> Dusk');
  await app.expectAccessible();
  await enter('y');
  await expect(app.page.getByRole('grid')).toContainText('Dusk');
  await expect.poll(() => app.music.files()).toEqual(['Low Tide/Day/01 Dusk.mp3', 'b.mp3']);
  await expect(drawer.getByRole('button', { name: 'Clear' })).toBeVisible();

  await run('undo');
  expect(app.music.files()).toEqual(['a.mp3', 'b.mp3']);

  await run('export -f csv -i track,title');
  const saving = app.page.waitForEvent('download');
  await last.getByRole('button', { name: 'Save this output' }).click();
  expect(readFileSync(await (await saving).path(), 'utf8')).toBe('\uFEFFtrack,title\n1,Dawn\n2,<b>Noon</b>\n');
});

test('Tab completes, and the arrows recall lines from before a reload', async ({ app }) => {
  const { drawer, input, run } = await openConsole(app);
  await input.fill('mo');
  await input.press('Tab');
  await drawer.getByRole('group', { name: 'Completions' }).getByRole('button', { name: 'move' }).click();
  await input.pressSequentially('artist:l');
  await input.press('Tab');
  await expect(input).toHaveValue('move artist:"Low Tide" ');

  await run('stats');
  await run('version');
  await input.press('Escape');
  await expect(drawer).toBeHidden();
  await app.page.reload();
  await app.page.getByRole('button', { name: 'Console' }).click();
  await input.press('ArrowUp');
  await input.press('ArrowUp');
  await expect(input).toHaveValue('stats');
  await input.press('ArrowDown');
  await expect(input).toHaveValue('version');
});
