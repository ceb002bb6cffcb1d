import { existsSync, mkdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, expect, type BrowserContext, type Page } from '@playwright/test';

/** The executable that CHROMIUM names, or else the first on PATH. */
export const CHROMIUM =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((directory) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(directory, name)))
    .find((path) => existsSync(path)) ??
  'chromium';

/** A headless browser cannot show a permission prompt, so the profile holds the answer for the app's origin. */
function presetFolderAccess(profile: string, origin: string, allowed: boolean): void {
  const file = join(profile, 'Default', 'Preferences');
  const preferences = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const exceptions = (((preferences.profile ??= {}).content_settings ??= {}).exceptions ??= {});
  for (const mode of ['read', 'write']) {
    exceptions[`file_system_${mode}_guard`] = allowed ? { [`${origin},*`]: { setting: 1 } } : {};
  }
  mkdirSync(join(profile, 'Default'), { recursive: true });
  writeFileSync(file, JSON.stringify(preferences));
}

export function launch(
  profile: string,
  url: string,
  { folderAccess = true, flags = [] as string[] } = {},
): Promise<BrowserContext> {
  presetFolderAccess(profile, new URL(url).origin, folderAccess);
  return chromium.launchPersistentContext(profile, {
    executablePath: CHROMIUM,
    env: { ...process.env, LC_ALL: 'C.UTF-8' },
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', ...flags],
    viewport: { width: 1280, height: 800 },
  });
}

/** Ends the browser of this profile with no warning, as a crash would. */
export async function kill(context: BrowserContext, profile: string): Promise<void> {
  const closed = context.waitForEvent('close');
  // Chromium's lock on its profile is a link to `<host>-<pid>`, and Playwright makes it the leader of its group.
  const pid = Number(readlinkSync(join(profile, 'SingletonLock')).split('-').at(-1));
  process.kill(-pid, 'SIGKILL');
  await closed;
}

/** Drops a real file or folder on the page, as a file manager would. */
export async function drop(page: Page, path: string): Promise<void> {
  // Chromium discards input until a new page has been painted.
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  const devtools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 8, y: 8, data });
  }
  await devtools.detach();
}

/** Makes the page's folder picker answer with a real folder. Its handle comes from a drop that the app never sees. */
export async function offerFolder(page: Page, path: string): Promise<void> {
  const taken = await page.evaluateHandle(() => {
    const taken = new AbortController();
    const handle = new Promise((resolve) => {
      const intercept = (event: DragEvent): void => {
        event.preventDefault();
        event.stopImmediatePropagation();
        if (event.type !== 'drop') return;
        resolve(event.dataTransfer?.items[0]?.getAsFileSystemHandle());
        taken.abort();
      };
      for (const type of ['dragenter', 'dragover', 'drop'] as const) {
        addEventListener(type, intercept, { capture: true, signal: taken.signal });
      }
    });
    Object.assign(window, { showDirectoryPicker: () => handle });
    return taken.signal;
  });
  await expect(async () => {
    if (!(await taken.evaluate(({ aborted }) => aborted))) await drop(page, path);
    await expect.poll(() => taken.evaluate(({ aborted }) => aborted), { timeout: 5000 }).toBe(true);
  }, 'the page gets the folder').toPass({ timeout: 60_000 });
}
