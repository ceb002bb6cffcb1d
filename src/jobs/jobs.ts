import type { Text } from '../i18n/message.js';
import type { Host } from '../platform/host.js';
import type { Watch } from '../util/progress.js';

/** Long work. Jobs run side by side, and beside searches and edits. */
export interface Jobs {
  run<Result>(label: Text, work: (watch: Required<Watch>) => Promise<Result>): Promise<Result>;
  /** Cancels every job, and resolves once none runs. */
  close(): Promise<void>;
}

export function createJobs(host: Host): Jobs {
  void host;
  const { signal } = new AbortController();
  return {
    run: (_, work) => work({ signal, onProgress() {}, async checkpoint() {} }),
    async close() {},
  };
}
