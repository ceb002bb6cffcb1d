import { messageOf } from '../../util/errors.js';
import { SWAP_SUFFIX } from '../../util/legal-name.js';
import { mapAhead } from '../../util/map-ahead.js';
import { dirname, TRASH_FOLDER } from '../../util/path.js';
import { READS_AHEAD } from '../../operations/refresh/read-tracks.js';
import { hasChanged, knownTracks } from '../../library/file-state.js';
import { walk } from '../../operations/refresh/walk.js';
import type { Session } from '../../session/types.js';
import { isAudioPath } from '../../tags/index.js';
import type { Workspace } from './types.js';

interface ChangeRecord {
  relativePathComponents: string[];
  relativePathMovedFrom?: string[] | null;
}

declare const FileSystemObserver:
  | (new (onChange: (records: ChangeRecord[]) => void) => {
      observe(handle: FileSystemHandle, options: { recursive: boolean }): Promise<void>;
      disconnect(): void;
    })
  | undefined;

/** Another program's copy or rename comes as many events: one look follows the last. */
const SETTLE = 1500;

/** Whether the disk and the library disagree at any of the paths. After Chard's own changes they do not. */
export async function holdsNews(
  { library, host: { files }, config }: Session,
  paths: Iterable<string>,
): Promise<boolean> {
  const tracks = new Map(knownTracks(library).map((track) => [track.path, track]));
  const folders = new Set<string>();
  for (const path of tracks.keys()) {
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  }

  async function isNews(path: string): Promise<boolean> {
    // The browser names the folder itself when it has lost track of what changed.
    if (!path) return true;
    const [track, stat] = [tracks.get(path), await files.stat(path).catch(() => null)];
    if (!stat) return !!track || folders.has(path);
    if (stat.kind === 'file') return track ? hasChanged(track, stat) : isAudioPath(path);
    for await (const folder of walk(files, path, config)) {
      if (folder.files.some((file) => isAudioPath(file) && !tracks.has(file))) return true;
    }
    return false;
  }

  for await (const found of mapAhead(paths, READS_AHEAD, isNews)) if (found) return true;
  return false;
}

/** Calls `rescan` when another program has changed the music, in a browser that can tell. True once it watches. */
export async function observeFolder(workspace: Workspace, rescan: () => Promise<void>): Promise<boolean> {
  const { folder, session, closed } = workspace;
  if (typeof FileSystemObserver === 'undefined' || !folder.handle) return false;
  const warn = (cause: unknown): void =>
    session.host.log('warning', 'folder', `Outside changes need a rescan by hand: ${messageOf(cause)}`);

  let touched = new Set<string>();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const lookSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void look().catch(warn), SETTLE);
  };
  async function look(): Promise<void> {
    if (session.changes.busy) return lookSoon();
    const paths = touched;
    touched = new Set();
    if ((await holdsNews(session, paths)) && !closed.aborted) await rescan();
  }

  const observer = new FileSystemObserver((records) => {
    for (const names of records.flatMap((record) => [record.relativePathComponents, record.relativePathMovedFrom])) {
      if (names && names[0] !== TRASH_FOLDER && !names.at(-1)?.endsWith(SWAP_SUFFIX)) touched.add(names.join('/'));
    }
    if (touched.size > 0) lookSoon();
  });
  closed.addEventListener('abort', () => {
    clearTimeout(timer);
    observer.disconnect();
  });
  try {
    await observer.observe(folder.handle, { recursive: true });
    return !closed.aborted;
  } catch (cause) {
    warn(cause);
    return false;
  }
}
