// The store's keys are separate files. So a restore is first stored whole under one key, and only then spread over the
// others: whichever command comes after a kill finds that key, and finishes the work.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Config } from '../../config/types.js';
import { readBackup, writeBackup } from '../../operations/transfer/backup.js';
import { packReplaced } from '../../operations/transfer/restore.js';
import { RESTORING_KEY, storedEntries, type StoreEntries } from '../../operations/transfer/stored-library.js';
import { SNAPSHOT_KEY } from '../../platform/store.js';
import { saveBackup } from './backups.js';
import type { FileStore } from './store.js';

const EMPTY = new Uint8Array();

/** Gives the backup that holds what was there, if anything was. */
export async function replaceLibrary(
  store: FileStore,
  config: Config,
  entries: StoreEntries,
): Promise<string | undefined> {
  const kept = await keepPresent(store, config);
  await store.commit([[RESTORING_KEY, await writeBackup({ folder: '', time: Date.now(), entries })]]);
  await spread(store, entries);
  return kept;
}

/** Does nothing unless a restore was cut short. */
export async function finishRestore(store: FileStore, config: Config, tell: (message: string) => void): Promise<void> {
  const pending = await store.get(RESTORING_KEY);
  if (!pending) return;
  const { entries } = await readBackup(pending);
  const present = (await store.get(SNAPSHOT_KEY)) ?? EMPTY;
  // beets may have changed the file since.
  const kept = Buffer.compare(present, databaseIn(entries)) === 0 ? undefined : await keepPresent(store, config);
  await spread(store, entries);
  tell(`A restore was cut short, and has now been finished.${kept ? ` What it replaced is kept in ${kept}.` : ''}`);
}

/** SQLite takes an empty file for an empty library. */
const databaseIn = (entries: StoreEntries): Uint8Array => entries.find(([key]) => key === SNAPSHOT_KEY)?.[1] ?? EMPTY;

async function keepPresent(store: FileStore, config: Config): Promise<string | undefined> {
  const present = await storedEntries(store);
  if (present.length === 0) return undefined;
  const name = (number: number): string => `${config.library}.replaced-${number}.zip`;
  let number = 1;
  while (existsSync(name(number))) number++;
  saveBackup(name(number), await packReplaced({ config }, basename(config.directory), present), false);
  return name(number);
}

async function spread(store: FileStore, entries: StoreEntries): Promise<void> {
  const stale = (await store.keys('')).filter((key) => key !== SNAPSHOT_KEY && key !== RESTORING_KEY);
  await store.commit([
    [SNAPSHOT_KEY, databaseIn(entries)],
    ...stale.map((key) => [key, null] as const),
    ...entries.filter(([key]) => key !== SNAPSHOT_KEY),
  ]);
  await store.commit([[RESTORING_KEY, null]]);
}
