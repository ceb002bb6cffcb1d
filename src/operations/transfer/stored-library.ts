import { LOG_PREFIX } from '../../library/change-log.js';
import { SNAPSHOT_KEY, type Store } from '../../platform/store.js';

export type StoreEntries = readonly (readonly [key: string, value: Uint8Array])[];

/** The text of the app's config, and the files that its `include` can find. */
export const CONFIG_KEY = 'config.yaml';
export const INCLUDE_PREFIX = 'include/';
/** In the app, a backup of the library that the last restore or beets library replaced. */
export const REPLACED_KEY = 'replaced.zip';
/** Under Node, the backup that is being restored, until all of it is in place. */
export const RESTORING_KEY = 'restoring.zip';

/** The SQLite file and the changes that follow it. */
export const holdsRows = (key: string): boolean => key === SNAPSHOT_KEY || key.startsWith(LOG_PREFIX);

/** A backup holds no other backup. */
export const belongsInBackup = (key: string): boolean => key !== REPLACED_KEY && key !== RESTORING_KEY;

export async function storedEntries(store: Store, which = belongsInBackup): Promise<StoreEntries> {
  const entries: [string, Uint8Array][] = [];
  for (const key of (await store.keys('')).filter(which)) {
    const value = await store.get(key);
    if (value) entries.push([key, value]);
  }
  return entries;
}
