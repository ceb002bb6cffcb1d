import type { Message } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';
import { SNAPSHOT_KEY, type Store } from '../../platform/store.js';

export interface StoreWatcher {
  /** With the reason after a failed commit, and with none after the next good one. */
  onFailure(reason: Message | undefined): void;
  /** Called in a quiet moment once the change log is long enough to slow the next start. False puts it off. */
  compact(): Promise<boolean>;
}

const QUIET_FOR = 2000;
const LONG_LOG = 512 * 1024;
/** Each entry is a read of its own at the next start, which costs about as much as this many bytes. */
const ENTRY_COST = 4096;

export interface WatchedStore extends Store {
  stop(): void;
}

export function watchStore(store: Store, watcher: StoreWatcher): WatchedStore {
  let logCost = 0;
  let failed = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  const schedule = (): void => {
    clearTimeout(timer);
    if (logCost < LONG_LOG) return;
    // A compaction that fails has been reported by `commit`, and the next write brings another try.
    timer = setTimeout(
      () =>
        void watcher.compact().then(
          (done) => done || schedule(),
          () => undefined,
        ),
      QUIET_FOR,
    );
  };
  const count = (key: string, value: Uint8Array | null | undefined): void => {
    if (key === SNAPSHOT_KEY) logCost = 0;
    else if (value && key.startsWith('log/')) logCost += value.length + ENTRY_COST;
  };

  return {
    keys: store.keys,
    async get(key) {
      const value = await store.get(key);
      if (key !== SNAPSHOT_KEY) count(key, value);
      schedule();
      return value;
    },
    async commit(entries) {
      try {
        await store.commit(entries);
      } catch (cause) {
        failed = true;
        watcher.onFailure(reasonOf(cause));
        throw cause;
      }
      if (failed) watcher.onFailure(undefined);
      failed = false;
      for (const [key, value] of entries) count(key, value);
      schedule();
    },
    stop: () => clearTimeout(timer),
  };
}
