import { createStore, del, set, values } from 'idb-keyval';
import type { Folder } from './types.js';

const folders = createStore('chard-folders', 'folders');

/** The most recently opened first. */
export async function knownFolders(): Promise<Folder[]> {
  return (await values<Folder>(folders)).sort((a, b) => b.opened - a.opened);
}

export const rememberFolder = (folder: Folder): Promise<void> => set(folder.id, folder, folders);

export const dropFolder = (id: string): Promise<void> => del(id, folders);
