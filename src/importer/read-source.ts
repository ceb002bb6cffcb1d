import { LIST_ALIASES, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item } from '../library/types.js';
import { ChardError } from '../util/errors.js';
import type { Watch } from '../util/progress.js';
import { isProblem, readTracks, type ReadTrack } from '../operations/refresh/read-tracks.js';
import { walk, type Problem } from '../operations/refresh/walk.js';
import { isAudioPath } from '../tags/index.js';
import { storedPath, type ImportContext } from './context.js';
import type { ImportTrack } from './types.js';

export interface Reading {
  tracks: ImportTrack[];
  problems: Problem[];
  /** Files that an earlier import dealt with. */
  passedOver: number;
}

/** Without what ties a row to its place, and without a list's joined form, which would go stale beside it. */
export function ownValues(values: Values): Values {
  const own = { ...values };
  for (const field of ['id', 'album_id', 'path', 'artpath']) if (field in own) delete own[field];
  for (const [alias, list] of LIST_ALIASES) if (alias in own && list in own) delete own[alias];
  return own;
}

/** The library may hold edits that were never written, so its values stand unless the file has changed since. */
export function libraryTrack(item: Item, file?: ReadTrack): ImportTrack {
  const stored = item.values();
  const seen = { size: Number(stored.filesize ?? 0), mtime: Math.round(Number(stored.mtime ?? 0) * 1000) };
  const reread = file && seen.mtime > 0 && Math.abs(file.version.mtime - seen.mtime) >= 1000;
  const original = ownValues(reread ? { ...stored, ...file.values } : stored);
  return {
    path: item.path,
    version: file?.version ?? seen,
    itemId: item.id,
    reread,
    original,
    values: { ...original },
  };
}

function itemsByPath(library: LibraryCore): Map<unknown, number> {
  const ids = library.ids('item');
  return new Map(library.column('item', 'path', ids, { stored: true }).map((path, i) => [path, ids[i] ?? 0]));
}

async function listAudio(context: ImportContext, roots: readonly string[], problems: Problem[], watch: Watch) {
  const { files, session, source } = context;
  const found = new Set<string>();
  const isMusicFolder = (path: string): boolean => `${path}/`.startsWith(`${source?.musicFolder ?? '\0'}/`);
  for (const root of roots) {
    const stat = await files.stat(root);
    if (!stat) throw new ChardError(`There is no such file or folder: ${root}`);
    if (stat.kind === 'file') {
      found.add(root);
      continue;
    }
    for await (const folder of walk(files, root, session.config)) {
      watch.signal?.throwIfAborted();
      if (isMusicFolder(folder.path)) continue;
      if (folder.problem) problems.push({ path: folder.path, reason: folder.problem });
      for (const path of folder.files) if (isAudioPath(path)) found.add(path);
      watch.onProgress?.({ done: found.size, current: folder.path });
    }
  }
  return [...found];
}

/** Reads every audio file under `roots` that is not `done`. A file that the library has becomes that track again. */
export async function readSource(
  context: ImportContext,
  roots: readonly string[],
  done: (path: string) => boolean,
  watch: Watch,
): Promise<Reading> {
  const { session, files, source } = context;
  const { library } = session;
  const problems: Problem[] = [];
  const all = await listAudio(context, roots, problems, watch);
  const paths = all.filter((path) => !done(path));
  const known = source || !paths.length ? undefined : itemsByPath(library);
  const tracks: ImportTrack[] = [];
  for await (const file of readTracks(files, paths, { mappings: session.plugins.tagMappings })) {
    watch.signal?.throwIfAborted();
    watch.onProgress?.({ done: tracks.length, total: paths.length, current: file.path });
    if (isProblem(file)) {
      problems.push(file);
      continue;
    }
    const id = known?.get(storedPath(session, file.path));
    const item = id === undefined ? undefined : library.item(id);
    const original = ownValues(file.values);
    tracks.push(item ? libraryTrack(item, file) : { ...file, original, values: { ...original } });
  }
  return { tracks, problems, passedOver: all.length - paths.length };
}
