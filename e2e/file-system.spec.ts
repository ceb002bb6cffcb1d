import { join } from 'node:path';
import { FILE_SYSTEM_CONTRACT } from '../test/support/file-system-contract.js';
import { expect, test, type App } from './support/app.js';
import { bundle } from './support/bundle.js';

declare const contract: typeof import('../test/support/file-system-contract.js');
declare const host: typeof import('../src/hosts/browser/file-system.js');

async function prepare(app: App): Promise<void> {
  await app.page.evaluate(
    await bundle(join(import.meta.dirname, '../test/support/file-system-contract.ts'), 'contract'),
  );
  await app.page.evaluate(await bundle(join(import.meta.dirname, '../src/hosts/browser/file-system.ts'), 'host'));
  await app.offerFolder(app.music);
}

test("the browser's file system keeps the contract on a real folder", async ({ app }) => {
  await prepare(app);
  for (const [n, promise] of Object.keys(FILE_SYSTEM_CONTRACT).entries()) {
    const failure = await app.page.evaluate(
      async ([name, promise]) => {
        const folder = await (await showDirectoryPicker()).getDirectoryHandle(name, { create: true });
        return contract.FILE_SYSTEM_CONTRACT[promise]!(host.createBrowserFileSystem(folder)).catch(String);
      },
      [`case ${n}`, promise] as const,
    );
    expect.soft(failure, promise).toBeUndefined();
  }
});

test('a folder whose only file is hidden from the browser is not removed', async ({ app }) => {
  app.music.write('Album/What?.mp3', 'audio');
  await prepare(app);
  const seen = await app.page.evaluate(async () => {
    const files = host.createBrowserFileSystem(await showDirectoryPicker());
    return [await files.list('Album'), await files.removeDirectory('Album').catch((error) => error.code)];
  });
  expect(seen).toEqual([[], 'not-empty']);
  expect(app.music.files()).toEqual(['Album/What?.mp3']);
});
