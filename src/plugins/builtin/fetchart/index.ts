import type { Album, CommandCall, Cover, CoverRequest, PluginContext, PluginManifest, Step } from '../../api/index.js';
import { fetchFront } from './cover-art-archive.js';
import { findInFolders } from './folder.js';

export const manifest: PluginManifest = {
  name: 'fetchart',
  version: '1.0.0',
  authors: ['Chard'],
  description: "Finds each album's cover in its folder, or else in the Cover Art Archive.",
  category: 'import',
};

type Request = Omit<CoverRequest, 'files'> & { files: Pick<CoverRequest['files'], 'list'> };
type Finder = (request: Request) => Promise<Cover | undefined>;

const folderOf = (path: string): string => path.slice(0, Math.max(path.lastIndexOf('/'), 0));

/** beets writes a source as `coverart`, or as `coverart: release` to narrow it. */
function readSources(sources: readonly unknown[]): string[] {
  return sources.flatMap((source) => {
    const [name = '', kinds = '*'] = typeof source === 'string' ? [source] : (Object.entries(source ?? {})[0] ?? []);
    if (name === '*') return ['filesystem', 'release', 'releasegroup'];
    if (name !== 'coverart') return [name];
    return kinds === '*' ? ['release', 'releasegroup'] : String(kinds).split(/[\s,]+/);
  });
}

/** The steps that give an album of the library its cover. None when there is none to be found. */
async function coverSteps(context: PluginContext, find: Finder, album: Album, call: CommandCall): Promise<Step[]> {
  const { files, library } = context;
  const force = call.options.flag('force');
  const folders = [...new Set(album.items().map(({ path }) => folderOf(path)))];
  const request = { album: album.values(), files, folders: force ? [] : folders, remote: true, signal: call.signal };
  const cover = await find(request);
  if (!cover) return [];
  if ('path' in cover) {
    const change = library.editing('album', album.id, { artpath: cover.path });
    return change ? [{ kind: 'rows', rows: [change] }] : [];
  }
  const path = library.paths.artDestination(album.id, folders[0] ?? '', cover.extension);
  return [
    { kind: 'write', path, data: new Uint8Array(await cover.data.arrayBuffer()), artOf: album.id, replace: force },
  ];
}

async function fetchForLibrary(context: PluginContext, find: Finder, call: CommandCall): Promise<void> {
  const { console, options, signal } = call;
  const albums = context.library.albums(call.query);
  const steps: Step[] = [];
  await console.progress('Finding covers', async ({ onProgress }) => {
    for (const [done, album] of albums.entries()) {
      onProgress?.({ done, total: albums.length });
      const name = album.format(context.config.format_album);
      const artpath = String(album.stored('artpath') ?? '');
      if (!options.flag('force') && artpath && (await context.files.stat(artpath))) {
        if (!options.flag('quiet')) console.print(`${name}: ${console.paint('text_highlight_minor', 'has album art')}`);
        continue;
      }
      try {
        const found = await coverSteps(context, find, album, call);
        steps.push(...found);
        const verdict = found.length
          ? console.paint('text_success', 'found album art')
          : console.paint('text_error', 'no art found');
        console.print(`${name}: ${verdict}`);
      } catch (cause) {
        signal.throwIfAborted();
        console.fail(`${name}: ${(cause as Error).message}`);
      }
    }
  });
  if (steps.length)
    await call.apply({ label: `Add ${steps.length} ${steps.length === 1 ? 'cover' : 'covers'}`, steps, notes: [] });
}

export function setup(context: PluginContext): void {
  const options = context.options({
    auto: true,
    cautious: false,
    cover_names: ['cover', 'front', 'art', 'album', 'folder'],
    sources: ['filesystem', 'coverart'] as unknown[],
    maxwidth: 0,
    coverart_url: 'https://coverartarchive.org',
  });
  const fromArchive =
    (kind: 'release' | 'release-group', field: string): Finder =>
    async ({ album, remote, signal }) =>
      remote ? fetchFront(context.fetch, options, kind, String(album[field] ?? ''), signal) : undefined;
  const finders: Record<string, Finder> = {
    async filesystem(request) {
      const path = await findInFolders(request, options);
      return path === undefined ? undefined : { path };
    },
    release: fromArchive('release', 'mb_albumid'),
    releasegroup: fromArchive('release-group', 'mb_releasegroupid'),
  };
  const sources = [...new Set(readSources(options.sources))];
  const unknown = sources.filter((name) => !Object.hasOwn(finders, name));
  if (unknown.length) context.log.warning(`only filesystem and coverart are sources here, not ${unknown.join(', ')}`);

  const find: Finder = async (request) => {
    let failure: unknown;
    for (const name of sources.filter((each) => !unknown.includes(each))) {
      const cover = await finders[name]?.(request).catch((cause: unknown) => void (failure ??= cause));
      request.signal?.throwIfAborted();
      if (cover) return cover;
    }
    if (failure) throw failure;
    return undefined;
  };

  if (options.auto) context.add.coverProvider({ name: 'fetchart', find });
  context.add.command({
    name: 'fetchart',
    help: 'download album art',
    usage: '[QUERY]',
    options: [
      { name: 'force', short: 'f', help: 'download art even for albums that have it' },
      { name: 'quiet', short: 'q', help: 'do not list the albums that already have art' },
    ],
    run: (call) => fetchForLibrary(context, find, call),
  });
}
