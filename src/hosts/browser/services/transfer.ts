import { UNDO_PREFIX } from '../../../changes/journal.js';
import { LOG_PREFIX } from '../../../library/change-log.js';
import { ChardError } from '../../../util/errors.js';
import { isAbsolute } from '../../../util/path.js';
import { SNAPSHOT_KEY } from '../../../platform/store.js';
import { MAX_BACKUP_BYTES, readBackup, writeBackup, type StoreEntries } from '../../../operations/transfer/backup.js';
import { joinBeetsLibrary, type BeetsMatch } from '../../../operations/transfer/beets-library.js';
import type { Workspace } from '../types.js';

export interface TransferState {
  /** Where beets knows the music folder to be, or `''`. */
  directory: string;
  /** Whether the library from before the last replacement is still kept. */
  canGoBack: boolean;
}

/** Whole libraries on their way in and out. */
export interface TransferService {
  state(): Promise<TransferState>;
  /** What `bringIn` would do. */
  previewBeets(file: File): Promise<BeetsMatch>;
  bringIn(file: File): Promise<void>;
  exportDatabase(directory: string): Promise<Blob>;
  backUp(): Promise<Blob>;
  previewBackup(file: File): Promise<{ folder: string; time: number }>;
  restore(file: File): Promise<void>;
  /** Trades the library for the one that it replaced. */
  goBack(): Promise<void>;
  forgetReplaced(): Promise<void>;
}

/** A backup of the library that the last restore or beets library replaced. */
const REPLACED_KEY = 'replaced.zip';
const DIRECTORY_KEY = 'beets-directory';

async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size > MAX_BACKUP_BYTES) throw new ChardError(`${file.name} is over 2 GB, which is the limit.`);
  return new Uint8Array(await file.arrayBuffer());
}

const isRows = (key: string): boolean =>
  key === SNAPSHOT_KEY || key.startsWith(LOG_PREFIX) || key.startsWith(UNDO_PREFIX);

export default function transferService(workspace: Workspace): TransferService {
  const { library, changes, host } = workspace.session;
  const { store } = host;

  /** In a job, so that no batch or compaction comes between two of the keys. */
  async function stored(): Promise<StoreEntries> {
    await library.compact();
    const entries: StoreEntries = [];
    for (const key of await store.keys('')) {
      const value = key === REPLACED_KEY ? undefined : await store.get(key);
      if (value) entries.push([key, value]);
    }
    return entries;
  }

  const pack = (entries: StoreEntries): Promise<Uint8Array> =>
    writeBackup({ folder: workspace.folder.name, time: Date.now(), entries });

  async function replace(next: (present: StoreEntries) => Promise<StoreEntries>): Promise<void> {
    const entries = await workspace.job('Preparing the library', async (): Promise<StoreEntries> => {
      if (changes.history().some(({ state }) => state === 'interrupted')) {
        throw new ChardError('A change was interrupted. Finish or undo it in History first.');
      }
      const present = await stored();
      return [...(await next(present)), [REPLACED_KEY, await pack(present)]];
    });
    await workspace.replaceStore(entries);
  }

  const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

  return {
    async state() {
      const known = new TextDecoder().decode(await store.get(DIRECTORY_KEY));
      const configured = library.config.directory === `/${workspace.folder.name}` ? '' : library.config.directory;
      return { directory: known || configured, canGoBack: (await store.keys(REPLACED_KEY)).length > 0 };
    },

    previewBeets: (file) =>
      workspace.job(
        'Reading the beets library',
        async () => (await joinBeetsLibrary(workspace.session, await bytesOf(file))).match,
      ),

    bringIn: (file) =>
      replace(async (present) => {
        const joined = await joinBeetsLibrary(workspace.session, await bytesOf(file));
        const entries = new Map(present.filter(([key]) => !isRows(key))).set(SNAPSHOT_KEY, joined.file);
        if (joined.match.directory) entries.set(DIRECTORY_KEY, encode(joined.match.directory));
        return [...entries];
      }),

    async exportDatabase(directory) {
      if (directory && !isAbsolute(directory)) {
        throw new ChardError(
          `“${directory}” is not a full path. Give one such as /home/me/Music or C:\\Music, or none.`,
        );
      }
      await store.commit([[DIRECTORY_KEY, encode(directory)]]);
      return new Blob([library.exportDatabase(directory) as BlobPart]);
    },

    backUp: () => workspace.job('Making a backup', async () => new Blob([(await pack(await stored())) as BlobPart])),

    async previewBackup(file) {
      const { folder, time } = await readBackup(await bytesOf(file));
      return { folder, time };
    },

    restore: (file) => replace(async () => (await readBackup(await bytesOf(file))).entries),
    goBack: () => replace(async () => (await readBackup((await store.get(REPLACED_KEY)) ?? new Uint8Array())).entries),
    forgetReplaced: () => store.commit([[REPLACED_KEY, null]]),
  };
}
