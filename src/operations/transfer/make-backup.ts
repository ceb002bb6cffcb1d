import type { OperationContext } from '../context.js';
import { writeBackup } from './backup.js';
import { CONFIG_KEY, storedEntries, type StoreEntries } from './stored-library.js';

export interface BackupOptions {
  /** The music folder's name. */
  folder: string;
  /** The config as YAML, from a host that keeps it outside the store. */
  settings?: string;
}

/** All that is stored, at a moment when no change is half made and no compaction can come between two keys. */
export const presentEntries = ({ library, changes, host }: OperationContext): Promise<StoreEntries> =>
  changes.exclusive(async () => {
    await library.save();
    return storedEntries(host.store);
  });

/** One file with the library, its history, its installed plugins and its settings. */
export async function makeBackup(context: OperationContext, { folder, settings }: BackupOptions): Promise<Uint8Array> {
  const entries = new Map(await presentEntries(context));
  if (settings) entries.set(CONFIG_KEY, new TextEncoder().encode(settings));
  return writeBackup({ folder, directory: context.config.directory, time: Date.now(), entries: [...entries] });
}
