import type { ImportConfig } from '../../src/config/types.js';
import type { Values } from '../../src/library/fields.js';
import { startImport } from '../../src/importer/start-import.js';
import type { FileSystem } from '../../src/platform/file-system.js';
import { createMemoryFileSystem } from '../../src/hosts/memory/file-system.js';
import type { Plugin } from '../../src/plugins/api/index.js';
import { scanFolder } from '../../src/operations/refresh/scan.js';
import { readTags } from '../../src/tags/index.js';
import { sessionWith } from '../plugins/support.js';
import { audioBytes, bytesOf } from '../support/audio.js';
import { FakeServices } from '../support/musicbrainz.js';

export type Files = Record<string, Uint8Array | string>;

/** `folder/1.mp3` and so on. */
export async function album(folder: string, artist: string, name: string, titles: string[], more: Values = {}) {
  const files: Files = {};
  for (const [i, title] of titles.entries()) {
    files[`${folder}/${i + 1}.mp3`] = await audioBytes('mp3', { artist, album: name, title, track: i + 1, ...more });
  }
  return files;
}

export const TITLES = ['Low Tide', 'Salt & Rope', 'Night Ferry'];
export const harbour = (folder = 'harbour', more?: Values) =>
  album(folder, 'Glass Herons', 'Harbour Lights', TITLES, more);
export const sloppyHarbour = (folder = 'harbour') =>
  album(folder, 'Glas Heron', 'harbour lites', ['lo tide', 'salt n rope', 'nite ferry']);
export const windfall = (folder = 'windfall') => album(folder, 'Paper Orchard', 'Windfall', ['Cider', 'Ladders']);

export const HARBOUR_PATHS = TITLES.map((title, i) => `Glass Herons/Harbour Lights/0${i + 1} ${title}.mp3`);

/** Every file but the trash's, with its bytes. */
export async function contents(files: FileSystem, folder = ''): Promise<Record<string, Uint8Array>> {
  const found: Record<string, Uint8Array> = {};
  for (const { name, kind } of await files.list(folder)) {
    const path = folder ? `${folder}/${name}` : name;
    if (kind === 'file') found[path] = await bytesOf(await files.open(path));
    else if (name !== '.chard-trash') Object.assign(found, await contents(files, path));
  }
  return found;
}

export const pathsIn = async (files: FileSystem) => Object.keys(await contents(files)).sort();

interface Setting {
  /** The folder to import. */
  incoming?: Files;
  /** The music folder. It is scanned, but for `new/`. */
  music?: Files;
  config?: string;
  builtIn?: string;
  musicbrainz?: string;
  plugins?: Record<string, Plugin['setup']>;
}

/** A library, a second folder, and stand-ins for the services. */
export async function setUp({
  incoming = {},
  music = {},
  config = '',
  builtIn = 'musicbrainz',
  musicbrainz,
  plugins = {},
}: Setting = {}) {
  const services = new FakeServices();
  const session = await sessionWith(plugins, {
    builtIn,
    config: `${FakeServices.config(undefined, musicbrainz)}ignore: [new, .*]\n${config}`,
    files: music,
    host: { fetch: services.fetch },
  });
  if (Object.keys(music).length) await scanFolder(session, {});
  const source = { name: 'Incoming', files: createMemoryFileSystem({ files: incoming }) };

  async function start(options: Partial<ImportConfig> = {}) {
    const run = await startImport(session, { source, paths: [''], options });
    await run.advance();
    return run;
  }
  return {
    session,
    services,
    source,
    library: session.library,
    files: session.host.files,
    start,
    /** An import that asks nothing. */
    async importAll(options?: Partial<ImportConfig>) {
      const run = await start(options);
      const outcome = await run.commit();
      await run.close();
      return { ...outcome, states: run.entries.map(({ state }) => state) };
    },
    tagsOf: async (path: string) => readTags(await session.host.files.open(path)),
    shown: (template: string, query = '') => session.library.items(query).map((item) => item.format(template)),
  };
}
