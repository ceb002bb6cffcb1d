import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { unpack } from '../../src/plugins/runtime/install/unpack.js';
import { testSession } from '../support/session.js';
import { configure, manifestOf, sessionWith, shown, warningsOf } from './support.js';

type Files = Record<string, string>;

const setup = "export const setup = ({ add }) => add.field('item', 'word', () => word);";
const single = `${manifestOf('greet')} const word = 'héllo'; ${setup}`;
const deep = `lib/${'long-name-'.repeat(9)}/word.js`;
const several: Files = {
  'greet/index.js': `import { word } from './lib/all.js'; ${manifestOf('greet')} ${setup}`,
  'greet/lib/all.js': `export const { word } = await import('../${deep}'); // import 'nothing'`,
  [`greet/${deep}`]: "export const word = 'héllo';",
  'greet/README.md': 'About.',
};
const tracks = [{ title: 'One' }];

function folderOf(files: Files): string {
  const folder = mkdtempSync(join(tmpdir(), 'chard-plugin-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}
const js = (source: string | Buffer, name = 'greet.js') => new File([source], name);
const zip = (files: Files) =>
  new File(
    [zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])))],
    'greet.zip',
  );
const tar = (files: Files, format = 'pax') =>
  new File([execFileSync('tar', ['-cz', `--format=${format}`, '-C', folderOf(files), '.'])], 'greet.tar.gz');

test.each<[string, () => File]>([
  ['a module', () => js(single)],
  ['a module saved as UTF-16', () => js(Buffer.from(`\ufeff${single}`, 'utf16le'), 'GREET.JS')],
  ['a default export', () => js(`${single.replaceAll('export ', '')} export default { manifest, setup };`)],
  ['a zip', () => zip({ ...several, '__MACOSX/._index.js': 'junk' })],
  [
    'a zip with a package.json',
    () => zip({ 'package.json': '{"main":"./dist/a.js"}', 'dist/a.js': single, 'build.js': '' }),
  ],
  ...['pax', 'gnu', 'ustar'].map((format): [string, () => File] => [`a ${format} tar.gz`, () => tar(several, format)]),
])('installs %s, and has it again after a restart', async (_, file) => {
  const first = await sessionWith([file()], { tracks });
  expect(shown(first, '$word')).toEqual(['héllo']);
  await first.close();
  const second = await testSession({ config: 'plugins: greet', host: { store: first.host.store } });
  expect(shown(second, '$word')).toEqual(['héllo']);
});

const huge = ' '.repeat(11 * 2 ** 20);

test.each<[string, () => File | Promise<File>]>([
  ['10 MB at most', () => js(huge)],
  ['10 MB at most', () => zip({ 'index.js': single, 'big.txt': huge })],
  ['10 MB at most', () => new File([gzipSync(strToU8(huge))], 'greet.tgz')],
  ['1000 files at most', () => zip(Object.fromEntries(Array.from({ length: 1001 }, (_, n) => [`${n}.js`, ''])))],
  ['the archive is damaged', () => new File([zip(several).slice(0, 200)], 'greet.zip')],
  ['the archive is damaged', () => new File([tar(several).slice(0, 200)], 'greet.tgz')],
  ['the archive is damaged', () => new File([gzipSync(strToU8('no tar '.repeat(100)))], 'greet.tgz')],
  ['it must be a .js file', () => js('words', 'notes.txt')],
  ['a beets plugin, in Python', () => zip({ 'beetsplug/greet.py': 'import beets' })],
  ['neither an index.js', () => zip({ 'a.js': single, 'b.js': single })],
  ['imports "lodash", which is not', () => js(`import 'lodash'; ${single}`)],
  ['imports "../outside.js", which is not', () => zip({ 'index.js': "import '../outside.js';" })],
  ['in a circle', () => zip({ 'index.js': "import './a.js';", 'a.js': "import './index.js';" })],
  ['not valid JavaScript, near line 2', () => js('const a = 1;\n}')],
  ['must export `manifest` and `setup`', () => js('')],
  ['manifest.name must be', () => js(`${manifestOf('../up')} ${setup}`)],
  ['manifest.version is missing', () => js(`${manifestOf('greet', { version: undefined })} ${setup}`)],
  ['oops', () => js("throw new Error('oops');")],
])('refuses a file, and stores nothing: %s', async (message, file) => {
  const { plugins, host } = await testSession();
  await expect(plugins.install(await file())).rejects.toThrow(message);
  expect(await host.store.keys('plugin')).toEqual([]);
});

test('runs no code without a yes: not to install it, to list it or to load it', async () => {
  const ran = vi.fn();
  Object.assign(globalThis, { ran });
  const files = { 'index.js': `import './other.js'; ${single}`, 'other.js': 'globalThis.ran();' };
  const mayRun = vi.fn(async () => false);
  const wary = await testSession({ host: { mayRun } });
  await expect(wary.plugins.install(zip(files))).rejects.toThrow('not agreed');
  expect(mayRun).toHaveBeenCalledWith(expect.objectContaining({ source: expect.stringContaining('globalThis.ran()') }));
  expect(ran).not.toHaveBeenCalled();

  // Other code under the same name, as a restored backup could bring.
  const first = await sessionWith([js(single)]);
  const { store } = first.host;
  const stored = new TextDecoder().decode(await store.get('plugin-greet'));
  await first.close();
  await store.commit([['plugin-greet', strToU8(stored.replace('const word', 'globalThis.ran(); const word'))]]);
  const second = await testSession({ config: 'plugins: greet', host: { store, mayRun } });
  expect(await second.plugins.available()).toContainEqual(
    expect.objectContaining({ name: 'greet', origin: 'installed' }),
  );
  expect(second.plugins.statuses).toMatchObject([{ state: 'declined' }]);
  expect(ran).not.toHaveBeenCalled();
});

test('a second install replaces the first, and uninstalling removes it', async () => {
  const session = await sessionWith([js(single), js(single.replace('héllo', 'again'))], { tracks });
  expect(shown(session, '$word')).toEqual(['again']);
  await session.plugins.uninstall('greet');
  await configure(session, 'plugins: greet');
  expect(session.plugins.statuses).toMatchObject([{ state: 'missing' }]);
  await expect(session.plugins.uninstall('the')).rejects.toThrow('No plugin called the is installed');
});

test('a .tar.gz that is cut short anywhere never gives part of a plugin', async () => {
  const archive = tar(several);
  const whole = await unpack(archive);
  for (let size = 2; size < archive.size; size++) {
    const result = await unpack(new File([archive.slice(0, size)], 'greet.tgz')).catch(({ code }) => code);
    expect([whole, 'damaged-archive']).toContainEqual(result);
  }
});

test('a damaged stored plugin is reported, and can still be removed', async () => {
  const session = await testSession();
  await session.host.store.commit([['plugin-greet', strToU8('{"format":2}')]]);
  await configure(session, 'plugins: greet');
  expect(warningsOf(session)).toEqual([expect.stringContaining('install it again')]);
  await session.plugins.uninstall('greet');
  expect(await session.host.store.keys('plugin')).toEqual([]);
});

test("loads a plugin from the host's plugin path", async () => {
  const folder = folderOf({ 'greet.mjs': single });
  const findPlugin = async (name: string) => pathToFileURL(join(folder, `${name}.mjs`)).href;
  const session = await testSession({ config: 'plugins: greet', tracks, host: { findPlugin } });
  expect(shown(session, '$word')).toEqual(['héllo']);
});
