import { expect, test } from './support/app.js';

const source = `
  export const manifest = { name: 'the', version: '1', authors: [], description: 'My own.', category: 'other' };
  export const setup = ({ add }) => add.command({ name: 'scan', help: '', run: ({ console }) => console.print('my scan') });`;

test("an installed plugin wins over a built-in plugin's name and a later command", async ({ app }) => {
  const { page } = app;
  await app.openSample();
  await app.goTo('Plugins');
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Install a plugin' }).click(),
  ]);
  await chooser.setFiles({ name: 'the.js', mimeType: 'text/javascript', buffer: Buffer.from(source) });
  await page.getByRole('button', { name: 'Run it' }).click();
  await expect(page.getByRole('switch', { name: 'the', exact: true })).toBeChecked();
  const card = page.getByRole('listitem').filter({ hasText: 'My own.' });
  await expect(card).toContainText('Your plugin the is used in place of the built-in one');

  await page.keyboard.press('Control+k');
  const drawer = page.getByRole('region', { name: 'Console' });
  await drawer.locator('input').fill('scan');
  await page.keyboard.press('Enter');
  await expect(drawer).toContainText('my scan');
});
