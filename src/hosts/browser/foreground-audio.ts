import type { AudioContext } from '../../audio/types.js';
import { msg } from '../../i18n/message.js';
import { Pool } from '../../jobs/pool.js';
import type { Workspace } from './types.js';

type Lender = <Result>(work: (context: AudioContext) => Promise<Result>) => Promise<Result>;

/**
 * For decoding that the user is waiting for. It has a thread of its own, so it never queues behind a job. The first
 * call shows the download of FFmpeg.
 */
export function foregroundAudio(workspace: Workspace): Lender {
  const { host } = workspace.session;
  const pool = new Pool(host.compute && { threads: 1, start: (listener) => host.compute!.start(listener) });
  workspace.closed.addEventListener('abort', () => pool.close());
  const context: AudioContext = { host, jobs: { compute: pool.run } };
  let isLoaded = false;
  async function load(): Promise<void> {
    const { loadEngine } = await import('../../audio/ffmpeg/engine.js');
    await workspace.job(msg('loading-ffmpeg', 'Loading FFmpeg'), ({ signal, onProgress }) =>
      loadEngine(context, { signal, onLoading: onProgress }),
    );
    isLoaded = true;
  }
  return async (work) => {
    if (!isLoaded) await load();
    try {
      return await work(context);
    } finally {
      // Each run of FFmpeg leaves a heap of 32 MB, and a thread that lives on lets them pile up.
      pool.endIdle();
    }
  };
}
