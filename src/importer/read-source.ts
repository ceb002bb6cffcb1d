import { msg, toMessage } from '../i18n/message.js';
import { LIST_ALIASES, type Values } from '../library/fields.js';
import { hasChanged, knownFile } from '../library/file-state.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item } from '../library/types.js';
import { valuesFromFile } from '../operations/refresh/file-values.js';
import { ChardError } from '../util/errors.js';
import { isAbsolute } from '../util/path.js';
import type { Watch } from '../util/progress.js';
import { isProblem, readTracks, type ReadTrack } from '../operations/refresh/read-tracks.js';
import { walk, type FileProblem } from '../operations/refresh/walk.js';
import { isAudioPath } from '../tags/index.js';
import { storedPath, type ImportContext } from './context.js';
import type { ImportTask, ImportTrack } from './types.js';

export interface Reading {
  tracks: ImportTrack[];
  problems: FileProblem[];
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
  const reread = file && hasChanged(knownFile(item), file.version);
  const original = ownValues(reread ? { ...stored, ...valuesFromFile(item, file.values) } : stored);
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

/** A scan may have added files of the music folder since they were read. They become those tracks, not second ones. */
export function takeOverScanned({ session, source }: ImportContext, tasks: readonly ImportTask[]): void {
  let known: Map<unknown, number> | undefined;
  for (const { tracks } of source ? [] : tasks) {
    for (const [i, track] of tracks.entries()) {
      const path = storedPath(session, track.path);
      if (track.itemId !== undefined || isAbsolute(path)) continue;
      const itemId = (known ??= itemsByPath(session.library)).get(path);
      if (itemId !== undefined) tracks[i] = { ...track, path, itemId, reread: true };
    }
  }
}

async function listAudio(context: ImportContext, roots: readonly string[], problems: FileProblem[], watch: Watch) {
  const { files, session, source } = context;
  const found = new Set<string>();
  const isMusicFolder = (path: string): boolean => `${path}/`.startsWith(`${source?.musicFolder ?? '\0'}/`);
  for (const root of roots) {
    const stat = await files.stat(root);
    if (!stat) throw new ChardError(msg('missing', 'There is no such file or folder: {path}', { path: root }));
    if (stat.kind === 'file') {
      found.add(root);
      continue;
    }
    for await (const folder of walk(files, root, session.config)) {
      await watch.checkpoint?.();
      watch.signal?.throwIfAborted();
      if (isMusicFolder(folder.path)) continue;
      if (folder.failure) problems.push({ path: folder.path, ...folder.failure });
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
  const problems: FileProblem[] = [];
  const all = await listAudio(context, roots, problems, watch);
  const paths = all.filter((path) => !done(path));
  const known = source || !paths.length ? undefined : itemsByPath(library);
  const tracks: ImportTrack[] = [];
  for await (const file of readTracks(files, paths, { mappings: session.plugins.tagMappings })) {
    await watch.checkpoint?.();
    watch.signal?.throwIfAborted();
    watch.onProgress?.({ done: tracks.length, total: paths.length, current: file.path });
    if (isProblem(file)) {
      problems.push({ path: file.path, ...toMessage(file) });
      continue;
    }
    const id = known?.get(storedPath(session, file.path));
    const item = id === undefined ? undefined : library.item(id);
    const original = ownValues(file.values);
    tracks.push(item ? libraryTrack(item, file) : { ...file, original, values: { ...original } });
  }
  return { tracks, problems, passedOver: all.length - paths.length };
}
