import { msg } from '../../i18n/message.js';
import { threadCount } from '../../jobs/pool.js';
import type { Compute } from '../../platform/compute.js';
import { ChardError } from '../../util/errors.js';

export function createBrowserCompute(): Compute {
  return {
    threads: threadCount(navigator.hardwareConcurrency),
    start(listener) {
      const worker = new Worker(new URL('./compute-thread.ts', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => listener.message(data);
      worker.onmessageerror = () =>
        listener.crash(new ChardError(msg('thread-unreadable', 'Its result could not be read.')));
      worker.onerror = (event) => {
        // Or the error would rise to the page as one of the library's own.
        event.preventDefault();
        listener.crash(event.message || new ChardError(msg('thread-not-loaded', 'Its script could not be loaded.')));
      };
      return {
        post: (message, transfer) => worker.postMessage(message, [...transfer]),
        setIdle() {},
        end: () => worker.terminate(),
      };
    },
  };
}
