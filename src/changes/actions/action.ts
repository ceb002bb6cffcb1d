import type { LibraryCore } from '../../library/library-core.js';
import { ChardError } from '../../util/errors.js';
import { hasCode, sameVersion } from '../../platform/file-errors.js';
import type { FileSystem, FileVersion } from '../../platform/file-system.js';
import { SWAP_SUFFIX } from '../../util/legal-name.js';
import { basename, dirname, foldPath, join } from '../../util/path.js';
import type { TagMapping } from '../../tags/types.js';
import type { Announcer } from '../announcer.js';
import { isClutter, type DiskView } from '../disk.js';
import type { BatchRecord, Journal } from '../journal.js';
import type { FileOperation } from '../operations.js';
import { modelOf, usurpation } from '../row-writer.js';

/** What every run of one library works with. */
export interface ChangeContext {
  readonly library: LibraryCore;
  readonly files: FileSystem;
  readonly journal: Journal;
  readonly sources: ReadonlyMap<string, FileSystem>;
  readonly announcer: Announcer;
  tagMappings(): readonly TagMapping[] | undefined;
}

export interface ActionContext extends ChangeContext {
  readonly batch: BatchRecord;
  readonly disk: DiskView;
  /** Names this operation's stored bytes within its batch. */
  readonly key: string;
}

/** Touches the disk. It runs only once the journal holds all that its preparation noted. */
export type Deed = () => Promise<void>;

/** How one kind of operation is done, taken back, and recognised after a crash. */
export interface Action<Operation extends FileOperation> {
  /** These two check and take notes, and change no file. `undefined` means that there is nothing to do. */
  forward(operation: Operation, context: ActionContext): Promise<Deed | undefined>;
  backward(operation: Operation, context: ActionContext): Promise<Deed | undefined>;
  /** Whether a deed that was cut short took effect. Clears away what it left half made. */
  landed(operation: Operation, forward: boolean, context: ActionContext): Promise<boolean>;
}

export const attachedSource = (
  { files, sources }: Pick<ChangeContext, 'files' | 'sources'>,
  source: string | undefined,
): FileSystem | undefined => (source === undefined ? files : sources.get(source));

export function sourceOf(place: Pick<ChangeContext, 'files' | 'sources'>, source: string | undefined): FileSystem {
  const files = attachedSource(place, source);
  if (!files) throw new ChardError(`The folder "${source}" is not open. Open it again, then try once more.`);
  return files;
}

export async function versionAt(files: FileSystem, path: string): Promise<FileVersion | undefined> {
  const stat = await files.stat(path);
  return stat?.kind === 'file' ? { size: stat.size, mtime: stat.mtime } : undefined;
}

export const isUntouched = (now: FileVersion, then: FileVersion | undefined, journal: Journal): boolean =>
  !then || sameVersion(now, then) || journal.wrote(now);

/** A path as it will be on disk: a folder that is there already keeps its spelling. */
export async function placeOf(path: string, { disk }: ActionContext): Promise<{ path: string; base: string }> {
  const folder = await disk.spell(dirname(path));
  return { path: join(folder.path, basename(path)), base: folder.base };
}

export function refuseIfTrackMoved(item: number | undefined, path: string, { library }: ChangeContext): void {
  const present = item === undefined ? undefined : library.item(item)?.path;
  if (present === undefined || present === path || foldPath(present) === foldPath(path)) return;
  throw new ChardError(`"${path}" has since moved to "${present}", so it was left there.`);
}

export function refuseUsurpedRows({ rows = [] }: FileOperation, { library }: ChangeContext): void {
  for (const change of rows) {
    const reason = usurpation(modelOf(library, change.kind, change.id), change);
    if (reason) throw new ChardError(reason);
  }
}

export async function holdsOnlyClutter(
  files: FileSystem,
  folder: string,
  { library }: ChangeContext,
): Promise<boolean> {
  return (await files.list(folder)).every((entry) => isClutter(entry, library.config.clutter));
}

/** A write that is cut short leaves its swap file and, in a browser, an empty file where a new one was to be. */
export async function clearHalfWritten(files: FileSystem, path: string, newSize = 0): Promise<void> {
  await files.remove(path + SWAP_SUFFIX).catch((cause: unknown) => {
    if (!hasCode(cause, 'missing', 'bad-name')) throw cause;
  });
  if (newSize > 0 && (await versionAt(files, path))?.size === 0) await files.remove(path);
}
