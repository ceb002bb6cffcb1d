/** Durable bytes by key: IndexedDB in the browser, files beside the library under Node. */
export interface Store {
  /** A copy, which the caller may change. */
  get(key: string): Promise<Uint8Array | undefined>;
  /** In ascending order. */
  keys(prefix: string): Promise<string[]>;
  /** Sets each key, or deletes it for `null`, in order. Resolves once that would survive a crash; each key is atomic. */
  commit(entries: readonly (readonly [key: string, value: Uint8Array | null])[]): Promise<void>;
}

/** The key of the SQLite file itself. Node keeps it at the configured `library` path. */
export const SNAPSHOT_KEY = 'library.db';
