import { msg } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { ChardError } from '../../util/errors.js';
import { sameVersion } from '../../platform/file-errors.js';
import type { FileSystem, FileVersion } from '../../platform/file-system.js';
import { basename, dirname, foldPath, join } from '../../util/path.js';
import type { TagMapping } from '../../tags/types.js';
import type { Announcer, TagRequest } from '../announcer.js';
import { DiskView, isClutter } from '../disk.js';
import type { BatchRecord, Journal } from '../journal.js';
import type { Meanwhile } from '../meanwhile.js';
import type { FileOperation, Operation } from '../operations.js';
import { modelOf, usurpation } from '../row-conflicts.js';

/** What every run of one library works with. */
export interface ChangeContext {
  readonly library: LibraryCore;
  readonly files: FileSystem;
  readonly journal: Journal;
  readonly sources: ReadonlyMap<string, FileSystem>;
  readonly announcer: Announcer;
  /** One for each run that has let go of the hold. Each is told what the others do. */
  readonly absent: Set<Meanwhile>;
  tagMappings(): readonly TagMapping[] | undefined;
}

export interface ActionContext extends ChangeContext {
  readonly batch: BatchRecord;
  readonly disk: DiskView;
  /** Names this operation's stored bytes within its batch. */
  readonly key: string;
  readonly meanwhile: Meanwhile;
  /** The plan's own check is too long ago to vouch for a file that is to be tagged. */
  readonly checksExpected?: boolean;
  /** A tag write as its listeners left it. */
  readonly request?: TagRequest;
}

/** Touches the disk. It runs only once the journal holds all that its preparation noted. */
export type Effect = () => Promise<void>;

/** How one kind of operation is done, taken back, and recognised after a crash. */
export interface Action<Kind extends FileOperation> {
  /** These two check and take notes, and change no file. `undefined` means that there is nothing to do. */
  forward(operation: Kind, context: ActionContext): Promise<Effect | undefined>;
  backward(operation: Kind, context: ActionContext): Promise<Effect | undefined>;
  /** Whether an effect that was cut short took effect. Clears away what it left half made. */
  landed(operation: Kind, forward: boolean, context: ActionContext): Promise<boolean>;
}

export const attachedSource = (
  { files, sources }: Pick<ChangeContext, 'files' | 'sources'>,
  source: string | undefined,
): FileSystem | undefined => (source === undefined ? files : sources.get(source));

export function sourceOf(context: Pick<ChangeContext, 'files' | 'sources'>, source: string | undefined): FileSystem {
  const files = attachedSource(context, source);
  if (files) return files;
  const folder = String(source);
  throw new ChardError(
    msg('source-closed', 'The folder "{folder}" is not open. Open it again, then try once more.', { folder }),
  );
}

/** The context for an operation whose files all lie in `source`. */
export function within<Context extends ActionContext>(context: Context, source: string | undefined): Context {
  if (source === undefined) return context;
  const files = sourceOf(context, source);
  return { ...context, files, disk: new DiskView(files, true) };
}

export async function versionAt(files: FileSystem, path: string): Promise<FileVersion | undefined> {
  const stat = await files.stat(path);
  return stat?.kind === 'file' ? { size: stat.size, mtime: stat.mtime } : undefined;
}

export const isUntouched = (now: FileVersion, then: FileVersion | undefined, journal: Journal): boolean =>
  !then || sameVersion(now, then) || journal.wrote(now);

/** A path as it will be on disk: a folder that is there already keeps its spelling. */
export async function spelled(path: string, { disk }: ActionContext): Promise<{ path: string; base: string }> {
  const folder = await disk.spell(dirname(path));
  return { path: join(folder.path, basename(path)), base: folder.base };
}

export function refuseIfTrackMoved(item: number | undefined, path: string, { library }: ChangeContext): void {
  const present = item === undefined ? undefined : library.item(item)?.path;
  if (present === undefined || present === path || foldPath(present) === foldPath(path)) return;
  throw new ChardError(
    msg('moved-since', '"{path}" has since moved to "{present}", so it was left there.', { path, present }),
  );
}

export function refuseUsurpedRows({ rows = [] }: Operation, { library }: ChangeContext): void {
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
