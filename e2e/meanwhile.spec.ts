import { audioBytes } from '../test/support/audio.js';
import { expect, test, type App } from './support/app.js';

// Tag writes, imports, the action and the commands all wait until the page calls `release`.
const PLUGIN = `
  export const manifest = { name: 'held', version: '1', authors: [], description: 'Waits.', category: 'other' };
  const channel = new BroadcastChannel('held');
  const released = new Promise((resolve) => (channel.onmessage = () => resolve()));
  export function setup({ add, on, job, library, changes }) {
    on('write', () => released);
    on('import_task_end', () => released);
    add.action({ name: 'wait', kind: 'item', label: 'Wait', run: () => released });
    add.command({ name: 'churn', help: '', run: () => job('Churning', async ({ apply }) => {
      const [{ id }] = library.items('title:Two');
      await released;
      for (let rating = 1; ; rating++) {
        await apply(changes.planEdit([library.editing('item', id, { artist: 'Abe', rating })], { write: false, move: false }));
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    }) });
    add.command({ name: 'half', help: '', run: () => job('Rating', async ({ apply, onProgress }) => {
      const [{ id }] = library.items('');
      await apply(changes.planEdit([library.editing('item', id, { rating: 5 })], { write: false, move: false }));
      onProgress({ done: 1, total: 2 });
      await released;
    }) });
  }`;

const release = ({ page }: App) => page.evaluate(() => new BroadcastChannel('held').postMessage('go'));
const jobs = ({ page }: App) => page.getByRole('region', { name: 'Work in progress' }).getByRole('group');

async function enter({ page }: App, line: string): Promise<void> {
  await page.keyboard.press('Control+k');
  await page.getByRole('region', { name: 'Console' }).getByRole('textbox').fill(line);
  await page.keyboard.press('Enter');
  await page.keyboard.press('Control+k');
}

test.beforeEach(async ({ app }) => {
  const { page } = app;
  for (const [n, title] of ['One', 'Two'].entries())
    app.music.write(`${n}.mp3`, await audioBytes('mp3', { artist: 'Ana', album: 'Day', title, track: n + 1 }));
  await app.openFolder();
  await app.goTo('Plugins');
  const choosing = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Install a plugin' }).click();
  await (await choosing).setFiles({ name: 'held.js', mimeType: 'text/javascript', buffer: Buffer.from(PLUGIN) });
  await app.button('Run it').click();
  await expect(page.getByRole('switch', { name: 'held' })).toBeChecked();
  await app.goTo('Tracks');
});

test('a long save that ends leaves the next edit alone', async ({ app }) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const title = dialog.getByLabel('Title', { exact: true });
  const retitle = async (row: number, text: string) => {
    await app.column('title').nth(row).click();
    await app.button('Edit').click();
    await title.fill(text);
  };
  await retitle(0, 'First');
  await app.button('Save').click();
  await expect(dialog).toBeHidden();
  await retitle(1, 'Second');
  await release(app);
  await expect(page.locator('.toast', { hasText: 'a new name for 1 file' })).toBeVisible();
  await expect(dialog).toHaveCount(1);
  await expect(title).toHaveValue('Second');
  await expect(title).toBeFocused();
});

test('a job that reorders the rows moves no cell that is being edited', async ({ app }) => {
  const { page } = app;
  await enter(app, 'churn');
  await expect(jobs(app)).toHaveCount(1);
  await app.column('title').first().dblclick();
  const cell = page.getByRole('textbox', { name: 'Title' });
  await cell.fill('Half');
  await release(app);
  await expect(app.column('artist')).toHaveText(['Ana', 'Abe']);
  await expect(cell).toBeFocused();
  await page.keyboard.type(' and whole');
  await page.keyboard.press('Enter');
  await expect(app.column('title')).toHaveText(['Two', 'Half and whole']);
});

test('Organize says so while a job keeps it from counting a large library', async ({ app }) => {
  const bytes = await audioBytes('opus', { title: 'Many' });
  for (let n = 0; n < 3000; n++) app.music.write(`many/${n}.opus`, bytes);
  await app.button('Rescan').click();
  await app.scanned();
  await enter(app, 'churn');
  await expect(jobs(app)).toHaveText([/^Churning/]);
  await release(app);
  await app.goTo('Organize');
  await expect(app.summary).toHaveText('Waiting for other work to end or be paused');
  await app.button('Pause').click();
  await expect(app.summary).toContainText('to move');
});

test('a double click starts one job, and a job that a reload cut short says so', async ({ app }) => {
  const { page } = app;
  await app.column('title').first().click();
  await app.button('Wait').dblclick();
  await enter(app, 'half');
  await expect(jobs(app)).toHaveText([/^Wait/, /^Rating.*1 of 2/]);
  await expect(page.getByRole('alert')).toBeHidden();
  await page.getByTitle('Switch folder').click();
  await expect(page.getByText('To leave this folder, wait for the work in progress')).toBeVisible();

  page.once('dialog', (leaving) => void leaving.accept());
  await page.reload();
  await app.goTo('History');
  const batch = page.getByRole('listitem').filter({ hasText: 'Rating' });
  await expect(batch).toContainText('Stopped part way');

  // Redo has taken Undo's place by the second click.
  await app.button('Undo').click();
  await expect(app.button('Redo')).toBeEnabled();
  await app.button('Redo').dispatchEvent('click', { detail: 2 });
  expect(await batch.getByRole('button', { name: 'Redo', disabled: false }).count()).toBe(1);
  await expect(batch).toContainText('Undone');
});

test('an import that is running cannot be started again', async ({ app }) => {
  const downloads = app.folder('Downloads');
  downloads.write('a.mp3', await audioBytes('mp3', { artist: 'Bo', album: 'Night', title: 'Three' }));
  await app.goTo('Import');
  await app.offerFolder(downloads);
  await app.button('Choose a folder to import').click();
  await app.button('Review and import 1').click();
  await app.page.getByRole('dialog').getByRole('button', { name: 'Import', exact: true }).click();
  await expect(app.button('Importing…')).toBeDisabled();
  await expect(app.button(/^Review and import/)).toBeHidden();
  await release(app);
  await expect(app.page.locator('.toast', { hasText: 'Imported 1 album' })).toBeVisible();
});
