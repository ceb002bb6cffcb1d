import { msg } from '../../i18n/message.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import type { Progress } from '../../util/progress.js';

const CACHE = 'chard-ffmpeg';
const SCRIPT = 'ffmpeg-core.js';
/** Gzipped to 10 MB, as some hosts refuse a file over 25 MB. Named so that no host unpacks it on the way. */
const PROGRAM = 'ffmpeg-core.bin';

async function fetchWhole(url: string, onProgress?: (progress: Progress) => void): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok || !response.body) throw new Error(`HTTP ${response.status}`);
  const total = Number(response.headers.get('Content-Length')) || undefined;
  let done = 0;
  const counting = new TransformStream<Uint8Array, Uint8Array>({
    transform(bytes, controller) {
      done += bytes.length;
      onProgress?.({ done, total: total && Math.max(total, done) });
      controller.enqueue(bytes);
    },
  });
  return new Response(response.body.pipeThrough(counting)).blob();
}

/** Fetches FFmpeg from beside the app, and keeps it for use offline. Only files that have proved whole are kept. */
export async function downloadCore(
  folder: string,
  onProgress: (progress: Progress) => void,
): Promise<{ module: WebAssembly.Module; script: string }> {
  // A private window may have no cache, and a full disk no room in it.
  const cache = await globalThis.caches?.open(CACHE).catch(() => undefined);
  const urls = [folder + SCRIPT, folder + PROGRAM] as const;
  try {
    const kept = await Promise.all(urls.map(async (url) => (await cache?.match(url))?.blob()));
    const files = await Promise.all([kept[0] ?? fetchWhole(urls[0]), kept[1] ?? fetchWhole(urls[1], onProgress)]);
    const unpacked = files[1].stream().pipeThrough(new DecompressionStream('gzip'));
    // As a stream, its 32 MB are held once and not three times.
    const module = await WebAssembly.compileStreaming(
      new Response(unpacked, { headers: { 'Content-Type': 'application/wasm' } }),
    );
    const script = URL.createObjectURL(new Blob([files[0]], { type: 'text/javascript' }));
    await import(/* @vite-ignore */ script);
    if (cache && !kept.every(Boolean)) await keep(cache, urls, files).catch(() => undefined);
    return { module, script };
  } catch (cause) {
    for (const url of urls) await cache?.delete(url).catch(() => undefined);
    throw new ChardError(
      msg('ffmpeg-not-loaded', 'FFmpeg could not be loaded ({reason}). Its first use needs a connection.', {
        reason: reasonOf(cause),
      }),
      { cause },
    );
  }
}

async function keep(cache: Cache, urls: readonly string[], files: readonly Blob[]): Promise<void> {
  for (const older of await cache.keys()) await cache.delete(older);
  for (const [i, url] of urls.entries()) await cache.put(url, new Response(files[i]));
}
